/** Backslash escapes in strings and in `tr`. */

import { characterFor } from "../../../runtime/values/code-points.ts";
import type { Parser } from "../parser.ts";
import { fail, queueInQuote, warn } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { isDigit, isLetter, upperHex } from "../text/characters.ts";

export interface Escaped {
  text: string;
  /** The escape gives its string the UTF8 flag. */
  utf8: boolean;
}

const SIMPLE: Record<string, string> = { n: "\n", t: "\t", r: "\r", f: "\f", b: "\b", a: "\x07", e: "\x1b" };
const NOTHING: Escaped = { text: "", utf8: false };

/** Reads the escape whose backslash is at the position. */
export function readEscape(parser: Parser): Escaped {
  const letter = parser.look(1);
  const code = parser.code(1);
  if (letter >= "0" && letter <= "7") {
    parser.at++;
    return readDigits(parser, /[0-7]{1,3}/y, 8);
  }
  parser.at += 1 + letter.length;
  switch (letter) {
    case "":
      return { text: "\\", utf8: false };
    case "x":
      return parser.look() === "{" ? readBracedNumber(parser, "x") : readDigits(parser, /[\da-fA-F]{0,2}/y, 16);
    case "o":
      return readBracedNumber(parser, "o");
    case "N":
      return readNamedCharacter(parser);
    case "c":
      return readControl(parser);
  }
  const simple = SIMPLE[letter];
  if (!simple && (isLetter(code) || isDigit(code))) warn(parser, warnings.unrecognizedEscape(letter));
  return { text: simple ?? letter, utf8: parser.source.characters && code > 127 };
}

function character(parser: Parser, digits: string, radix: 8 | 16): Escaped {
  const code = BigInt(`${radix === 8 ? "0o" : "0x"}0${digits.replaceAll("_", "")}`);
  if (code >= 2n ** 63n) fail(parser, errors.codePointTooLarge(upperHex(code)));
  return { text: characterFor(code), utf8: code > 0xff };
}

function readDigits(parser: Parser, pattern: RegExp, radix: 8 | 16): Escaped {
  const digits = parser.match(pattern)?.[0] ?? "";
  parser.at += digits.length;
  const next = parser.look();
  if (radix === 16 && digits.length < 2 && next !== "") {
    warn(parser, warnings.earlyEnd("hex", next, "x", `\\x${digits.padStart(2, "0")}${next}`));
  } else if (radix === 8 && digits.length < 3 && (next === "8" || next === "9")) {
    warn(parser, warnings.earlyEnd("octal", next, "0", `\\${digits.padStart(3, "0")}" followed by "${next}`));
  }
  return character(parser, digits, radix);
}

/** What is in the braces of `\x{...}`, `\o{...}` or `\N{...}`, without the blanks around it. */
function readBraces(parser: Parser, letter: string): string | undefined {
  const braces = parser.match(/\{[ \t]*([^}]*?)[ \t]*\}/y);
  if (braces) parser.at += braces[0].length;
  else queueInQuote(parser, parser.look() === "{" ? errors.missingRightBrace(letter) : errors.missingBraces(letter));
  return braces?.[1];
}

function readBracedNumber(parser: Parser, letter: "x" | "o"): Escaped {
  const inside = readBraces(parser, letter);
  if (inside === undefined) return NOTHING;
  if (inside === "" && letter === "o") queueInQuote(parser, errors.emptyOctal);
  const digits = (letter === "x" ? /^(?:_?[\da-fA-F])*/ : /^(?:_?[0-7])*/).exec(inside)?.[0] ?? "";
  if (digits.length < inside.length) {
    const resolved = `\\${letter}{${digits.padStart(letter === "x" ? 2 : 3, "0")}}`;
    warn(parser, warnings.earlyEnd(letter === "x" ? "hex" : "octal", inside[digits.length], letter, resolved));
  }
  return character(parser, digits, letter === "x" ? 16 : 8);
}

/** Reads the braces of `\N{name}` or `\N{U+hex}`. */
export function readNamedCharacter(parser: Parser): Escaped {
  const name = readBraces(parser, "N");
  if (name === undefined) return NOTHING;
  if (/^U\+[\da-fA-F](?:_?[\da-fA-F])*$/.test(name)) {
    return { text: character(parser, name.slice(2), 16).text, utf8: true };
  }
  const text = name.startsWith("U+") ? undefined : parser.compileTime.characterNamed(name);
  if (text !== undefined) return { text, utf8: true };
  queueInQuote(parser, name.startsWith("U+") ? errors.invalidCodePoint : errors.unknownCharacterName(name));
  return NOTHING;
}

function readControl(parser: Parser): Escaped {
  const name = parser.look();
  parser.at += name.length;
  if (name === "") queueInQuote(parser, errors.missingControlName);
  else if (name < " " || name > "~") queueInQuote(parser, errors.unprintableControlName);
  else if (name === "{") queueInQuote(parser, errors.controlBrace);
  const text = String.fromCharCode(name.toUpperCase().charCodeAt(0) ^ 64);
  if (text >= " " && text <= "~" && name !== "" && name !== "{") {
    warn(parser, warnings.clearerControl(name, /\w/.test(text) ? text : `\\${text}`));
  }
  return { text, utf8: false };
}
