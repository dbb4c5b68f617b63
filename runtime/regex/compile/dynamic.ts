import type { Code } from "../../values/code.ts";
import { toText } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { hooks } from "../../values/hooks.ts";
import { Referent } from "../../values/referent.ts";
import { charactersOf, joinTexts } from "../../values/text.ts";
import type { Text, Value } from "../../values/value.ts";
import { regexIn, regexText } from "../quoted.ts";
import { type CodeBlock, Pattern, Regex } from "../regex.ts";
import { splitAt, splitWords } from "../split.ts";
import { compileRegex } from "./compile.ts";

const OPERATION = "regexp compilation";

/** A code block that was written in the pattern, and so compiled with the program. */
export class PatternCode {
  constructor(
    readonly text: Text,
    readonly code: Code,
  ) {}
}

type Piece = Text | Regex | PatternCode;

export function patternCode(text: Text, code: Code): PatternCode {
  return new PatternCode(text, code);
}

/** A pattern with nothing interpolated, compiled when the program runs. */
export function literalPattern(source: Text, flags: string): Pattern {
  return new Pattern(compileRegex(source, flags), flags);
}

/** An interpolated value as the pattern or the text that it stands for. */
function resolve(value: Value): Regex | Text {
  if (typeof value !== "object") return toText(value, OPERATION);
  if (value instanceof Referent && value.stash !== undefined && hooks.overloading) {
    const quoted = hooks.overloading.convert(value, "qr");
    if (quoted !== null) return regexIn(quoted) ?? fail("Overloaded qr did not return a REGEXP");
    const converted = regexIn(value) ? null : value.converted('""');
    if (converted !== null) return resolve(converted);
  }
  return regexIn(value) ?? toText(value, OPERATION);
}

/** A pattern with interpolated parts. It is compiled again only when they change. */
export class DynamicPattern {
  private last: Pattern | undefined = undefined;

  private lastParts: Piece[] = [];

  constructor(private readonly flags: string) {}

  compile(parts: (Value | PatternCode)[]): Pattern {
    if (this.last !== undefined && this.flags.includes("o")) return this.last;
    const pieces = parts.map((part) => (part instanceof PatternCode ? part : resolve(part)));
    if (
      this.last !== undefined &&
      pieces.length === this.lastParts.length &&
      pieces.every((piece, index) => piece === this.lastParts[index])
    )
      return this.last;
    const [first] = pieces;
    this.last =
      pieces.length === 1 && first instanceof Regex
        ? new Pattern(first, this.flags, false)
        : new Pattern(this.assemble(pieces), this.flags);
    this.lastParts = pieces;
    return this.last;
  }

  private assemble(pieces: Piece[]): Regex {
    let source: Text = "";
    const blocks = new Map<number, CodeBlock>();
    for (const piece of pieces) {
      const offset = charactersOf(source).length;
      if (piece instanceof PatternCode) {
        blocks.set(offset, { length: charactersOf(piece.text).length, code: piece.code });
        source = joinTexts(source, piece.text);
      } else if (piece instanceof Regex) {
        const text = regexText(piece);
        const inside = offset + charactersOf(text).indexOf(":") + 1;
        for (const [start, block] of piece.blocks) blocks.set(inside + start, block);
        source = joinTexts(source, text);
      } else source = joinTexts(source, piece);
    }
    return compileRegex(source, this.flags, blocks);
  }
}

export function dynamicPattern(flags: string): DynamicPattern {
  return new DynamicPattern(flags);
}

/** `split`, for a separator that may be a computed string. A single space means `splitWords`. */
export function split(separator: Pattern | Value, subject: Value, limit: Value = 0): Value[] {
  if (separator instanceof Pattern) return splitAt(separator, subject, limit);
  const resolved = resolve(separator);
  if (resolved instanceof Regex) return splitAt(new Pattern(resolved, ""), subject, limit);
  return charactersOf(resolved) === " "
    ? splitWords(subject, limit)
    : splitAt(literalPattern(resolved, ""), subject, limit);
}
