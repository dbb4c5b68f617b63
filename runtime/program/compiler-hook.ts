import type { Pragmas } from "../values/site.ts";
import type { Item, Text, Value } from "../values/value.ts";
import type { LinkedFile, Loader } from "./units.ts";

/** What a string eval can see, by name with sigil: each lexical's cell or container, and the package of each `our`. */
export type Lexicals = Record<string, Item>;

export interface Compiler {
  /**
   * Searches `@INC`, unless the name is a path. A hook there gets the `operand` as it was given. Leaves the reason for a
   * failure in `$!`, or dies.
   */
  findFile(name: string, operand: Value): LinkedFile | undefined;
  /** Warns if `do` did not find a file only because `@INC` lacks the current directory. */
  explainMissing(name: string): void;
  loaderFor(source: Text, pragmas: Pragmas, lexicals: Lexicals): Loader;
}

/** Filled in only for a program that compiles Perl as it runs. */
export const compilerHook: { compiler?: Compiler } = {};
