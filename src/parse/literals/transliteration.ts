import { codePointIn } from "../../../runtime/values/code-points.ts";
import type { Expression } from "../../ast/index.ts";
import { topic } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { fail, queueInQuote, warn } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { upperHex } from "../text/characters.ts";
import { type Quoted, readDelimited, readSecondPart } from "../text/delimiters.ts";
import { readEscape } from "./escapes.ts";

type Range = [number, number];

export function parseTransliteration(parser: Parser, start: number): Expression {
  parser.noteLine();
  const first = readDelimited(parser, false, errors.unterminatedPart("Transliteration", "pattern"));
  const second = readSecondPart(parser, first, errors.unterminatedPart("Transliteration", "replacement"));
  const flags = parser.match(/[cdsr]*/y)?.[0] ?? "";
  parser.at += flags.length;
  const search = readRanges(parser, first);
  const replacement = readRanges(parser, second);
  const excess = flags.includes("c") ? -1 : size(replacement) - size(search);
  if (excess > 0) warn(parser, warnings.longReplacement);
  else if (excess === 0 && flags.includes("d") && replacement.length > 0) warn(parser, warnings.uselessDelete);
  return { kind: "Transliteration", start, subject: topic(start), search, replacement, flags };
}

function size(ranges: Range[]): number {
  return ranges.reduce((sum, [low, high]) => sum + high - low + 1, 0);
}

/** Between single quotes, only a doubled backslash is an escape, and a hyphen is no range. */
function readRanges(parser: Parser, quoted: Quoted): Range[] {
  if (quoted.opener === "'") {
    return Array.from(quoted.text.replaceAll("\\\\", "\\"), (character): Range => {
      const code = character.codePointAt(0) ?? 0;
      return [code, code];
    });
  }
  return parser.within(quoted, "string", () => {
    const ranges: Range[] = [];
    const seesRange = (): boolean => parser.look() === "-" && parser.look(1) !== "";
    while (parser.look() !== "") {
      const low = readCodePoint(parser);
      let high = low;
      if (seesRange()) {
        parser.at++;
        high = readCodePoint(parser);
        if (high < low) fail(parser, errors.invalidRange(showRange(low, high)));
        if (seesRange()) fail(parser, errors.ambiguousRange);
      }
      ranges.push([low, high]);
    }
    return ranges;
  });
}

function readCodePoint(parser: Parser): number {
  if (parser.look() === "\\") {
    const { at } = parser;
    const { text } = readEscape(parser);
    if ([...text].length > 1) queueInQuote(parser, errors.namedSequence(parser.text.slice(at, parser.at)));
    return Number(codePointIn(text));
  }
  const code = parser.text.codePointAt(parser.at) ?? 0;
  parser.at += code > 0xffff ? 2 : 1;
  return code;
}

function showRange(low: number, high: number): string {
  if (high >= 32 && low < 127) return `${String.fromCharCode(low)}-${String.fromCharCode(high)}`;
  return [low, high].map((code) => `\\x{${upperHex(code, 4)}}`).join("-");
}
