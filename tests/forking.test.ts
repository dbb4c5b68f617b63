import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { build } from "./harness/cases.ts";
import { node, pl2js, scratchFolder } from "./harness/processes.ts";
import { project } from "./harness/projects.ts";

const elsewhere = scratchFolder();
const cwd = project({
  "Worker.pm": "package Worker; sub run { fork || exit 3; wait; $? >> 8 } 1;",
  "late.pl": '$| = 1; print "first\\n"; require Worker; print Worker::run();',
  "inner/word": "found",
  "effects.pl": String.raw`
    BEGIN { chdir 'inner' or die; open my $log, '>>', 'log' or die; print $log "once\n" }
    print scalar <STDIN>;
    fork || exit; wait;
    @ARGV = 'log'; print <>;`,
  "quiet.pl":
    "use lib '.'; BEGIN { chdir 'inner' or die; push @INC, '..' } require Worker; @ARGV = 'word'; print <>, Worker::run();",
  "threads.pl": `
    sub work { my @rows = map [$_], 1 .. 50_000; scalar @rows }
    print join " ", map {
        work();
        if (!fork) { chdir 'inner' or die; work(); exit(-e 'word' && work() ? 7 : 1) if !fork; wait; exit $? >> 8 }
        wait; $? >> 8;
    } 1 .. 5;`,
  "signalled.pl": `
    $SIG{TERM} = sub { exit 1 };
    print scalar grep { my $child = fork; select undef, undef, undef, 0.01 until $child; kill TERM => $child; wait; $? == 256 } 1 .. 20;`,
  "lacking.pl": String.raw`
    pipe my $reader, my $writer or die; print $writer "piped\n"; close $writer; print <$reader>;
    eval { fork }; print $@; eval { socket my $socket, 2, 1, 0 }; print $@;`,
  "building.pl": "BEGIN { socket my $socket, 2, 1, 0 }",
});

test.concurrent("a fork may come to light at any moment", async ({ expect }) => {
  expect(await pl2js(["-I.", "late.pl"], { cwd })).toEqual({ stdout: "first\n3", stderr: "", status: 0 });
});

test.concurrent("a child has all that V8's threads and the main thread do for it", async ({ expect }) => {
  expect(await pl2js(["threads.pl"], { cwd })).toEqual({ stdout: "7 7 7 7 7", stderr: "", status: 0 });
});

test.concurrent("a signal for a child that has just been born does not reach its parent", async ({ expect }) => {
  expect(await pl2js(["signalled.pl"], { cwd })).toEqual({ stdout: "20", stderr: "", status: 0 });
});

test.runIf(process.geteuid?.() === 0)("a child that gives up root does so in every thread", async ({ expect }) => {
  const program = String.raw`
    my %seen; $seen{$_ % 100} .= $_ for 1 .. 100_000;
    if (fork) { wait; exit }
    $> = 65534;
    @ARGV = glob "/proc/$$/task/*/status";
    my @users = map /^Uid:\s+\d+\s+(\d+)/, <>;
    print @users > 2 ? "many" : "few", grep $_ != 65534, @users;`;
  expect(await pl2js(["-e", program])).toEqual({ stdout: "many", stderr: "", status: 0 });
});

test.concurrent("forking repeats no effect, and loses no input", async ({ expect }) => {
  expect(await pl2js(["effects.pl"], { cwd, input: "typed\n" })).toEqual({
    stdout: "typed\nonce\n",
    stderr: "",
    status: 0,
  });
  const input = "fork || exit; wait; print <DATA>;\n__DATA__\nafter the program\n";
  expect(await pl2js([], { input })).toEqual({ stdout: "after the program\n", stderr: "", status: 0 });
  expect(await pl2js(["quiet.pl"], { cwd })).toEqual({ stdout: "found3", stderr: "", status: 0 });
});

test.concurrent("a program that has no use for the POSIX host does not load it", async ({ expect }) => {
  const program = 'use POSIX; use IO::File; @ARGV = "/proc/self/maps"; print "knife and fork;", grep /koffi/, <>';
  expect((await pl2js(["-e", program])).stdout).toBe("knife and fork;");
  expect((await pl2js(["-e", `pipe R, W; ${program}`])).stdout).toContain("koffi.node");
});

test.concurrent("without koffi, pipes still work and the rest says what to install", async ({ expect }) => {
  const output = join(elsewhere, "lacking.mjs");
  await build(join(cwd, "lacking.pl"), { bundle: true, output });
  expect(readFileSync(output, "utf8")).toContain("posix_spawn");
  const { stdout } = await node([output], { env: { NODE_PATH: "", TMPDIR: "/nowhere" } });
  expect(stdout).toMatch(
    /^piped\nThe fork function .*"npm install koffi".*\nThe socket function .*"npm install koffi".*\n$/,
  );
});

test.concurrent("a build opens no socket", async ({ expect }) => {
  await expect(build(join(cwd, "building.pl"), { output: join(cwd, "out") })).rejects.toThrow(
    /socket function .* while a program is being built/,
  );
});
