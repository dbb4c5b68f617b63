import type { Identifier } from "estree";
import { hasPart } from "../../runtime/values/optional-parts.ts";
import type { RuntimeName } from "../ir/index.ts";
import type { Names } from "../ir/names.ts";
import * as b from "./builders.ts";
import { Comments, type Listing } from "./comments.ts";
import type { Layout } from "./layout.ts";

/** Turns an offset in the Perl into a position. */
export type Locator = (offset: number) => { line: number; column: number };

export interface EmitOptions {
  /** Given where a source map is wanted. */
  locate?: Locator;
  /** Given where people will read the code. */
  listing?: Listing;
}

export class Emitter {
  readonly imports = new Set<RuntimeName>();
  readonly comments: Comments | undefined;
  /** The subs that stand by themselves, at the top of the unit. */
  readonly functions: b.JsStatement[] = [];
  /** The names that were given to operand notes. */
  readonly notes = new Map<string, string>();
  /** Where the comments start that the current function has yet to come to. */
  reached = 0;
  private readonly locate: Locator | undefined;

  constructor(
    private readonly names: Names,
    { locate, listing }: EmitOptions,
  ) {
    this.locate = locate;
    this.comments = hasPart("tooling") ? listing && new Comments(listing) : undefined;
  }

  /** astring maps identifiers only, so a call is mapped by its callee. */
  located(name: Identifier, offset: number): Identifier {
    if (offset < 0 || !this.locate) return name;
    const start = this.locate(offset);
    name.loc = { start, end: start };
    return name;
  }

  runtime(name: RuntimeName, offset = -1): Identifier {
    this.imports.add(name);
    return this.located(b.id(name), offset);
  }

  /** Calls a function of the runtime. */
  call(name: RuntimeName, ...operands: (b.JsElement | undefined)[]): b.JsExpression {
    return b.call(this.runtime(name), ...operands);
  }

  /** Says how statements share lines, if the code is to be read. */
  laidOut(statements: b.JsStatement[], role: Layout["role"]): b.JsStatement[] {
    if (this.comments) for (const statement of statements) (statement as Layout).role ??= role;
    return statements;
  }

  withRemarks(statement: b.JsStatement, remarks: string[]): b.JsStatement {
    if (remarks.length > 0) (statement as Layout).remarks = [...remarks, ...((statement as Layout).remarks ?? [])];
    return statement;
  }

  /** The comments of the current function, up to those on the line where an offset is. */
  remarksUpTo(offset: number): string[] {
    const { comments, reached } = this;
    if (!comments || offset < reached) return [];
    this.reached = comments.endOfLine(offset);
    return comments.between(reached, this.reached);
  }

  /** An operator's `OperandNotes`. For a reader, those that are more than a variable's name get a name of their own. */
  operandNotes(notes: string): b.JsExpression {
    if (!this.comments || /^\$\w+$/.test(notes)) return b.literal(notes);
    if (!this.notes.has(notes)) {
      const words = notes.match(/[A-Za-z]\w*(?![\w:])/g)?.slice(0, 2) ?? [];
      const stem = [...(notes[0] === "=" ? ["into"] : ["of"]), ...(words.length > 0 ? words : ["operands"])];
      const name = stem.map((word, index) => (index > 0 ? word[0].toUpperCase() + word.slice(1) : word)).join("");
      this.notes.set(notes, this.names.takeUnused(name));
    }
    return b.id(this.notes.get(notes) as string);
  }
}
