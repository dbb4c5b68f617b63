/** How an argument reaches the implementation. */
export type Operand =
  /** A `Value`, evaluated in scalar context. */
  | "value"
  /** An `Item`: the `Scalar` where the argument is an lvalue, else its value. */
  | "alias"
  /** A `Scalar` to modify. */
  | "cell"
  /** All remaining arguments as a `Value[]`. */
  | "list"
  /** All remaining arguments as an `Item[]`. */
  | "aliases"
  /** The `ArrayValue`, `HashValue`, `Scalar`, `Code` or `Glob` that the argument names. */
  | "referent"
  /** A `Value`; a bareword arrives as its `Glob`. */
  | "handle"
  /** As `handle`, but an undefined lvalue first receives a new glob. */
  | "newHandle";

/** What is known of a value when compiling. `plain` is anything but a reference or a glob. */
export type ValueType = "number" | "boolean" | "plain" | "any";

/** The one description of a built-in function, read by the parser, the analyses and the emitter. */
export interface Builtin {
  /** What `prototype("CORE::name")` returns. */
  prototype?: string;
  /** For a function that has no prototype: the one that comes closest to how it parses. */
  syntax?: string;
  /** Where they differ from what the prototype implies. Omitted arguments are not passed. */
  operands?: Operand[];
  /** An empty argument list means `$_`, though the prototype has no `_`. */
  topic?: boolean;
  /** The implementation takes a `Context` first, and returns a `Value[]` in list context and a `Value` otherwise. */
  context?: boolean;
  result?: ValueType;
  /** The feature without which the word is a keyword only after `CORE::`. */
  feature?: string;
  /** The runtime's export, when it is not the function's own name. */
  implementation?: string;
}

export type Builtins = Record<string, Builtin>;

const IMPLIED: Record<string, Operand> = { $: "value", _: "value", "@": "list", "*": "handle", "\\$": "cell" };

export function operandsOf(builtin: Builtin): Operand[] {
  builtin.operands ??= ((builtin.prototype ?? builtin.syntax ?? "").match(/\\\[.*?\]|\\.|[^;]/g) ?? []).map(
    (mark) => IMPLIED[mark] ?? "referent",
  );
  return builtin.operands;
}
