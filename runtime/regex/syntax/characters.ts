import { characterNamed } from "../../encodings/character-names.ts";
import { characterFor } from "../../values/code-points.ts";
import { fail, program } from "../../values/errors.ts";
import { usePart } from "../../values/optional-parts.ts";
import { libraryProperty } from "../sets/library-properties.ts";
import { NOTHING, posixClass, VERTICAL_SPACE } from "../sets/posix.ts";
import { propertyNamed } from "../sets/properties.ts";
import { type CharacterSet, MAX_CODE, not } from "../sets/set.ts";
import { mayBeUserDefined, userProperty } from "../sets/user-properties.ts";
import type { Scanner } from "./scanner.ts";

// The escapes that mean the same inside and outside brackets. Each reader starts after the escape's letter.

const CONTROLS: Readonly<Record<string, number>> = { a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 };
const CLASS_NAMES: Readonly<Record<string, string>> = { d: "digit", s: "space", w: "word" };

/** What stands before the closing brace of an escape, without the blanks around it. */
export function braced(scanner: Scanner, escapeName: string): string {
  return (scanner.take(/([^}]*)\}/y) ?? scanner.fail(`Missing right brace on \\${escapeName}{}`))[1].trim();
}

/** A code point beyond Unicode becomes its stand-in, as it does in a string. */
function codeFrom(scanner: Scanner, radix: string, digits: string): number {
  const code = BigInt(`${radix}0${digits.replaceAll("_", "")}`);
  if (code <= MAX_CODE) return Number(code);
  if (code >= 2n ** 63n)
    scanner.fail(
      `Use of code point 0x${code.toString(16).toUpperCase()} is not allowed; the permissible max is 0x7FFFFFFFFFFFFFFF (0x7FFFFFFFFFFFFFFF)`,
    );
  scanner.beyondUnicode = true;
  return characterFor(code).codePointAt(0) as number;
}

function bracedNumber(scanner: Scanner, letter: "x" | "o"): number {
  const text = braced(scanner, letter);
  if (text === "" && (letter === "o" || scanner.strict)) scanner.fail(`Empty \\${letter}{}`);
  const [digits] = (letter === "x" ? /^(?:_?[\da-f])*/i : /^(?:_?[0-7])*/).exec(text) as RegExpExecArray;
  if (digits !== text) {
    const problem = `Non-${letter === "x" ? "hex" : "octal"} character`;
    if (scanner.strict) scanner.fail(problem, scanner.index - text.length + digits.length);
    const resolved = `\\${letter}{${digits.padStart(letter === "x" ? 2 : 3, "0")}}`;
    scanner.warn(
      `${problem} '${text[digits.length]}' terminates \\${letter} early.  Resolved as "${resolved}"`,
      "digit",
    );
  }
  return codeFrom(scanner, letter === "x" ? "0x" : "0o", digits);
}

function hexadecimal(scanner: Scanner): number {
  if (scanner.eat("{")) return bracedNumber(scanner, "x");
  const [digits] = scanner.take(/[\da-f]{0,2}/iy) as RegExpExecArray;
  if (scanner.strict && digits.length < 2) scanner.fail("Non-hex character", scanner.index + 1);
  if (scanner.strict && scanner.take(/[\da-f]/iy)) scanner.fail("Use \\x{...} for more than two hex characters");
  const next = scanner.peek();
  if (digits.length < 2 && next)
    scanner.warn(
      `Non-hex character '${next}' terminates \\x early.  Resolved as "\\x${digits.padStart(2, "0")}${next}"`,
      "digit",
    );
  return Number.parseInt(digits || "0", 16);
}

function octal(scanner: Scanner): number {
  scanner.index--;
  const [digits] = scanner.take(scanner.strict ? /[0-7]{1,4}/y : /[0-7]{1,3}/y) as RegExpExecArray;
  if (scanner.strict && digits.length !== 3)
    scanner.fail("Need exactly 3 octal digits", scanner.index + Number(digits.length < 3));
  const next = scanner.peek();
  if (digits.length < 3 && (next === "8" || next === "9")) {
    scanner.index++;
    scanner.warn(
      `Non-octal character '${next}' terminates \\0 early.  Resolved as "\\${digits.padStart(3, "0")}${next}"`,
    );
    scanner.index--;
  }
  return Number.parseInt(digits, 8);
}

function control(scanner: Scanner): number {
  const character = scanner.next();
  if (!/[ -~]/.test(character)) scanner.fail('Character following "\\c" must be printable ASCII');
  if (character === "{") scanner.fail('Use ";" instead of "\\c{"');
  const code = character.toUpperCase().charCodeAt(0) ^ 64;
  const plain = String.fromCharCode(code);
  if (/[ -~]/.test(plain))
    scanner.warn(`"\\c${character}" is more clearly written simply as "${plain.replace(/\W/, "\\$&")}"`, "syntax");
  return code;
}

/** The character that an escape such as `\t` or `\x41` stands for. */
export function escapedCode(scanner: Scanner, letter: string): number | undefined {
  if (letter === "x") return hexadecimal(scanner);
  if (letter === "o") return scanner.eat("{") ? bracedNumber(scanner, "o") : scanner.fail("Missing braces on \\o{}");
  if (letter === "c") return control(scanner);
  return letter >= "0" && letter <= "7" ? octal(scanner) : CONTROLS[letter];
}

/** `\N{...}`, from after its brace. A name can stand for several characters. */
export function namedCodes(scanner: Scanner): number[] {
  const start = scanner.index;
  const name = braced(scanner, "N");
  scanner.requireUnicode();
  // The compiler writes this for a name that stands for no characters.
  if (name === "_") return [];
  if (!name.startsWith("U+")) {
    const text = characterNamed(name) ?? scanner.fail(`Unknown charname '${name}'`, scanner.index - 1);
    return Array.from(text, (character) => character.codePointAt(0) as number);
  }
  const [valid] = /^U\+(?:[\da-f](?:[_.]?[\da-f])*)?/i.exec(name) as RegExpExecArray;
  if (valid !== name || name === "U+")
    scanner.fail("Invalid hexadecimal number in \\N{U+...}", start + valid.length + 1);
  return name
    .slice(2)
    .split(".")
    .map((digits) => codeFrom(scanner, "0x", digits));
}

function propertyName(scanner: Scanner, letter: string): string {
  if (scanner.done) scanner.fail(`Empty \\${letter}`);
  if (scanner.eat("{")) return braced(scanner, letter) || scanner.fail(`Empty \\${letter}{}`, scanner.index - 1);
  const name = scanner.next();
  if (!/[a-z]/i.test(name))
    scanner.fail(`Character following \\${letter} must be '{' or a single-character Unicode property name`);
  return name;
}

function property(scanner: Scanner, letter: string): CharacterSet {
  usePart("unicode-properties");
  const written = propertyName(scanner, letter);
  const name = written.replace(/^\^\s*/, "");
  const { ignoreCase } = scanner.modifiers;
  const { home, first } = scanner.options;
  scanner.requireUnicode();
  const qualified = name.includes("::") ? name : `${home}::${name}`;
  let set =
    (first
      ? userProperty(program.phase === "START" ? name : qualified, home, ignoreCase, (message) => scanner.fail(message))
      : userProperty(qualified, home, ignoreCase, fail)) ??
    propertyNamed(name, ignoreCase) ??
    libraryProperty(name);
  if (mayBeUserDefined(name)) {
    scanner.namesUserProperty = true;
    if (!set && !first) fail(`Unknown user-defined property name \\p{${qualified}}`);
    set ??= NOTHING;
  }
  if (!set && /^[\w:]+::\w+$/.test(name)) scanner.fail(`Illegal user-defined property name "${name}"`);
  if (!set) scanner.fail(`Can't find Unicode property definition "${name}"`);
  return (letter === "P") === (name === written) ? not(set) : set;
}

/** The set that an escape such as `\w` or `\p{L}` stands for. */
export function escapedSet(scanner: Scanner, letter: string): CharacterSet | undefined {
  const lower = letter.toLowerCase();
  if (lower === "p") return property(scanner, letter);
  let set: CharacterSet | undefined;
  if (lower === "h") set = posixClass("blank", "unicode");
  else if (lower === "v") set = VERTICAL_SPACE;
  else if (CLASS_NAMES[lower] && letter < "\x80") set = posixClass(CLASS_NAMES[lower], scanner.rules());
  return set && letter !== lower ? not(set) : set;
}
