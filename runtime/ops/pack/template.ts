import { fail } from "../../values/errors.ts";
import { memoized } from "../../values/memo.ts";
import { warnIf } from "../../values/warnings.ts";
import { type NumberFormat, numberFormat } from "./numbers.ts";

/** The count written `*`. */
export const ALL = -1;

/** One letter or group of a template, with its modifiers and count. */
export interface Field {
  readonly letter: string;
  /** `!` */
  readonly native: boolean;
  /** Undefined if none is written. */
  readonly count: number | undefined;
  /** A slash follows: it holds the count of the next field. */
  readonly isLength: boolean;
  readonly number: NumberFormat | undefined;
  readonly group: readonly Field[] | undefined;
}

export interface Template {
  readonly fields: readonly Field[];
  /** It starts with `U`, and so works on UTF-8 from the start. */
  readonly startsInUtf8: boolean;
  /** It has `U0` somewhere. */
  readonly switchesToUtf8: boolean;
  readonly warnings: readonly string[];
}

const TAKES_NATIVE = "sSiIlLxXnNvV@.";
const TAKES_ORDER = "sSiIlLqQjJfFdDpP(";
const OTHER_LETTERS = "aAZbBhHUWwuxX@.%pP(/";
const DEEPEST = 100;

class TemplateParser {
  readonly warnings: string[] = [];
  private offset = 0;

  constructor(
    private readonly text: string,
    private readonly operation: string,
  ) {}

  /** The fields from here to `end`. `order` is the byte order that a group imposes. */
  fields(end: number, order: string, depth: number): Field[] {
    if (depth > DEEPEST) this.fail("Too deeply nested ()-groups");
    const fields: Field[] = [];
    for (this.skipBlanks(end); this.offset < end; this.skipBlanks(end)) {
      if (this.text[this.offset] !== ",") fields.push(this.field(end, order, depth));
      else {
        const warning = `Invalid type ',' in ${this.operation}`;
        if (!this.warnings.includes(warning)) this.warnings.push(warning);
        this.offset++;
      }
    }
    return fields;
  }

  private fail(message: string): never {
    fail(`${message} in ${this.operation}`);
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    const taken = pattern.exec(this.text)?.[0] ?? "";
    this.offset += taken.length;
    return taken;
  }

  private skipBlanks(end: number): void {
    if (this.offset < end) this.take(/(?:[\t-\r ]|#[^\n]*)*/y);
  }

  /** Goes past the bracket that closes the one just read, and gives its offset. */
  private skipGroup(closer: string): number {
    for (this.take(/#[^\n]*/y); this.offset < this.text.length; this.take(/#[^\n]*/y)) {
      const character = this.text[this.offset++];
      if (character === closer) return this.offset - 1;
      if (character === "(" || character === "[") this.skipGroup(character === "(" ? ")" : "]");
      else if (character === ")" || character === "]") fail("Mismatched brackets in template");
    }
    fail(`No group ending character '${closer}' found in template`);
  }

  private inner(start: number, end: number, order: string, depth: number): Field[] {
    const { offset } = this;
    this.offset = start;
    const fields = this.fields(end, order, depth + 1);
    this.offset = offset;
    return fields;
  }

  private field(end: number, groupOrder: string, depth: number): Field {
    const letter = this.text[this.offset++];
    const start = this.offset;
    if (letter === "(" && /[\d*[]/.test(this.text[start] ?? "")) this.fail("()-group starts with a count");
    const close = letter === "(" ? this.skipGroup(")") : undefined;
    const modifiers = this.modifiers(letter, groupOrder);
    const order = /[<>]/.exec(modifiers)?.[0] ?? groupOrder;
    const native = modifiers.includes("!");
    const number = numberFormat(letter, native, order === ">");
    if (!number && !OTHER_LETTERS.includes(letter)) this.fail(`Invalid type '${letter}'`);
    const count = this.count(depth);
    const group = close === undefined ? undefined : this.inner(start, close, order, depth);
    this.skipBlanks(end);
    const isLength = this.take(/\//y) !== "";
    if (isLength && this.take(/[\d*[]/y)) this.fail("'/' does not take a repeat count");
    return { letter, native, count, isLength, number, group };
  }

  private modifiers(letter: string, groupOrder: string): string {
    let seen = "";
    for (const modifier of this.take(/[!<>]*/y)) {
      const allowed = modifier === "!" ? TAKES_NATIVE : TAKES_ORDER;
      if (!allowed.includes(letter)) this.fail(`'${modifier}' allowed only after types ${allowed}`);
      if (seen.includes(modifier)) {
        this.warnings.push(`Duplicate modifier '${modifier}' after '${letter}' in ${this.operation}`);
      }
      seen += modifier;
      if (seen.includes("<") && seen.includes(">")) this.fail(`Can't use both '<' and '>' after type '${letter}'`);
    }
    const order = /[<>]/.exec(seen)?.[0];
    if (order && groupOrder && order !== groupOrder)
      this.fail(`Can't use '${order}' in a group with different byte-order`);
    return seen;
  }

  private count(depth: number): number | undefined {
    let digits = this.take(/\d+|\*|\[/y);
    if (digits === "") return undefined;
    if (digits === "*") return ALL;
    if (digits === "[") {
      const start = this.offset;
      const close = this.skipGroup("]");
      digits = this.text.slice(start, close);
      if (!/^\d/.test(digits)) return this.measure(this.inner(start, close, "", depth));
      if (/\D/.test(digits)) this.fail("Malformed integer in []");
    }
    return Number(digits) >= 2 ** 63 ? fail("pack/unpack repeat count overflow") : Number(digits);
  }

  /** The bytes that these fields take, for a count such as `x[N2]`. */
  private measure(fields: readonly Field[]): number {
    let total = 0;
    for (const { letter, native, count = 1, number, group } of fields) {
      if (count === ALL) this.fail("Within []-length '*' not allowed");
      if ("@./Uu".includes(letter)) this.fail(`Within []-length '${letter}' not allowed`);
      if (letter === "X") total -= native ? total % (count || 1) : count;
      else if (letter === "x" && native) total += (count - (total % (count || 1))) % (count || 1);
      else if (letter === "b" || letter === "B") total += Math.ceil(count / 8);
      else if (letter === "h" || letter === "H") total += Math.ceil(count / 2);
      else if (letter === "P") total += 8;
      else if (letter !== "%")
        total += count * (group ? this.measure(group) : letter === "p" ? 8 : (number?.size ?? 1));
      if (total < 0) this.fail("'X' outside of string");
    }
    return total;
  }
}

function parseTemplate(text: string, operation: string): Template {
  const parser = new TemplateParser(text, operation);
  const fields = parser.fields(text.length, "", 0);
  const switchesToUtf8 = text.replace(/#.*/g, "").includes("U0");
  return { fields, startsInUtf8: fields[0]?.letter === "U", switchesToUtf8, warnings: parser.warnings };
}

/** Gives the parsed templates of one operator. */
export function templatesOf(operation: "pack" | "unpack"): (text: string) => Template {
  const cached = memoized(parseTemplate);
  return (text) => {
    const template = cached(text, operation);
    for (const warning of template.warnings) warnIf("unpack", warning);
    return template;
  };
}
