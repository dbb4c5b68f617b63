import { glob } from "../../symbols/stash.ts";
import { toCharacters, toFloat } from "../../values/convert.ts";
import { memoized } from "../../values/memo.ts";
import { Referent } from "../../values/referent.ts";
import { Scalar, valueIn } from "../../values/scalar.ts";
import { charactersOf, joinTexts, textLike, Utf8String } from "../../values/text.ts";
import type { Item, Text } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { Directive } from "../sprintf/directives.ts";
import { formatFloat } from "../sprintf/numbers.ts";
import { operandText } from "../strings/operands.ts";
import { type Field, type PictureLine, parsePicture } from "./picture.ts";

type FieldOf<Kind> = Extract<Field, { kind: Kind }>;

const SPACE = /[\t-\r ]/;
const CONTROL = /[\0-\x1f\x7f]/g;

/** `$^A` */
export function accumulator(): Scalar {
  return glob("main::\x01").scalar;
}

/** How many characters of a text go into a `^` field, which breaks at the characters of `$:`. */
function breakPoint(characters: readonly string[], width: number, breakers: string): number {
  let point: number | undefined;
  for (let index = 0; index < characters.length; index++) {
    const character = characters[index];
    if (character === "\n" || character === "\r") return index;
    if (SPACE.test(character) && breakers.includes(" ")) point = index;
    // A hyphen just past the end still goes into the field, which overflows.
    if (!SPACE.test(character) && breakers.includes(character)) point = index + 1;
    if (index === width) return point ?? width;
  }
  return characters.length;
}

function withEllipsis(field: string): string {
  let end = field.length - 3;
  if (field.endsWith("   ")) end = field.trimEnd().length;
  else if (/[>;:,.!?]/.test(field[end - 1] ?? "")) end--;
  return `${field.slice(0, end)}...${field.slice(end + 3)}`;
}

/** Fills the fields of one picture from its arguments. */
class Filler {
  flagged = false;
  /** Whether a field of the current line has shown anything. */
  filled = false;
  private used = 0;

  constructor(private readonly items: readonly Item[]) {}

  line({ parts, endsLine }: PictureLine): string {
    this.filled = false;
    let line = "";
    for (const part of parts) line += typeof part === "string" ? part : this.field(part);
    return endsLine ? `${line.replace(/(?<! ) +$/, "")}\n` : line;
  }

  private field(field: Field): string {
    if (this.used >= this.items.length) warnIf("syntax", "Not enough format arguments");
    const item = this.used < this.items.length ? this.items[this.used++] : "";
    if (field.kind === "number") return this.number(field, item);
    const value = valueIn(item);
    const text = operandText(value, "formline");
    this.flagged ||= typeof text !== "string";
    const [shown, rest] =
      field.kind === "text" ? this.text(field, charactersOf(text)) : this.lines(field, charactersOf(text));
    if (field.consumes && item instanceof Scalar && value !== undefined && (text !== "" || value instanceof Referent)) {
      item.set(textLike(text, rest));
    }
    return shown;
  }

  private number({ consumes, width, places, zeros }: FieldOf<"number">, item: Item): string {
    const value = valueIn(item);
    if (consumes && value === undefined) return " ".repeat(width);
    this.filled = true;
    const style = { conversion: "f", width, precision: places ?? 0, alternate: places !== undefined, zeros };
    const digits = formatFloat(toFloat(value, "formline"), Object.assign(new Directive(""), style));
    return digits.length > width ? "#".repeat(width) : digits;
  }

  private lines({ consumes }: FieldOf<"lines">, text: string): [shown: string, rest: string] {
    this.filled ||= text !== "";
    const end = consumes ? text.indexOf("\n") : text.endsWith("\n") ? text.length - 1 : -1;
    return end < 0 ? [text, ""] : [text.slice(0, end), text.slice(end + 1)];
  }

  private text({ consumes, width, alignment, ellipsis }: FieldOf<"text">, text: string): [shown: string, rest: string] {
    const breakers = toCharacters(glob("main:::").scalar.get() ?? " \n-");
    const characters = Array.from(text.slice(0, 2 * width + 4));
    const count = breakPoint(characters, width, consumes ? breakers : "");
    const taken = characters.slice(0, count).join("");
    this.filled ||= (consumes ? /[^\0- \x7f]/ : /[^\0-\x1f\x7f]/).test(taken);
    const rest = text.slice(taken.length).replace(breakers.includes(" ") ? /^[\t-\r ]+/ : /^\r?\n?/, "");
    // Perl leaves a breaking character such as the hyphen out of its count, and so pads one column more.
    const breaksAfter = consumes && count < characters.length && !SPACE.test(characters[count]);
    const gap = Math.max(width - count + (breaksAfter && breakers.includes(characters[count - 1]) ? 1 : 0), 0);
    const indent = alignment === ">" ? gap : alignment === "|" ? gap >> 1 : 0;
    const shown = " ".repeat(indent) + taken.replace(CONTROL, " ") + " ".repeat(gap - indent);
    return [ellipsis && rest !== "" ? withEllipsis(shown) : shown, rest];
  }
}

const pictureFor = /* @__PURE__ */ memoized(parsePicture);

/** A line with `~~` evaluates the arguments again each time, so they come as a function. The first is the picture. */
export function formline(evaluate: () => Item[]): boolean {
  for (let again = true; again; ) {
    const [picture, ...items] = evaluate();
    const text: Text = operandText(valueIn(picture), "formline");
    const filler = new Filler(items);
    let output = "";
    again = false;
    for (const line of pictureFor(charactersOf(text))) {
      const written = filler.line(line);
      if (filler.filled || !line.optional) output += written;
      again = line.repeats && filler.filled;
      if (again) break;
    }
    const lines = filler.flagged ? new Utf8String(output) : textLike(text, output);
    accumulator().set(joinTexts(operandText(accumulator().get() ?? ""), lines));
  }
  return true;
}
