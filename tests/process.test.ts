import { join } from "node:path";
import { test } from "vitest";
import { build } from "./harness/cases.ts";
import { CLI, node, pl2js, shell } from "./harness/processes.ts";
import { project } from "./harness/projects.ts";

const FILLING = "push @all, [1 .. 99] while 1";
const cwd = project({
  "filling.pl": FILLING,
  "hangup.pl": 'system q{kill -HUP $$ $PPID; echo child}; select undef, undef, undef, 0.1; print "$SIG{HUP}\\n"',
  "Deep.pm": `package Deep; my ($made, $gone);
    sub Guard::DESTROY { $gone++ }
    sub dive { my $guard = bless [], 'Guard'; $made++; dive() + 1 }
    sub left { $made > 1000 && abs($made - $gone) <= 1 ? 'unwound' : "$gone of $made" } 1;`,
  "dive.mjs":
    'import { dive, left } from "./Deep.mjs"; try { dive() } catch ({ message }) { console.log(message, left()) }',
});

test.concurrent("SIGUSR1 from outside ends a program", async ({ expect }) => {
  const result = await pl2js(["-e", '$| = 1; print "$$\\n"; 1 while 1'], {
    onOutput: (pid) => process.kill(+pid, "SIGUSR1"),
  });
  expect([result.status, result.stderr]).toEqual(["SIGUSR1", ""]);
});

test.concurrent("a job under nohup survives a hangup, and so do its children", async ({ expect }) => {
  const { stdout } = await shell('nohup "$@"; true', [process.execPath, CLI, "hangup.pl"], { cwd });
  expect(stdout).toBe("child\nIGNORE\n");
});

test.concurrent("after -- a script gets --env-file", async ({ expect }) => {
  expect((await pl2js(["-e", "print @ARGV", "--", "--env-file=none"])).stdout).toBe("--env-file=none");
});

test.concurrent("a full heap is reported under -e, in a bundle and in a child", async ({ expect }) => {
  const options = { cwd, env: { NODE_OPTIONS: "--max-old-space-size=32" } };
  const full = { stdout: "", stderr: "Out of memory!\n", status: 1 };
  await build(join(cwd, "filling.pl"), { bundle: true, output: join(cwd, "filling.mjs") });
  expect(await pl2js(["-e", FILLING], options)).toEqual(full);
  expect(await node(["filling.mjs"], options)).toEqual(full);
  expect(await pl2js(["-e", `fork and wait and exit $? >> 8; ${FILLING}`], options)).toEqual(full);
});

test.concurrent("a stack overflow in an imported module runs the destructors that it passes", async ({ expect }) => {
  await build(join(cwd, "Deep.pm"), { bundle: true, output: join(cwd, "Deep.mjs") });
  expect((await node(["dive.mjs"], { cwd })).stdout).toMatch(/^Deep recursion limit exceeded .* unwound\n$/);
});
