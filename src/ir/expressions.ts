import type { BinaryOperator, LogicalOperator, UnaryOperator } from "estree";
import type * as runtime from "../../runtime/operations.ts";
import type { Foreach, Statement } from "./statements.ts";
import type { Place, Variable } from "./variables.ts";

/** What emitted code can import. */
export type RuntimeName = keyof typeof runtime;

/** The offset in the Perl that a node came from, for source maps. -1 where there is none. */
interface Positioned {
  start: number;
}

export interface Literal {
  kind: "Literal";
  value: string | number | bigint | boolean | null | undefined;
  /** It is an operator's `OperandNotes`. */
  isNotes?: boolean;
}

/** A string that holds the JSON of a value. */
export interface Json {
  kind: "Json";
  data: unknown;
}

export interface Regex {
  kind: "Regex";
  pattern: string;
  flags: string;
}

/** A parameter, or something that the unit declares. */
export interface Name {
  kind: "Name";
  name: string;
}

/** Holds a value within one statement. Others share its name, so the node itself is its identity. */
export interface Temporary {
  kind: "Temporary";
  name: string;
}

/** `@_` */
export interface Arguments {
  kind: "Arguments";
}

export interface Export extends Positioned {
  kind: "Export";
  name: RuntimeName;
}

/** A lexical array, hash or sub itself, or the cell of a lexical scalar, which must then have one. */
export interface Lexical {
  kind: "Lexical";
  variable: Variable;
}

/** A lexical scalar's cell if it has one, and otherwise its value. */
export interface Stored {
  kind: "Stored";
  variable: Variable;
}

/** A lexical scalar as an argument, which gets a cell if the callee could tell. */
export interface Lend {
  kind: "Lend";
  variable: Variable;
  callee: Expression;
  /** The set of those at which it may stand. */
  positions: number;
}

export interface Read {
  kind: "Read";
  place: Place;
  /** It is used as a number, which a string remembers. */
  numeric: boolean;
  /** It is used as one only if it is no word, for `-` keeps that a string. */
  negated?: boolean;
  /** What uses it takes an `Unfetched` for a tied scalar. */
  late?: boolean;
}

export interface Write {
  kind: "Write";
  place: Place;
  value: Expression;
  /** The variable has just been made, and so holds nothing. */
  fresh: boolean;
}

/** `.=` on a lexical, as a statement. */
export interface Append {
  kind: "Append";
  variable: Variable;
  value: Expression;
  notes: Expression | undefined;
  /** Helps a long string that has no cell to grow. */
  growth?: Expression;
}

/** The array or hash that a place refers to, which is made if the place is undefined. */
export interface Vivify {
  kind: "Vivify";
  place: Place;
  container: "array" | "hash";
}

/** The item that a loop has come to. */
export interface Current {
  kind: "Current";
  loop: Foreach;
}

/** Starts a statement, or goes back to one. */
export interface Line extends Positioned {
  kind: "Line";
  /** Undefined where they are in force already. */
  pragmas: Expression | undefined;
  line: Expression;
  /** It frees the temporaries of the statement before. */
  frees: boolean;
  /** How many of them belong to a statement around it. */
  kept: Expression | undefined;
}

/** Calls a function of the runtime. */
export interface Operation extends Positioned {
  kind: "Operation";
  name: RuntimeName;
  operands: Element[];
}

/** Calls a method of one of the runtime's objects. */
export interface Method extends Positioned {
  kind: "Method";
  target: Expression;
  name: string;
  operands: Element[];
}

/** Calls a Perl sub. */
export interface Call extends Positioned {
  kind: "Call";
  callee: Expression;
  context: Expression;
  items: Expression;
}

/** Calls a `Block`. */
export interface Invoke {
  kind: "Invoke";
  block: Expression;
  operands: Expression[];
}

export interface New {
  kind: "New";
  maker: Expression;
  operands: Expression[];
}

export interface Member {
  kind: "Member";
  target: Expression;
  name: string;
}

export interface Index {
  kind: "Index";
  list: Expression;
  index: Expression;
}

export interface List {
  kind: "List";
  items: Element[];
}

export interface Spread {
  kind: "Spread";
  list: Expression;
}

export interface Fields {
  kind: "Fields";
  names: string[];
  values: Expression[];
}

/** These three are JavaScript's operators, on values for which they are right. */
export interface Unary {
  kind: "Unary";
  operator: UnaryOperator;
  operand: Expression;
}

export interface Binary {
  kind: "Binary";
  operator: BinaryOperator;
  left: Expression;
  right: Expression;
}

export interface Logical {
  kind: "Logical";
  operator: LogicalOperator;
  left: Expression;
  right: Expression;
}

export interface Conditional {
  kind: "Conditional";
  test: Expression;
  consequent: Expression;
  alternate: Expression;
}

export interface Sequence {
  kind: "Sequence";
  steps: Expression[];
}

/** Gives a name another meaning. Perl's assignment is a `Write`. */
export interface Bind {
  kind: "Bind";
  target: Name | Temporary | Arguments | Lexical;
  value: Expression;
}

/** Code that the runtime calls back, within the sub around it. */
export interface Block {
  kind: "Block";
  parameters: string[];
  body: Statement[];
  /** It is a generator. What invokes it passes on what it yields. */
  suspends?: boolean;
}

/** Suspends the blocks of an async sub. */
export interface Yield {
  kind: "Yield";
  operand: Expression;
}

/** A jump in the middle of an expression. It is `thrown`, unless a pass makes room for the `statements` that do the same. */
export interface Escape {
  kind: "Escape";
  thrown: Expression;
  /** They run no Perl, and so no pass need see them. */
  statements: Statement[];
}

/** The body of a sub or of a unit. */
export interface Sub {
  kind: "Sub";
  name: string | undefined;
  /** Those that take the place of its `@_`. */
  parameters: string[] | undefined;
  /** It is called as any sub is, and returns values. */
  isOrdinary: boolean;
  /** It is the main program. */
  isMain: boolean;
  /** It runs at once, so that V8 had better compile it at once. */
  eager: boolean;
  /** It stands at the top of its unit, under a name that nothing else there has. */
  isDeclared: boolean;
  /** Where its text is, and its name there. */
  source: { from: number; to: number; name?: string } | undefined;
  body: Statement[];
}

/** The variables that a closure holds. */
export interface Captures {
  kind: "Captures";
  variables: Variable[];
}

export type Expression =
  | Literal
  | Json
  | Regex
  | Name
  | Temporary
  | Arguments
  | Export
  | Lexical
  | Stored
  | Lend
  | Read
  | Write
  | Append
  | Vivify
  | Current
  | Line
  | Operation
  | Method
  | Call
  | Invoke
  | New
  | Member
  | Index
  | List
  | Fields
  | Unary
  | Binary
  | Logical
  | Conditional
  | Sequence
  | Bind
  | Block
  | Yield
  | Escape
  | Sub
  | Captures;

/** What stands in a list, or among operands. */
export type Element = Expression | Spread;
