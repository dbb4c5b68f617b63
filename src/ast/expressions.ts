import type { Binding } from "./bindings.ts";
import type { Block, Subroutine } from "./statements.ts";

export interface Positioned {
  /** Offset in the unit's text, for source maps. */
  start: number;
}

export type Sigil = "$" | "@" | "%" | "&" | "*";

/** Integers from 1e15 up are bigints, as at run time. Never negative: a minus sign is a `Unary`. */
export interface NumberLiteral extends Positioned {
  kind: "Number";
  value: number | bigint;
  /** Written with a point or an exponent, so that it has a negative zero. */
  float?: boolean;
}

export interface StringLiteral extends Positioned {
  kind: "String";
  /** Bytes, or characters when `utf8` is set. */
  value: string;
  utf8: boolean;
  /** Written without quotes, as in `Class->new` or `key => 1`. */
  bareword?: boolean;
}

/** `v1.2.3` */
export interface VersionLiteral extends Positioned {
  kind: "Version";
  value: string;
  text: string;
  /** An overridden `require` gets it as a number too. */
  number?: number;
}

/** `"a $b @c"`. Arrays arrive wrapped in `join($", ...)`, and case escapes as calls of `uc` and its kin. */
export interface Interpolation extends Positioned {
  kind: "Interpolation";
  parts: Expression[];
}

/** `$x`, `@x`, `%x`, `&x` (the sub itself, not a call) or `*x`. A bareword handle is a `*` variable. */
export interface Variable extends Positioned {
  kind: "Variable";
  /** It is written with its package. */
  qualified?: boolean;
  sigil: Sigil;
  /** Bare for a lexical; else qualified, `our` variables too: `main::x`, `main::_`, `main::\x17`, `main::Foo::`. */
  name: string;
  /** Set for `my` and `state` variables only. */
  binding?: Binding;
  bareword?: boolean;
  /** Of a sub whose name has had other globs: see `SubFacts`. */
  generation?: number;
}

/** `@$x`, `@{ ... }`, `$x->@*`. A block of more than one expression statement is a `Do`. */
export interface Dereference extends Positioned {
  kind: "Dereference";
  sigil: Sigil;
  reference: Expression;
}

/** Something that its sigil names: a variable, or what a reference points to. */
export type Named = Variable | Dereference;

/** `$a[0]`, `$h{k}`, `$r->[0]`, `*g{IO}`: the container's sigil is `@`, `%` or `*`. `$h{a,b}` has a `join($;, ...)` key. */
export interface Element extends Positioned {
  kind: "Element";
  container: Named;
  key: Expression;
  /** It stands for one subscript of a slice, which warnings name. */
  ofSlice?: boolean;
}

/** `@a[...]`, `@h{...}`, and with `pairs`, `%a[...]`, `%h{...}`. The container's sigil tells array from hash. */
export interface Slice extends Positioned {
  kind: "Slice";
  container: Named;
  keys: Expression;
  pairs: boolean;
}

/** `(LIST)[...]` */
export interface ListSlice extends Positioned {
  kind: "ListSlice";
  list: Expression;
  indexes: Expression;
}

/** `$#a`, `$#{...}` */
export interface LastIndex extends Positioned {
  kind: "LastIndex";
  array: Named;
}

/** The comma operator, `qw()`, and every pair of grouping parentheses, even around one item. */
export interface List extends Positioned {
  kind: "List";
  items: Expression[];
  parenthesized: boolean;
}

/** `my $x`, `our ($a, undef, @b)`, `state %h`. In `my \$x`, a `Reference` wraps the declaration. */
export interface Declaration extends Positioned {
  kind: "Declaration";
  declarator: "my" | "our" | "state";
  target: Variable | List;
  attributes: string[];
}

export interface Local extends Positioned {
  kind: "Local";
  target: Expression;
}

export interface Assignment extends Positioned {
  kind: "Assignment";
  target: Expression;
  value: Expression;
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "**";
/** Under the `bitwise` feature the operator stays `&`; the emitter reads the feature from the pragmas. */
export type BitOperator = "&" | "|" | "^" | "&." | "|." | "^." | "<<" | ">>";
export type ComparisonOperator = "==" | "!=" | "<" | ">" | "<=" | ">=" | "eq" | "ne" | "lt" | "gt" | "le" | "ge";
export type AssignableOperator = ArithmeticOperator | BitOperator | "." | "x" | "xor";
export type BinaryOperator = AssignableOperator | ComparisonOperator | "<=>" | "cmp" | "~~" | "isa";
export type LogicalOperator = "&&" | "||" | "//";

/** `$x += 1`, `$x ||= 1`: the operator is given without its `=`. */
export interface CompoundAssignment extends Positioned {
  kind: "CompoundAssignment";
  operator: AssignableOperator | LogicalOperator;
  target: Expression;
  value: Expression;
}

export interface Binary extends Positioned {
  kind: "Binary";
  operator: BinaryOperator;
  left: Expression;
  right: Expression;
}

/** `$a < $b <= $c`: two operators or more. */
export interface ComparisonChain extends Positioned {
  kind: "ComparisonChain";
  operators: ComparisonOperator[];
  operands: Expression[];
}

/** Also `and` and `or`, and the statement modifiers: `A if B` is `B && A`, `A unless B` is `B || A`. */
export interface Logical extends Positioned {
  kind: "Logical";
  operator: LogicalOperator;
  left: Expression;
  right: Expression;
}

/** `!` is also `not`, and wraps a match bound with `!~`. Unary plus leaves no node. */
export interface Unary extends Positioned {
  kind: "Unary";
  operator: "!" | "-" | "~" | "~.";
  operand: Expression;
}

export interface Increment extends Positioned {
  kind: "Increment";
  operator: "++" | "--";
  prefix: boolean;
  target: Expression;
}

export interface Conditional extends Positioned {
  kind: "Conditional";
  test: Expression;
  consequent: Expression;
  alternate: Expression;
}

/** A range in list context, a flip-flop in scalar context. */
export interface Range extends Positioned {
  kind: "Range";
  operator: ".." | "...";
  left: Expression;
  right: Expression;
}

/** `\EXPR`. The operand of `\&name` is a `&` variable. */
export interface Reference extends Positioned {
  kind: "Reference";
  operand: Expression;
}

export interface AnonymousArray extends Positioned {
  kind: "AnonymousArray";
  items: Expression[];
  /** It holds nothing but literals, at any depth, so walks of the tree stay out of it. */
  constant?: boolean;
}

export interface AnonymousHash extends Positioned {
  kind: "AnonymousHash";
  items: Expression[];
  /** As for an array. */
  constant?: boolean;
}

export interface AnonymousSub extends Positioned {
  kind: "AnonymousSub";
  sub: Subroutine;
}

/**
 * `name(...)`, `&name`, `$code->(...)`. A prototype is already applied: arguments are wrapped in `scalar` or in a
 * `Reference`. Under `defined`, `exists`, `undef`, `goto` and `\`, `&name` is the bare callee instead.
 */
export interface Call extends Positioned {
  kind: "Call";
  callee: Named;
  /** Missing in `&name;`, which hands on the caller's `@_`. */
  arguments: Expression[] | undefined;
  ampersand: boolean;
  /** The sub has the prototype `()`, as a constant does. */
  constant?: boolean;
  /** It is a constant of one value, which perl puts in the call's place. This counts those that had its name before. */
  inlined?: number;
  /** That value was false when this was compiled. */
  isFalse?: boolean;
}

/** The method is a name (perhaps `SUPER::name` or qualified), or an expression for `$x->$method`. */
export interface MethodCall extends Positioned {
  kind: "MethodCall";
  invocant: Expression;
  method: string | Expression;
  /** In `method {BLOCK} LIST` the block gives a list, whose first item is the invocant. */
  listed?: boolean;
  arguments: Expression[];
}

/**
 * A function declared in `builtins/`, with a default `$_` filled in, and `@_` or `@ARGV` for `shift` and `pop`.
 * Also `<FH>` (readline), `<<>>` (`<<>>`), `<*.c>` (glob), backticks (readpipe), `do FILE` (do) and `...`.
 */
export interface BuiltinCall extends Positioned {
  kind: "Builtin";
  name: string;
  arguments: Expression[];
  /** Tells `eof()` from `eof`. */
  parenthesized: boolean;
  /** A `scalar` that a prototype implies, which leaves its operand a place. */
  implied?: boolean;
  /** What stands before the list without a comma: the handle of `print`, the program of `exec` and `system`. */
  indirect?: Expression;
}

/** `-e $path`, with a default `$_` (`*STDIN` for `-t`) filled in. Stacked tests nest. */
export interface FileTest extends Positioned {
  kind: "FileTest";
  test: string;
  operand: Expression;
}

/** `map`, `grep`, `any` and `all`. */
export interface ListTransform extends Positioned {
  kind: "ListTransform";
  name: "map" | "grep" | "any" | "all";
  body: Block | Expression;
  items: Expression[];
}

/** A comparator given by name is a `&` variable; `sort $by @list` has the scalar. */
export interface Sort extends Positioned {
  kind: "Sort";
  comparator: Block | Expression | undefined;
  items: Expression[];
}

/** `(?{ ... })`, `(??{ ... })`: `text` is the whole group as written. */
export interface PatternCode extends Positioned {
  kind: "PatternCode";
  text: string;
  sub: Subroutine;
}

/** String parts hold the pattern's text with its backslashes intact; the others are interpolated. */
export interface Pattern {
  parts: (Expression | PatternCode)[];
  /** As written, those of the operator (`g`, `c`, `e`, `r`, `o`) among them. */
  flags: string;
  /** Under `use re "eval"`, stands for the code that interpolated text can bring. Its source is empty. */
  evaluator?: EvalString;
}

/** `m//`, and any other expression to the right of `=~`. Without `=~` the subject is `$_`. */
export interface Match extends Positioned {
  kind: "Match";
  subject: Expression;
  pattern: Pattern;
  /** `m?...?` */
  once: boolean;
}

/** With `/e` the replacement is a `Do`, inside one `EvalString` for each further `e`. */
export interface Substitution extends Positioned {
  kind: "Substitution";
  subject: Expression;
  pattern: Pattern;
  replacement: Expression;
}

export interface QuoteRegex extends Positioned {
  kind: "QuoteRegex";
  pattern: Pattern;
}

/** Both lists are inclusive ranges of code points, with escapes resolved. */
export interface Transliteration extends Positioned {
  kind: "Transliteration";
  subject: Expression;
  search: [number, number][];
  replacement: [number, number][];
  flags: string;
}

export interface Do extends Positioned {
  kind: "Do";
  body: Block;
}

export interface EvalBlock extends Positioned {
  kind: "EvalBlock";
  body: Block;
}

export interface EvalString extends Positioned {
  kind: "EvalString";
  source: Expression;
  /** `evalbytes` */
  bytes: boolean;
  /** The innermost binding of each name in scope, `our` ones too. */
  visible: Binding[];
}

/** In `require Foo::Bar` the operand is the bareword string `Foo/Bar.pm`. */
export interface Require extends Positioned {
  kind: "Require";
  operand: Expression;
}

export interface Return extends Positioned {
  kind: "Return";
  value: Expression | undefined;
}

export interface LoopJump extends Positioned {
  kind: "LoopJump";
  jump: "next" | "last" | "redo";
  label: string | Expression | undefined;
}

/** `goto LABEL`, `goto EXPR`, and `goto &name`, whose target is a `Named` with the sigil `&`. */
export interface Goto extends Positioned {
  kind: "Goto";
  target: string | Expression;
}

export type Expression =
  | NumberLiteral
  | StringLiteral
  | VersionLiteral
  | Interpolation
  | Variable
  | Dereference
  | Element
  | Slice
  | ListSlice
  | LastIndex
  | List
  | Declaration
  | Local
  | Assignment
  | CompoundAssignment
  | Binary
  | ComparisonChain
  | Logical
  | Unary
  | Increment
  | Conditional
  | Range
  | Reference
  | AnonymousArray
  | AnonymousHash
  | AnonymousSub
  | Call
  | MethodCall
  | BuiltinCall
  | FileTest
  | ListTransform
  | Sort
  | Match
  | Substitution
  | QuoteRegex
  | Transliteration
  | Do
  | EvalBlock
  | EvalString
  | Require
  | Return
  | LoopJump
  | Goto;
