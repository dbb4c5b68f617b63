import type { Pragmas } from "../../runtime/values/site.ts";
import type { Expression, Located, StringLiteral } from "../ast/index.ts";
import type { CompileTime, ParseOptions } from "./compile-time.ts";
import { queueAt } from "./reports/diagnostics.ts";
import { errors, type Warning } from "./reports/messages.ts";
import { Scopes } from "./scopes.ts";
import { Scanner } from "./text/scanner.ts";
import type { Excerpt, Source } from "./text/source.ts";

/** The state of one parse. The grammar is the functions of this folder, which all take it first. */
export class Parser extends Scanner {
  readonly scopes: Scopes;
  /** Perl reads a file's CRLF as a newline even inside quotes, but not an eval's. */
  readonly hasCarriageReturns: boolean;
  /** Errors that do not stop the parse, each with its final newline. */
  readonly errors: { text: string; file: string; line: number }[] = [];
  /** How many bindings have been made. */
  bindings = 0;
  /** Barewords that `strict subs` will refuse unless something takes them as a name. */
  strictBarewords = new Map<StringLiteral, { file: string; line: number }>();
  /** Calls that stand for an overridden `glob`, and that a loop condition treats as one. */
  readonly globCalls = new Set<Expression>();
  /** Barewords that have been used as handles: `print LOG f(1)` is then no call of `f->LOG`. */
  readonly handles = new Set<string>();
  /** Subs that were parsed after an error, and so never defined, with their prototypes. */
  readonly abandoned = new Map<string, { prototype: string | undefined }>();
  /** The last quote, if it took several lines: an error right after it may come of a missing delimiter. */
  longQuote: { delimiters: string; firstLine: number; lastLine: number } | undefined = undefined;
  /** Calls of subs that were not declared yet, in case they turn out to have a prototype. */
  earlyCalls: { name: string; line: number; pragmas: Pragmas }[] = [];
  /** Warnings that perl gives only when it has read all of the sub or unit. */
  lateWarnings = new Map<Expression, Warning>();
  /** Where the parentheses of a call last ended. Perl checks the call there, without reading the next token. */
  callEnd = -1;
  /** A term that was read to see what follows it, and that the next expression starts with. */
  pendingTerm: Expression | undefined = undefined;
  /** The classes that have not ended, innermost last. `depth` is that of the block that each lasts for. */
  readonly classes: { name: string; depth: number; fields: number }[] = [];
  /** The minor version of the `use VERSION` of this unit that is in scope. */
  version = 0;
  /** A `no utf8` has been read, after which `use v5.42` no longer asks for ASCII. */
  hasLeftUtf8 = false;
  /** How deep the expression or block being read is nested. */
  depth = 0;
  /**
   * The line that perl will give the current statement: that of its first operand, counted afresh after each brace
   * and each inner statement. Negative until there is one.
   */
  statementLine = -1;

  constructor(
    text: string,
    compileTime: CompileTime,
    readonly options: ParseOptions,
  ) {
    super({ text, offset: 0, line: 1, characters: options.characters ?? false }, compileTime);
    this.scopes = new Scopes(options);
    this.hasCarriageReturns = !this.isEval && text.includes("\r\n");
  }

  get isEval(): boolean {
    return this.options.outer !== undefined;
  }

  noteLine(): void {
    // The newline that ends the text starts no further line.
    if (this.statementLine < 0)
      this.statementLine = this.source.lineAt(Math.max(Math.min(this.at, this.text.length - 1), 0));
  }

  /** What is inside a quote has no say in the line of the statement around it. */
  override within<T>(excerpt: Excerpt, inside: Source["inside"], read: () => T): T {
    const { statementLine } = this;
    const result = super.within(excerpt, inside, read);
    this.statementLine = statementLine;
    return result;
  }

  protected refuseConflictMarker(marker: string): void {
    queueAt(this, errors.conflictMarker, `near "${marker}"`);
  }

  /** Where the next token is. */
  locate(): Located {
    this.peek();
    return { start: this.offset, line: this.line, pragmas: this.pragmas };
  }

  /** Runs `read` in a scope of its own for lexical variables and pragmas. */
  scoped<T>(read: () => T): T {
    const { pragmas: outer, version } = this;
    this.scopes.enter();
    const result = read();
    this.version = version;
    this.scopes.leave();
    this.compileTime.leaveScope(outer);
    const { file } = this.pragmas;
    this.compileTime.pragmas = file === outer.file ? outer : { ...outer, file };
    return result;
  }
}
