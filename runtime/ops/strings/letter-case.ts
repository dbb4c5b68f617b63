import { isAscii } from "../../encodings/utf8.ts";
import { codePointsOf, LAST_UNICODE } from "../../values/code-points.ts";
import { hooks } from "../../values/hooks.ts";
import { HINT_BYTES, HINT_LOCALE, HINT_UNICODE_STRINGS, hasHint } from "../../values/site.ts";
import { charactersOf, textFrom, Utf8String } from "../../values/text.ts";
import type { Text, Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { operandText } from "./operands.ts";

declare module "../../values/hooks.ts" {
  interface Hooks {
    /** The rules under `use locale`, which that pragma brings. */
    changeCaseInLocale?: (characters: string, mapping: Mapping) => string;
  }
}

type Mapping = (characters: string) => string;

/** JavaScript has a rule for a final sigma, and Perl has not. */
function lowerCase(characters: string): string {
  return characters.replaceAll("\u03a3", "\u03c3").toLowerCase();
}

/** An iota subscript becomes a letter, so it moves behind the marks that follow it. */
function upperCase(characters: string): string {
  return characters.replace(/\u0345(\p{M}+)/gu, "$1\u0345").toUpperCase();
}

/** Of one character. It differs from upper case in digraphs, ligatures, Georgian, and Greek with an iota subscript. */
function titleCase(character: string): string {
  const code = character.charCodeAt(0);
  const upper = character.toUpperCase();
  if (code >= 0x1c4 && code <= 0x1cc) return String.fromCharCode(code - ((code - 0x1c4) % 3) + 1);
  if (code >= 0x1f1 && code <= 0x1f3) return "\u01f2";
  if (code >= 0x10d0 && code <= 0x10ff) return character;
  if (code > 0xd7ff && code < 0xe000) return upper;
  if (upper.length === 1 || code === 0x149) return upper;
  if (!upper.endsWith("\u0399")) return upper[0] + upper.slice(1).toLowerCase();
  const subscripted = `${upper.slice(0, -1)}\u0345`;
  const composed = subscripted.normalize();
  return composed.length === 1 ? composed : subscripted;
}

/** Folding is lower case after upper case, but the dotless i stays and Cherokee folds to its capitals. */
function foldCase(characters: string): string {
  return characters
    .replace(/[^\u0131]+/g, (run) => lowerCase(run.toLowerCase().toUpperCase()))
    .replace(/[\u13f8-\u13fd\uab70-\uabbf]+/g, (run) => run.toUpperCase());
}

function warnOfNonCharacters(characters: string, operation: string): void {
  for (const code of codePointsOf(characters)) {
    const [start, digits] = [`Operation "${operation}" returns its argument for`, code.toString(16).toUpperCase()];
    if (code > LAST_UNICODE) warnIf("non_unicode", `${start} non-Unicode code point 0x${digits}`, true);
    else if (code >= 0xd800 && code <= 0xdfff) warnIf("surrogate", `${start} UTF-16 surrogate U+${digits}`, true);
  }
}

/** Without the UTF8 flag or `unicode_strings`, only ASCII letters have a case. */
function mapCase(text: Text, mapping: Mapping, operation: string): Text {
  if (typeof text !== "string" && /[\ud800-\udfff]/.test(text.characters))
    warnOfNonCharacters(text.characters, operation);
  if (hooks.changeCaseInLocale && hasHint(HINT_LOCALE) && !hasHint(HINT_BYTES)) {
    const mapped = hooks.changeCaseInLocale(charactersOf(text), mapping);
    return typeof text === "string" ? textFrom(mapped) : new Utf8String(mapped);
  }
  if (typeof text !== "string") return new Utf8String(mapping(text.characters));
  if (hasHint(HINT_UNICODE_STRINGS) && !hasHint(HINT_BYTES)) return textFrom(mapping(text));
  return text.replace(/[\0-\x7f]+/g, mapping);
}

function mapFirst(text: Text, mapping: Mapping, operation: string): Text {
  const characters = typeof text === "string" ? text : text.characters;
  const [first = ""] = characters;
  const mapped = mapCase(typeof text === "string" ? first : new Utf8String(first), first ? mapping : String, operation);
  const rest = characters.slice(first.length);
  return typeof mapped === "string" ? mapped + rest : new Utf8String(mapped.characters + rest);
}

function isPlainAscii(value: Value): value is string {
  if (typeof value !== "string") return false;
  if (value.length > 16) return isAscii(value);
  for (let index = 0; index < value.length; index++) if (value.charCodeAt(index) > 127) return false;
  return true;
}

export function lc(value: Value): Text {
  return isPlainAscii(value) ? value.toLowerCase() : mapCase(operandText(value, "lc"), lowerCase, "lc");
}

export function uc(value: Value): Text {
  return isPlainAscii(value) ? value.toUpperCase() : mapCase(operandText(value, "uc"), upperCase, "uc");
}

export function fc(value: Value): Text {
  return isPlainAscii(value) ? value.toLowerCase() : mapCase(operandText(value, "fc"), foldCase, "fc");
}

/** `first` is the code of `A` or `a`. Undefined unless the value is bytes that start with ASCII. */
function withFirstFlipped(value: Value, first: number): string | undefined {
  if (typeof value !== "string" || value === "") return undefined;
  const code = value.charCodeAt(0);
  if (code >= 128) return undefined;
  return code >= first && code < first + 26 ? String.fromCharCode(code ^ 32) + value.slice(1) : value;
}

export function lcfirst(value: Value): Text {
  return withFirstFlipped(value, 65) ?? mapFirst(operandText(value, "lcfirst"), lowerCase, "lcfirst");
}

export function ucfirst(value: Value): Text {
  return withFirstFlipped(value, 97) ?? mapFirst(operandText(value, "ucfirst"), titleCase, "ucfirst");
}
