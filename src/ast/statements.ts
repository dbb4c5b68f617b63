import type { ClassPart } from "../../runtime/ops/classes.ts";
import type { Span } from "../../runtime/values/code.ts";
import type { Pragmas } from "../../runtime/values/site.ts";
import type { Binding } from "./bindings.ts";
import type { Declaration, Expression, NumberLiteral, Positioned, Variable, VersionLiteral } from "./expressions.ts";

/** Where messages say that a statement is. */
export interface Located extends Positioned {
  /** The line that perl reports, after any `#line`. */
  line: number;
  /** One object is shared by statements until a pragma, the package or the file name changes. */
  pragmas: Pragmas;
}

interface StatementBase extends Located {
  labels?: string[];
}

export interface Block extends Positioned {
  kind: "Block";
  /** No braces, but the expression before a statement modifier, whose declarations reach the statements after it. */
  modified?: boolean;
  statements: Statement[];
}

/** `$x = 1` in a signature. A placeholder has no variable. */
export interface Parameter extends Located {
  sigil: "$" | "@" | "%";
  variable: Variable | undefined;
  optional: boolean;
  fallback: Expression | undefined;
  /** With `//=` or `||=`, the fallback also replaces an argument that is undefined, or false. */
  replaces?: "//" | "||";
  /** `:$name` */
  isNamed?: boolean;
}

/** What makes a sub a method of the `class` feature. Its `$self` is in its signature, or else in its first statement. */
export interface Method {
  class: string;
  /** Its own names for the fields that it uses, each with the field's place among those of the class. */
  fields: { binding: Binding; index: number }[];
}

export interface Subroutine extends Located {
  kind: "Subroutine";
  /** Qualified: `main::name`, `main::__ANON__`, `main::BEGIN`. Bare for a lexical sub. */
  name: string;
  /** From parentheses or from the `prototype` attribute. */
  prototype: string | undefined;
  attributes: string[];
  signature: Parameter[] | undefined;
  /** Missing in a forward declaration. */
  body: Block | undefined;
  /** The line of the closing brace, which perl gives for a failed BEGIN and for a changed prototype. */
  endLine: number;
  /** That of the opening brace, if it is another than that of `sub`. Perl gives it for a redefinition. */
  braceLine?: number;
  span?: Span;
  /** It is a pattern's code block, whose `local`s last until the match backtracks or ends. */
  inPattern?: boolean;
  /** It is the body of a format. */
  isFormat?: boolean;
  isAsync?: boolean;
  method?: Method;
}

export interface ExpressionStatement extends StatementBase {
  kind: "ExpressionStatement";
  expression: Expression;
}

/** Carries labels that stand before nothing, or before a declaration. */
export interface EmptyStatement extends StatementBase {
  kind: "EmptyStatement";
}

export interface Branch extends Located {
  test: Expression;
  /** `unless` */
  negated: boolean;
  body: Block;
}

export interface If extends StatementBase {
  kind: "If";
  branches: Branch[];
  otherwise: Block | undefined;
}

/**
 * `while`, `until` (the test is wrapped in `!`) and `for (;;)`. The implicit `defined($_ = ...)` around `readline`,
 * `readdir`, `glob` and `each` is spelled out, here and in `ModifierLoop`.
 */
export interface While extends StatementBase {
  kind: "While";
  initial: Expression | undefined;
  test: Expression | undefined;
  step: Expression | undefined;
  body: Block;
  continuation: Block | undefined;
}

/** `EXPR while TEST`, which `next` and `last` do not see. When the body is a `Do`, it runs before the first test. */
export interface ModifierLoop extends StatementBase {
  kind: "ModifierLoop";
  test: Expression;
  body: Expression;
}

/** Also `EXPR for LIST`, as a block of one statement. */
export interface Foreach extends StatementBase {
  kind: "Foreach";
  /**
   * `$_` when none is written. A lexical here is always a binding of the loop's own: `for $x (...)` over an outer
   * `my $x` declares a new one for the body.
   */
  variables: Variable[];
  /** `for \my %h (...)` */
  byReference: boolean;
  list: Expression;
  body: Block;
  continuation: Block | undefined;
}

/** A loop that runs once. Also the block of `package NAME { ... }`. */
export interface BareBlock extends StatementBase {
  kind: "BareBlock";
  body: Block;
  continuation: Block | undefined;
}

export interface Try extends StatementBase {
  kind: "Try";
  body: Block;
  variable: Declaration;
  handler: Block;
  finalizer: Block | undefined;
}

export interface Defer extends StatementBase {
  kind: "Defer";
  body: Block;
}

export interface Given extends StatementBase {
  kind: "Given";
  topic: Expression;
  body: Block;
}

/** `when`, its modifier form, and `default`, which has no test. An implicit `$_ ~~` is spelled out. */
export interface When extends StatementBase {
  kind: "When";
  test: Expression | undefined;
  body: Block;
}

/** `my sub name { ... }`, `state sub`, and a later `sub name { ... }` that gives such a name its body. */
export interface LexicalSub extends StatementBase {
  kind: "LexicalSub";
  binding: Binding;
  sub: Subroutine;
}

export interface SubDefinition extends StatementBase {
  kind: "SubDefinition";
  sub: Subroutine;
}

export interface PhaseBlock extends StatementBase {
  kind: "PhaseBlock";
  phase: "BEGIN" | "UNITCHECK" | "CHECK" | "INIT" | "END";
  sub: Subroutine;
}

/** `use` and `no`. `use v5.36` has no module. `line` is that of the statement's end, as in perl's messages. */
export interface Use extends StatementBase {
  kind: "Use";
  enable: boolean;
  module: string | undefined;
  version: NumberLiteral | VersionLiteral | undefined;
  /** False for `use Module ()`. */
  imports: boolean;
  /** A sub whose one statement is the import list, when there is one. */
  list: Subroutine | undefined;
}

/** `package NAME VERSION`. The name also reaches later statements through their pragmas. */
export interface PackageDeclaration extends StatementBase {
  kind: "Package";
  name: string;
  /** As written. */
  version: string | undefined;
}

/** `format NAME =`, as a sub that calls `formline` for each picture line. */
export interface FormatDefinition extends StatementBase {
  kind: "Format";
  sub: Subroutine;
}

/** The start or end of a `class`, a field, or an ADJUST block. */
export interface ClassDefinition extends StatementBase {
  kind: "Class";
  name: string;
  part: ClassPart;
  /** The block, or the field's initializer. */
  sub: Subroutine | undefined;
}

/** A statement that takes effect when it is compiled. It stays in the tree where it was written. */
export type Action = SubDefinition | PhaseBlock | Use | PackageDeclaration | FormatDefinition | ClassDefinition;

export type Statement =
  | ExpressionStatement
  | EmptyStatement
  | If
  | While
  | ModifierLoop
  | Foreach
  | BareBlock
  | Try
  | Defer
  | Given
  | When
  | LexicalSub
  | Action;

/** A file, or the text of a string eval. */
export interface Unit {
  body: Block;
  /** It ends under the feature `module_true`. */
  isTrue?: boolean;
  /** The text that `start` offsets count in: the source after any filters. */
  text: string;
  /** What follows `__DATA__` or `__END__`, and where in the source that starts. */
  data: { marker: "__DATA__" | "__END__"; package: string; text: string; offset: number; utf8: boolean } | undefined;
  /** If it was asked for: where comments and documentation end, by where they start. */
  prose?: Map<number, number>;
}
