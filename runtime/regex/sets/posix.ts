import { between, bytesOf, type CharacterSet, intersection, not, ranges, union } from "./set.ts";

const LETTERS = "\xaa\xaa\xb5\xb5\xba\xba\xc0\xd6\xd8\xf6\xf8\xff";
const VISIBLE = "\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}";

/** Each class: its ASCII members, its others below 256, and the whole of it under Unicode rules. */
const CLASSES: Readonly<Record<string, readonly [string, string, string]>> = {
  alpha: ["AZaz", LETTERS, "\\p{Alpha}"],
  alnum: ["09AZaz", LETTERS, "\\p{Alpha}\\d"],
  ascii: ["\0\x7f", "", "\\p{ASCII}"],
  blank: ["\t\t  ", "\xa0\xa0", "\\t\\p{Zs}"],
  cntrl: ["\0\x1f\x7f\x7f", "\x80\x9f", "\\p{Cc}"],
  digit: ["09", "", "\\d"],
  graph: ["!~", "\xa1\xff", VISIBLE],
  lower: ["az", "\xaa\xaa\xb5\xb5\xba\xba\xdf\xf6\xf8\xff", "\\p{Lower}"],
  print: [" ~", "\xa0\xff", `${VISIBLE}\\p{Zs}`],
  punct: ["!/:@[`{~", "\xa1\xa1\xa7\xa7\xab\xab\xb6\xb7\xbb\xbb\xbf\xbf", "\\p{P}$+<=>^`|~"],
  space: ["\t\r  ", "\x85\x85\xa0\xa0", "\\s"],
  upper: ["AZ", "\xc0\xd6\xd8\xde", "\\p{Upper}"],
  word: ["09AZ__az", LETTERS, "\\w"],
  xdigit: ["09AFaf", "", "\\p{Hex}"],
};

const made = new Map<string, CharacterSet>();

/** Those of the C `locale` are ASCII's for the characters that fit in a byte, and Unicode's for the others. */
export type Rules = "ascii" | "unicode" | "locale";

/** The class `[:name:]`, if there is one. */
export function posixClass(name: string, rules: Rules, ignoreCase = false): CharacterSet | undefined {
  const unicode = rules === "unicode";
  if (rules === "locale") {
    const whole = posixClass(name, "unicode", ignoreCase);
    return whole && intersection([whole, not(between("\x80\xff"))]);
  }
  if (ignoreCase && (name === "upper" || name === "lower"))
    return unicode ? { kind: "host", source: "\\p{Cased}" } : posixClass("alpha", "ascii");
  const key = unicode ? `+${name}` : name;
  if (!made.has(key) && Object.hasOwn(CLASSES, name)) {
    const [ascii, latin1, whole] = CLASSES[name];
    const bytes = bytesOf(between(ascii + latin1));
    made.set(key, unicode ? { kind: "host", source: whole, bytes } : between(ascii));
  }
  return made.get(key);
}

export const NEWLINE: CharacterSet = /* @__PURE__ */ ranges([10, 10]);
export const NOT_NEWLINE: CharacterSet = /* @__PURE__ */ not(NEWLINE);
export const NOTHING: CharacterSet = /* @__PURE__ */ union([]);
export const ANYTHING: CharacterSet = /* @__PURE__ */ not(NOTHING);
export const VERTICAL_SPACE: CharacterSet = /* @__PURE__ */ between("\n\r\x85\x85\u2028\u2029");
