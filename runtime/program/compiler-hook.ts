import type { Body } from "../values/code.ts";
import type { Pragmas } from "../values/site.ts";
import type { Item, Text, Value } from "../values/value.ts";
import type { LinkedFile, Loader } from "./units.ts";

declare module "../values/hooks.ts" {
  interface Hooks {
    /** In a program that compiles Perl as it runs. */
    compiler?: Compiler;
    /** Finds an eval that was compiled when the program was built. */
    builtEval?: (source: Text, pragmas: Pragmas, lexicals: Lexicals) => Loader | undefined;
    /** What a built program adds to "Can't locate". */
    missingAdvice?: (name: string) => string;
  }
}

/**
 * What a string eval can see, by name with sigil: each lexical's cell or container, or undefined if it is no longer
 * available, and the package of each `our`.
 */
export type Lexicals = Record<string, Item>;

export interface Compiler {
  /**
   * Searches `@INC`, unless the name is a path. A hook there gets the `operand` as it was given. Leaves the reason for a
   * failure in `$!`, or dies.
   */
  findFile(name: string, operand: Value): LinkedFile | undefined;
  /** Warns if `do` did not find a file only because `@INC` lacks the current directory. */
  explainMissing(name: string): void;
  /** Compiles a file's text, as its `Loader` would. */
  loadSource(path: string, source: string): Body;
  loaderFor(source: Text, pragmas: Pragmas, lexicals: Lexicals): Loader;
}
