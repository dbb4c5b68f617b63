import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { node, scratchFolder } from "./harness/processes.ts";
import { writeFiles } from "./harness/projects.ts";

const folder = scratchFolder();
const checkout = join(folder, "perl5");

writeFiles(folder, {
  "perl5/t/op/whole.t": `
    open my $litter, ">", "litter" or die; print "ok 1\\n";
    print \`./perl -e 'print "ok 2"'\`, "\\n";
    print "ok 3\\n" if $> != 0 && !exists $ENV{OUTER};
    print "ok 4 - one more than perl\\n";`,
  "perl5/t/op/part.t": 'print "ok 1\\nnot ok 2\\nok 3 # skip\\nok 4 # TODO\\n"; die "stopped\\n";',
  "perl5/t/io/endless.t": "sleep 600;",
  "perl5/cpan/Some-Module/t/library.t": 'use Supplied; print "ok 1\\n" if -d "t";',
  "library/Supplied.pm": "1;",
  "list.tsv": "t/op/whole.t\t3\nt/op/part.t\t4\ncpan/Some-Module/t/library.t\t1\n",
  "endless.tsv": "t/io/endless.t\t1\n",
  "absent.tsv": "t/op/absent.t\t1\n",
  "malformed.tsv": "t/op/whole.t\t3\nt/op/part.t\n",
});
const git = (command) =>
  execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@localhost", ...command.split(" ")], {
    cwd: checkout,
  });
for (const command of ["init -q", "add .", "commit -qm tests", "tag v5.36.0"]) git(command);

const score = (list, ...args) =>
  node(["scripts/score/score.mjs", "--library", "library", "--list", list, ...args], {
    env: { INIT_CWD: folder, OUTER: "1" },
  });

test("a score is the mean of the files' shares, and leaves the checkout alone", async () => {
  const { stdout, stderr, status } = await score("list.tsv", checkout, "--at-least", "75");
  expect(stdout.split("\n").slice(2)).toEqual([
    "| `cpan/Some-Module` | 100.0% | 1 of 1 |",
    "| `t/op` | 62.5% | 1 of 2 |",
    "| **All 3 files** | 75.0% | 2 of 3 |",
    "",
  ]);
  expect(stderr).toContain("t/op/part.t: 1/4 stopped\n");
  expect(status).toBe(0);
  expect(existsSync(join(checkout, "t/litter"))).toBe(false);
});

test("a file is ended when its time is up, and a low score fails", async () => {
  expect(await score("endless.tsv", checkout, "--seconds", "0.3", "--at-least", "1")).toMatchObject({
    stderr: expect.stringContaining("t/io/endless.t: 0/1 timed out\n"),
    status: 1,
  });
});

test("a list is recorded from perl, without the files that fail there", async () => {
  const { stdout } = await score("list.tsv", checkout, "--record");
  expect(stdout).toBe("t/op/whole.t\t4\ncpan/Some-Module/t/library.t\t1\n");
});

test.each([
  [["list.tsv"], "Name one clone"],
  [["list.tsv", "library"], "Can't read tag v5.36.0 in"],
  [["list.tsv", checkout, "--only", "nothing"], "No path in"],
  [["list.tsv", checkout, "--jobs", "many"], "take a number"],
  [["absent.tsv", checkout], "has no t/op/absent.t"],
  [["malformed.tsv", checkout], "malformed.tsv line 2"],
])("bad input gives no score (%#)", async (args, message) => {
  expect(await score(...args)).toEqual({ stdout: "", stderr: expect.stringContaining(message), status: 2 });
});
