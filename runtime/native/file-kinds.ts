import { S_IFBLK, S_IFCHR, S_IFDIR, S_IFIFO, S_IFMT, S_IFREG } from "../host/constants.ts";
import { setCode } from "../symbols/glob-assignment.ts";
import { glob } from "../symbols/stash.ts";
import { nativeSub } from "../symbols/subs.ts";
import type { Code } from "../values/code.ts";
import { toInteger } from "../values/convert.ts";
import { retain } from "../values/lifetime.ts";

/** The kinds of file that POSIX can test for, by the ends of the tests' names. */
export const FILE_KINDS = { REG: S_IFREG, DIR: S_IFDIR, BLK: S_IFBLK, CHR: S_IFCHR, FIFO: S_IFIFO };

const tests: Record<string, Code> = {};

/** `S_ISREG` and its kin. POSIX has Fcntl's very subs, so that importing from both redefines nothing. */
export function defineKindTests(home: string, kinds: Record<string, number>): void {
  for (const [kind, bits] of Object.entries(kinds)) {
    tests[kind] ??= retain(nativeSub(`Fcntl::S_IS${kind}`, ([mode]) => (toInteger(mode ?? 0) & S_IFMT) === bits));
    setCode(glob(`${home}::S_IS${kind}`), tests[kind]);
  }
}
