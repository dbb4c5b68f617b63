// A temporary copy of Perl's tests, laid out as in a built perl.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const TAG = "v5.36.0";
const PARTS = ["t", "cpan", "dist", "ext", "TestInit.pm"];

/** What the user can put right. */
export class SetupError extends Error {}

function outputOf(program, args, failure, input) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { input, maxBuffer: 1 << 30 });
  if (status !== 0) throw new SetupError(`${failure}: ${error?.message ?? stderr.toString().trim()}`);
  return stdout;
}

/** The tests load modules that only building perl makes, so a checkout's own `lib/` will not do. */
export function installedLibrary() {
  const script = "require 5.036; die qq(it is $^V\\n) if $] >= 5.037; print for @Config{qw(archlibexp privlibexp)}";
  const failure = "Without --library, perl 5.36 must be installed";
  return outputOf("perl", ["-MConfig", "-le", script], failure).toString().trim().split("\n");
}

const quoted = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/** Fills `tree` from the tag, whatever is checked out, with `engine` as the perl that the tests start. */
export function layOut(tree, checkout, libraries, engine) {
  const git = (...args) => outputOf("git", ["-C", checkout, ...args], `Can't read tag ${TAG} in ${checkout}`);
  const present = git("ls-tree", "--name-only", TAG).toString().split("\n");
  if (!present.includes("t")) throw new SetupError(`${checkout} is no checkout of Perl: ${TAG} has no t/`);
  mkdirSync(tree);
  const archive = git("archive", TAG, ...PARTS.filter((part) => present.includes(part)));
  outputOf("tar", ["-xf", "-", "-C", tree], "Can't unpack the tests", archive);
  for (const library of libraries) {
    if (!existsSync(library)) throw new SetupError(`There is no library in ${library}`);
    // Links are followed, so that no test can write through one. `existsSync` is false of one that leads nowhere.
    cpSync(realpathSync(library), join(tree, "lib"), { recursive: true, dereference: true, filter: existsSync });
  }
  writeFileSync(join(tree, "t/perl"), `#!/bin/sh\nexec ${engine.map(quoted).join(" ")} "$@"\n`, { mode: 0o755 });
  outputOf("chmod", ["-R", "a+rwX", tree], "Can't open the copy to the tests");
}
