import { isAscii } from "../../encodings/utf8.ts";
import { codePointIn } from "../../values/code-points.ts";
import { toCharacters, toText } from "../../values/convert.ts";
import { NumifiedString, VersionString } from "../../values/dual.ts";
import { charactersOf, isWide, textFrom, textLike } from "../../values/text.ts";
import type { Text, Value } from "../../values/value.ts";

/** The settings that decide how a string is written. Perl's two implementations differ, and `useperl` picks one. */
export interface QuotingStyle {
  useqq: boolean;
  useperl: boolean;
  quotekeys: boolean;
}

const CONTROLS: Record<string, string> = {
  "\x07": "a",
  "\b": "b",
  "\t": "t",
  "\n": "n",
  "\f": "f",
  "\r": "r",
  "\x1b": "e",
};
/** Integers that read back the same on any perl. */
const SAFE_INTEGER = /^(?:0|-?[1-9]\d{0,8})$/;

export function singleQuoted(characters: string): string {
  return `'${characters.replace(/[\\']/g, "\\$&")}'`;
}

function hexEscaped(characters: string): string {
  return characters.replace(/[^\0-\x7f]/gu, (character) => `\\x{${codePointIn(character).toString(16)}}`);
}

/** With `visibly`, control characters are escaped too. */
export function doubleQuoted(text: Text, visibly = true): string {
  const quoted = charactersOf(text).replace(/[\\"$@]/g, "\\$&");
  const narrow = typeof text === "string" ? quoted : hexEscaped(quoted);
  if (!visibly) return `"${narrow}"`;
  const visible = narrow.replace(/[^ -~](?=(\d?))/g, (character, digit: string) => {
    const octal = character.charCodeAt(0).toString(8);
    return `\\${CONTROLS[character] ?? octal.padStart(digit ? 3 : 1, "0")}`;
  });
  return `"${visible}"`;
}

function quoted(text: Text, style: QuotingStyle): string {
  const characters = charactersOf(text);
  if (style.useqq || (style.useperl && isWide(characters))) return doubleQuoted(text);
  const needsHex = !style.useperl && typeof text !== "string" && !isAscii(characters);
  return needsHex ? doubleQuoted(text, false) : singleQuoted(characters);
}

export function scalarLiteral(value: Value, style: QuotingStyle): string {
  if (value === undefined) return "undef";
  if (value instanceof VersionString) return value.spelling;
  const text = toText(value);
  const characters = charactersOf(text);
  const isInteger =
    typeof value === "bigint" ||
    value === true ||
    (/^-?\d+$/.test(characters) &&
      (typeof value === "number" || (value instanceof NumifiedString && `${value.number}` === characters)));
  if (isInteger && !style.useperl) return characters.length > 10 ? `'${characters}'` : characters;
  return (style.useperl || style.useqq) && SAFE_INTEGER.test(characters) ? characters : quoted(text, style);
}

export function keyLiteral(key: Value, style: QuotingStyle): string {
  const name = toCharacters(key);
  if (!style.quotekeys && (/^[A-Za-z_]\w*$/.test(name) || SAFE_INTEGER.test(name))) return name;
  return quoted(toText(key), style);
}

/** What follows the `*` of a glob. */
export function globName(fullName: string, style: QuotingStyle): string {
  const name = fullName.replace(/^main(?=::)/, "");
  if (/^(?:::)?[A-Za-z_]\w*(?:::\w+)*(?:::)?$/.test(name) && !name.endsWith("::")) return name;
  const text = textFrom(name === "::" ? "" : name);
  return `{${style.useqq || typeof text !== "string" ? doubleQuoted(text) : singleQuoted(text)}}`;
}

/** A `$` that would interpolate is written as an expression that gives one. */
export function regexLiteral(source: Text, modifiers: string, style: QuotingStyle): string {
  const body = charactersOf(source).replace(/\\.|\/|\$(?![)|]|$)/gs, (piece) => {
    if (piece.length > 1) return piece;
    return piece === "/" ? "\\/" : "${\\q($)}";
  });
  const text = textLike(source, body);
  return `qr/${typeof text === "string" || style.useperl ? body : hexEscaped(body)}/${modifiers}`;
}
