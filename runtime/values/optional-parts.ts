// Heavy parts of the runtime and the compiler, which a bundle for a browser has only if its program has a use for them.

import { Fatal, location } from "./errors.ts";

export type OptionalPart =
  | "unicode-properties"
  /** All that starts with `(*` in a pattern. */
  | "verbs"
  | "unicode-blocks"
  | "conditionals"
  | "recursion"
  | "code-blocks"
  | "set-expressions"
  | "text-boundaries"
  | "encodings"
  /** The keys of `%!`. */
  | "error-names"
  | "version-objects"
  /** `%e`, `%g` and `%a`. */
  | "exponent-formats"
  /** Inheriting those of `use fields`. */
  | "fields"
  | "class"
  /** The passes that serve tight loops, for code that is compiled as the program runs. */
  | "optimizer"
  /** What concerns only a program that opens or examines files. */
  | "files"
  /** What serves only a build, or a process with a disk. */
  | "tooling";

/** Those that have run, for a build to see. */
export const partsUsed: Set<OptionalPart> = /* @__PURE__ */ new Set();

/** Stands first on the way into a part. A bundle that lacks the part throws what this gives: see `src/shake/parts.ts`. */
export function usePart(part: OptionalPart, isAbsent = false): Fatal | undefined {
  if (isAbsent) return new Fatal(`:${part} was left out of this build${location()}Build with --include :${part}.\n`);
  partsUsed.add(part);
  return undefined;
}

/** For code that can do without a part. A bundle has `false` in place of the call if it lacks that. */
export function hasPart(_part: OptionalPart): boolean {
  return true;
}
