import { declareExports, subNames } from "../../native/exporting.ts";
import { combiningClass } from "../../native/unicode/combining-classes.ts";
import { defineNatives, type Native } from "../../symbols/subs.ts";
import { characterFor } from "../../values/code-points.ts";
import { isTrue, toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import type { Scalar } from "../../values/scalar.ts";
import { utf8 } from "../../values/text.ts";
import type { Value } from "../../values/value.ts";

function decompose(text: string, form = "NFD"): string {
  return Array.from(text, (character) => character.normalize(form)).join("");
}

function reorder(text: string): string {
  const byClass = (left: string, right: string): number => combiningClass(left) - combiningClass(right);
  const pieces: string[][] = [[]];
  for (const character of text) {
    if (combiningClass(character) === 0) pieces.push([character], []);
    else pieces[pieces.length - 1].push(character);
  }
  return pieces.flatMap((marks) => marks.sort(byClass)).join("");
}

function composite(first: string, second: string): string | undefined {
  const composed = (first + second).normalize();
  const isPair = Array.from(composed).length === 1 && composed.normalize("NFD") === decompose(first + second);
  return isPair ? composed : undefined;
}

/** Unless `contiguous`, a mark may join its base across marks of lower classes. */
function compose(text: string, contiguous: boolean): string {
  let done = "";
  let base = "";
  let marks = "";
  let lastClass = 0;
  for (const character of text) {
    const ownClass = combiningClass(character);
    const isBlocked = base === "" || (marks !== "" && (contiguous || lastClass >= ownClass));
    const joined = isBlocked ? undefined : composite(base, character);
    if (joined) base = joined;
    else if (ownClass === 0) [done, base, marks] = [done + base + marks, character, ""];
    else [marks, lastClass] = [marks + character, ownClass];
  }
  return done + base + marks;
}

const FORMS: Record<string, (text: string) => string> = {
  NFC: (text) => text.normalize("NFC"),
  NFD: (text) => text.normalize("NFD"),
  NFKC: (text) => text.normalize("NFKC"),
  NFKD: (text) => text.normalize("NFKD"),
  FCD: (text) => (decompose(text) === text.normalize("NFD") ? text : text.normalize("NFD")),
  FCC: (text) => compose(text.normalize("NFD"), true),
};

function formNamed(value: Value, caller: string): string {
  const name = toCharacters(value);
  const form = /^K?[CD]$/.test(name) ? `NF${name}` : name;
  return Object.hasOwn(FORMS, form) ? form : fail(`Unicode::Normalize::${caller}: invalid form name: ${name}`);
}

let seconds: Set<string> | undefined;

/** Whether a character can compose with one before it. */
function isSecond(character: string): boolean {
  if (!seconds) {
    seconds = new Set();
    for (let code = 0xc0; code < 0x20000; code++) {
      const whole = String.fromCodePoint(code);
      const parts = Array.from(whole.normalize("NFD"));
      if (parts.length > 1 && whole.normalize() === whole) seconds.add(parts[parts.length - 1]);
    }
  }
  return seconds.has(character);
}

/** Unicode's quick check: undefined is its MAYBE. */
function check(form: string, text: string): Value {
  if (!form.endsWith("C")) return FORMS[form](text) === text;
  const characters = Array.from(text);
  if (reorder(text) !== text || characters.some((character) => FORMS[form](character) !== character)) return false;
  return characters.some(isSecond) ? undefined : true;
}

function splitOnLastStarter(text: string): [string, string] {
  const characters = Array.from(text);
  const start = Math.max(
    characters.findLastIndex((character) => combiningClass(character) === 0),
    0,
  );
  return [characters.slice(0, start).join(""), characters.slice(start).join("")];
}

function ofCharacter(property: (character: string) => Value): Native {
  return ([code]) => property(characterFor(toInteger(code)));
}

function changedBy(form: string): Native {
  return ofCharacter((character) => character.normalize(form) !== character);
}

function decomposition(form: string): Native {
  return ofCharacter((character) =>
    character.normalize(form) === character ? undefined : utf8(character.normalize(form)),
  );
}

/** Why a character is never composed: it stands for one other, it starts with a mark, or Unicode lists it. */
function excludedAs(reason: "singleton" | "mark" | "listed"): Native {
  return ofCharacter((character) => {
    const composed = Array.from(character.normalize());
    if (composed[0] === character) return false;
    return reason === (composed.length === 1 ? "singleton" : combiningClass(composed[0]) ? "mark" : "listed");
  });
}

/** Gives what is settled, and leaves in the cell what the next text may still change. */
function partial(form: string, cell: Scalar): Value {
  const [settled, open] = splitOnLastStarter(FORMS[form](toCharacters(cell.get())));
  cell.set(utf8(open));
  return utf8(settled);
}

export default function load(): void {
  const natives: Record<string, Native> = {
    "normalize($$)": ([form, text]) => utf8(FORMS[formNamed(form, "normalize")](toCharacters(text))),
    "normalize_partial($$)": ([form], _context, args) => partial(formNamed(form, "normalize"), args.cell(1)),
    "check($$)": ([form, text]) => check(formNamed(form, "check"), toCharacters(text)),
    "decompose($;$)": ([text, compatible]) => utf8(decompose(toCharacters(text), isTrue(compatible) ? "NFKD" : "NFD")),
    "reorder($)": ([text]) => utf8(reorder(toCharacters(text))),
    "compose($)": ([text]) => utf8(compose(toCharacters(text), false)),
    "composeContiguous($)": ([text]) => utf8(compose(toCharacters(text), true)),
    splitOnLastStarter: ([text]) => splitOnLastStarter(toCharacters(text)).map(utf8),
    "getCanon($)": decomposition("NFD"),
    "getCompat($)": decomposition("NFKD"),
    "getComposite($$)": ([first, second]) =>
      composite(characterFor(toInteger(first)), characterFor(toInteger(second)))?.codePointAt(0),
    "getCombinClass($)": ofCharacter(combiningClass),
    "isExclusion($)": excludedAs("listed"),
    "isSingleton($)": excludedAs("singleton"),
    "isNonStDecomp($)": excludedAs("mark"),
    "isComp_Ex($)": changedBy("NFC"),
    "isComp2nd($)": ofCharacter(isSecond),
    "isNFC_MAYBE($)": ofCharacter(isSecond),
    "isNFKC_MAYBE($)": ofCharacter(isSecond),
  };
  for (const [form, normalize] of Object.entries(FORMS)) {
    natives[`${form}($)`] = ([text]) => utf8(normalize(toCharacters(text)));
    natives[`check${form}($)`] = ([text]) => check(form, toCharacters(text));
    if (!form.startsWith("NF")) continue;
    natives[`is${form}_NO($)`] = changedBy(form);
    natives[`${form}_partial($)`] = (_values, _context, args) => partial(form, args.cell(0));
  }
  defineNatives("Unicode::Normalize", natives);
  const all = subNames(natives);
  const always = ["NFC", "NFD", "NFKC", "NFKD"];
  declareExports("Unicode::Normalize", {
    version: "1.31",
    byDefault: always,
    onRequest: all.filter((name) => !always.includes(name)),
    tags: {
      all,
      normalize: [...always, "normalize", "decompose", "reorder", "compose"],
      check: ["check", ...always.map((form) => `check${form}`)],
      fast: ["FCD", "checkFCD", "FCC", "checkFCC", "composeContiguous"],
    },
  });
}
