import type { Expression } from "./expressions.ts";

/** Where a lexical scalar keeps its value. */
export type Storage =
  /** In a `Scalar`. */
  | "cell"
  /** In a JavaScript variable, until it is first aliased and moves to a cell. */
  | "item"
  /** In a JavaScript variable. */
  | "value";

/** A lexical. Lowering gives each scalar a counted cell, and passes find those that need less. */
export interface Variable {
  /** In JavaScript. */
  name: string;
  sigil: "$" | "@" | "%" | "&";
  storage: Storage;
  /** It may hold a reference, which it must count. */
  counted: boolean;
  /** It keeps its cell, which other code makes or shares. */
  fixed: boolean;
  /** A sub other than its own can reach it. */
  captured: boolean;
  /** It is made once, with its unit, and never released. */
  lasting: boolean;
  /** No code can read it before it is given its first value. */
  initialized: boolean;
  /** `\$x = ...` may make it another name for something else. */
  rebound: boolean;
}

/** A scalar that can be read and written. Its parts are worked out at each use. */
export type Place =
  | { kind: "Lexical"; variable: Variable }
  | { kind: "Cell"; cell: Expression }
  /** A constant key of a hash has a `field`, which remembers where it was found. */
  | { kind: "Element"; of: "array" | "hash"; container: Expression; key: Expression; field: Expression | undefined };
