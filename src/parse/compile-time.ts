import type { Pragmas } from "../../runtime/values/site.ts";
import type { Action, Binding, Expression, Sigil } from "../ast/index.ts";

export interface SubFacts {
  /** Its own, which an import does not change. */
  name?: string;
  prototype: string | undefined;
  /** Assigned to its glob from another package, which lets it override a built-in. */
  imported: boolean;
  /** The name of an imported sub in its own package. */
  definedAs?: string;
  defined: boolean;
  lvalue: boolean;
  /** It has the `method` attribute, so that its name may be a built-in's without a warning. */
  method?: boolean;
  constant: boolean;
  /** How many globs of its name were deleted with a sub in them, if any. */
  generation?: number;
  /** For a constant of one value: how many constants had its name before it. */
  edition?: number;
  /** For the same: whether the value is false. */
  isFalse?: boolean;
  /** The value of a constant, if it could name a package. */
  word?: string;
}

/** The parser's one way back up: Perl cannot be parsed without running parts of it. Names are qualified. */
export interface CompileTime {
  /** The pragmas being compiled under. An action may replace them, and the parser restores them after a block. */
  pragmas: Pragmas;
  /** `$^W`, which decides where no lexical warnings are in force. */
  readonly warnsEverywhere?: boolean;
  /** What perl adds to the place in a message once a handle has been read: `, <STDIN> line 3`. */
  readonly inputPosition?: string;
  /** Runs or defines what has just been parsed. Throws what the Perl code dies with. */
  perform(action: Action): void;
  /** Called at the end of each block and of the unit, before the outer pragmas are restored. */
  leaveScope(outer: Pragmas): void;
  /** Puts `rest`, the text after the current line, through the source filters that the last action added, if any. */
  filterSource(rest: () => string): string | undefined;
  /** Undefined unless such a sub is declared or defined. */
  sub(name: string): SubFacts | undefined;
  /** Whether the variable was imported, as by `use vars`, so that `strict` accepts its short name. */
  isImported(sigil: Sigil, name: string): boolean;
  /** Whether the glob has this slot already; `*` asks for a handle. */
  hasSlot(sigil: Sigil, name: string): boolean;
  hasPackage(name: string): boolean;
  /** The keys of a class's `%FIELDS`, if it has that hash. */
  fieldsOf?(kind: string): string[] | undefined;
  /**
   * Creates the glob and its slot, as compiling a mention of a package variable, sub or bareword handle does.
   * `line` is given when the mention would earn "used only once" if it stayed the only one: not for `our`, nor a call.
   */
  mention(sigil: Sigil, name: string, line?: number): void;
  /** The characters of `\N{name}`. */
  characterNamed(name: string): string | undefined;
  /** What stands for a literal under `overload::constant`, or undefined when no handler is in force. */
  overloadConstant(
    kind: "integer" | "float" | "binary" | "q" | "qr",
    text: string,
    literal: Expression,
    use?: string,
  ): Expression | undefined;
  /** Issues a finished warning. The parser has checked that its category is on, and not fatal. */
  warn(message: string): void;
}

export interface ParseOptions {
  /** Lexicals in scope around a string eval. Set for every string eval, and for nothing else. */
  outer?: Binding[];
  /** The text is characters already, not bytes. */
  characters?: boolean;
  /** The text is an eval whose last statement is in scalar context. */
  scalar?: boolean;
  /** The text is the main program, whose last statement is in void context. */
  program?: boolean;
  /** The unit is to say where its comments and documentation are. */
  prose?: boolean;
  /** Code that switches such as `-M` and `-n` put before the text, on line 0, and after it. */
  prologue?: string;
  epilogue?: string;
}

/** What the parser throws: perl's whole text, with file, line and final newline. */
export class CompileError extends Error {
  constructor(
    message: string,
    readonly file: string,
    readonly line: number,
    /** Queued errors, after which perl adds "Execution of ... aborted" or "Compilation failed in require". */
    readonly queued: boolean,
  ) {
    super(message);
  }
}
