import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { node, pl2js } from "./harness/processes.ts";
import { project } from "./harness/projects.ts";

// A file starts in the package that loads it. fixtures/cases/scope/file-runs-* compare that with perl.

const cwd = project({
  "Homeless.pm": "sub whose { __PACKAGE__ } 1;",
  "Table.pm": "require 5; use strict; %Table::codes = (1 => [2, 3]); 1;",
  "main.pl": `
    use parent ();
    package One { sub load { require Homeless; require Table } }
    package Two { sub load { require Homeless; require Table } }
    package Three { sub load { parent->import("Homeless") } }
    $ARGV[0]->load;
    print $ARGV[0]->whose;`,
});

test("a build compiles a file once for each package that it can tell apart, and refuses any other", async () => {
  expect(await pl2js(["build", "main.pl", "-I", ".", "-o", "out"], { cwd })).toMatchObject({ status: 0 });
  const copies = (name) => readFileSync(join(cwd, "out", name), "utf8").match(/defineFile\(/g).length;
  expect([copies("Homeless.mjs"), copies("Table.mjs")]).toEqual([2, 1]);
  expect(await node(["out/main.mjs", "Two"], { cwd })).toEqual({ stdout: "Two", stderr: "", status: 0 });
  expect((await node(["out/main.mjs", "Three"], { cwd })).stderr).toMatch(
    /^Homeless.pm runs in the package that loads it, and was not built for \w+ at /,
  );
});
