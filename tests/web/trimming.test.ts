import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { build } from "../harness/cases.ts";
import { node } from "../harness/processes.ts";
import { project } from "../harness/projects.ts";

/** Large enough to be worth leaving out. */
const sub = (name) => `sub ${name} { my @words = ("body", "of ${name}."); join " ", map lc, @words }`;
const cwd = project({
  "pl2js-lock.json": "{}",
  "local/lib/perl5/Tool.pm": `package Tool; use strict; use Exporter "import"; our @EXPORT_OK = qw(exported imported);
    ${["trained", "branch", "exported", "imported", "_show_more", "original", "unnamed"].map(sub).join("\n")}
    sub late { require Tool::Late; my @words = ("of", "late"); join " ", map lc, @words }
    for my $name ("nick") { no strict "refs"; *$name = \\&{ scalar reverse "lanigiro" } }
    sub any { my $name = shift; Tool->$name }
    sub show { my $name = "_show_$_[0]"; Tool->$name }
    1;`,
  "local/lib/perl5/Tool/Late.pm": "1;",
  "app.pl": `use strict; use Tool "imported"; use Scalar::Util "blessed";
    my $input = $main::input // "?????";
    print Tool::any(scalar reverse "deniart"), blessed(qr/a/), "\\n";
    print join(",", Tool::branch(), Tool::show(lc $input), Tool->nick, Tool->can("can") ? "can" : ""), "\\n" if $input eq "MORE";
    eval { print Tool::any($1), "\\n" } if $input =~ /^call (.*)/;
    eval { print "a" =~ /$1/ ? "yes" : "no", "\\n" } if $input =~ /^match (.*)/;`,
});

/** The input is put into the bundle after it is built, so that the build cannot see it. */
async function trimmed(name, options = {}) {
  process.chdir(cwd);
  const output = join(cwd, `${name}.mjs`);
  const training = { train: "app.pl", compiler: false, systemLib: false };
  await build("app.pl", { bundle: true, target: "browser", output, ...training, ...options });
  const code = readFileSync(output, "utf8");
  const run = (input) => node(["--input-type=module"], { input: code.replace('"?????"', () => JSON.stringify(input)) });
  return { code, run };
}

test("a trained script keeps what it called or can name, and stops at anything else", async () => {
  const { code, run } = await trimmed("small", { minify: true });
  expect(code).not.toMatch(/of (?:exported|imported|unnamed)\./);
  expect(await run("MORE")).toEqual({
    stdout: "body of trained.Regexp\nbody of branch.,body of _show_more.,body of original.,can\n",
    stderr: "",
    status: 0,
  });
  expect((await run("call unnamed")).stderr).toMatch(
    /^Tool::unnamed was left out .* line 11\.\nBuild with --include Tool,/,
  );
  expect((await run("call Scalar::Util::dualvar")).stderr).toMatch(
    /^Scalar::Util::dualvar was left out .*--include Scalar::Util,/s,
  );
  expect((await run("match ^[a-c]$")).stdout).toContain("yes");
  expect((await run("match \\p{L}")).stderr).toMatch(
    /^:unicode-properties was left out .*\nBuild with --include :unicode-prop/,
  );
});

test("--include brings a module's subs or a part back", async () => {
  const { run } = await trimmed("included", { include: ["Tool", ":unicode-properties"] });
  expect((await run("call late")).stdout).toContain("of late");
  expect((await run("match \\p{L}")).stdout).toContain("yes");
  await expect(trimmed("unknown", { include: [":nothing"] })).rejects.toThrow("There is no part :nothing");
});
