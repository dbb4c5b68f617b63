import type { Expression } from "./expressions.ts";
import type { Names } from "./names.ts";
import type { Variable } from "./variables.ts";

export interface Evaluate {
  kind: "Evaluate";
  expression: Expression;
}

/** Makes names for the rest of the enclosing statements. Only one alone can have a value. */
export interface Declare {
  kind: "Declare";
  constant: boolean;
  names: string[];
  value: Expression | undefined;
}

/** Makes a lexical that no scope releases. */
export interface Introduce {
  kind: "Introduce";
  variable: Variable;
}

/** What a scope does on entry, and undoes on every exit. */
export type ScopeEntry =
  /** Makes a lexical and releases it. That of a `parameter` starts as a copy of its argument, or as the argument `itself`. */
  | { kind: "Own"; variable: Variable; parameter?: "copy" | "itself" }
  /** Gives `name` the value of `enter`, for `leave` to use. */
  | { kind: "Save"; name: string; constant: boolean; enter: Expression; leave: Expression | undefined };

/** Its entries are undone last to first. */
export interface Scope {
  kind: "Scope";
  entries: ScopeEntry[];
  body: Statement[];
}

export interface If {
  kind: "If";
  test: Expression;
  consequent: Statement[];
  alternate: Statement[];
}

export interface Loop {
  kind: "Loop";
  label: string | undefined;
  test: Expression | undefined;
  step: Expression | undefined;
  /** The body runs before the first test. */
  testsLast: boolean;
  body: Statement[];
}

/** What a `Foreach` goes through. */
export type Source =
  | { kind: "range"; first: Expression; last: Expression }
  /** The same for small integers, which a JavaScript variable can count through. */
  | { kind: "count"; first: Expression; last: Expression }
  | { kind: "array"; array: Expression }
  | { kind: "items"; items: Expression };

export interface Foreach {
  kind: "Foreach";
  label: string | undefined;
  /** That of the runtime's `Walk`, or of the counter. */
  name: string;
  source: Source;
  /** The glob of a package variable that it binds. */
  glob: Expression | undefined;
  /** How many items a pass takes as `Current`. With none, the walk binds a cell to each. */
  takes: number;
  /** Its Perl labels, if a jump can come from afar. */
  labels: Expression | undefined;
  body: Statement[];
}

/** Without a label, it only keeps the names that it declares to itself. */
export interface Labelled {
  kind: "Labelled";
  label: string | undefined;
  body: Statement[];
}

export interface Jump {
  kind: "Jump";
  jump: "break" | "continue";
  label: string | undefined;
}

export interface Return {
  kind: "Return";
  value: Expression | undefined;
}

/** The handler finds what was thrown under the name `THROWN`. */
export interface Try {
  kind: "Try";
  body: Statement[];
  handler: Statement[] | undefined;
  finalizer: Statement[] | undefined;
}

/** Goes to the case of a `goto`'s label, and on through those after it. */
export interface Switch {
  kind: "Switch";
  goal: Expression;
  cases: { label: string; body: Statement[] }[];
}

export type Statement =
  Evaluate | Declare | Introduce | Scope | If | Loop | Foreach | Labelled | Jump | Return | Try | Switch;

/** The code of a file, an eval or a lone sub: the body of a function that sets it up and returns it. */
export interface Unit {
  names: Names;
  /** What it makes once, before anything runs. */
  hoisted: Statement[];
  body: Statement[];
}
