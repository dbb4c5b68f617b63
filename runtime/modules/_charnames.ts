import { unicodeAliases, unicodeBaseName } from "unicode-name";
import { shortLocation } from "../program/backtrace.ts";
import { compiling } from "../program/compiling.ts";
import { callScalar } from "../symbols/calls.ts";
import { defineNatives } from "../symbols/subs.ts";
import { Code } from "../values/code.ts";
import { characterFor } from "../values/code-points.ts";
import { toCharacters } from "../values/convert.ts";
import { fail, raise } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { type Pragmas, site } from "../values/site.ts";
import { textFrom } from "../values/text.ts";
import type { Value } from "../values/value.ts";

/** Planes 4 to 13 and the private ones have no names, and ideographs are named by rule. */
const NAMED_RANGES = [
  [0, 0x33ff],
  [0x4dc0, 0x4dff],
  [0xa000, 0xd7ff],
  [0xf900, 0x1ffff],
  [0xe0000, 0xe01ef],
];

/** Perl's older names for four controls. */
const LEGACY_NAMES = {
  "LINE FEED (LF)": "\n",
  "FORM FEED (FF)": "\f",
  "CARRIAGE RETURN (CR)": "\r",
  "NEXT LINE (NEL)": "\x85",
};

function* everyName(): Generator<[name: string, character: string]> {
  yield* Object.entries(LEGACY_NAMES);
  for (const [first, last] of NAMED_RANGES) {
    for (let code = first; code <= last; code++) {
      const aliases = Object.values(unicodeAliases(code) ?? {}).flat();
      for (const name of [unicodeBaseName(code), ...aliases]) if (name) yield [name, String.fromCodePoint(code)];
    }
  }
}

/** What Unicode's loose matching keeps of a name. */
function loosened(name: string): string {
  const capitals = name.toUpperCase().replaceAll("_", " ");
  return (/JUNGSEONG *O-E *$/.test(capitals) ? capitals : capitals.replace(/(?<=\S)-(?=\S)/g, "")).replace(/\s/g, "");
}

/** The names are indexed only as far as a search has had to go. */
function nameIndex(key: (name: string) => string): (name: string) => string | undefined {
  const known = new Map<string, string>();
  const unread = everyName();
  return (name) => {
    const sought = key(name);
    const numbered = Number.parseInt(/IDEOGRAPH-?([\dA-F]{4,5})$/.exec(sought)?.[1] ?? "0", 16);
    if (numbered && key(unicodeBaseName(numbered) ?? "") === sought) return String.fromCodePoint(numbered);
    while (!known.has(sought)) {
      const { value, done } = unread.next();
      if (done) break;
      known.set(key(value[0]), value[1]);
    }
    return known.get(sought);
  };
}

/** Reading the names takes longer than most runs. */
function remembered(kind: string, find: (name: string) => string | undefined): typeof find {
  return (name) => (hooks.remember ? hooks.remember(`${kind} ${name}`, () => find(name)) : find(name));
}

const exactly = remembered("name", nameIndex(String));
const loosely = remembered("loose name", nameIndex(loosened));

/** `greek:Sigma`: the letter is a capital if its name has one. */
function letterOf(script: string, letter: string): string | undefined {
  const [prefix, name] = [script.trim().toUpperCase(), letter.trim().toUpperCase()];
  const size = /[A-Z]/.test(letter) ? "CAPITAL" : "SMALL";
  return exactly(`${prefix} ${size} LETTER ${name}`) ?? exactly(`${prefix} LETTER ${name}`);
}

/** `use charnames` keeps its options in `%^H`, and each custom alias under a key of its own. */
export const OPTIONS_KEY = "charnames_options";
export const ALIAS_PREFIX = "charnames_alias ";

/** A name for a sub in `$^H{charnames}`, which perl asks in place of its own tables. */
function translated(name: string, translator: Code): string | undefined {
  const marked = (problem: string, end: number): never =>
    fail(`${problem}; marked by <-- HERE in \\N{${name.slice(0, end)}<-- HERE ${name.slice(end)}}`);
  const valid = /^(?:\p{XIDS}[\p{XIDC} ()-]*)?/u.exec(name)?.[0].length ?? 0;
  if (valid < name.length) marked("Invalid character in \\N{...}", valid + 1);
  if (name.includes("  "))
    marked("charnames alias definitions may not contain a sequence of multiple spaces", name.indexOf("  ") + 2);
  const text = callScalar(translator, [textFrom(name)]);
  return text === undefined ? undefined : toCharacters(text);
}

export function lookUpName(name: string, { hintHash }: Pragmas): string | undefined {
  const translator = hintHash?.get("charnames");
  if (translator instanceof Code) return translated(name, translator);
  const options = toCharacters(hintHash?.get(OPTIONS_KEY) ?? ":full :short").split(" ");
  const alias = hintHash?.get(ALIAS_PREFIX + name);
  if (alias !== undefined) {
    const target = toCharacters(alias);
    const [, hexadecimal] = /^(?:U\+|0x)([\da-f]+)$/i.exec(target) ?? [];
    if (hexadecimal) return characterFor(Number.parseInt(hexadecimal, 16));
    return /^\d+$/.test(target) ? characterFor(Number(target)) : exactly(target);
  }
  const [script, letter] = name.split(":");
  if (letter !== undefined) return options.includes(":short") ? letterOf(script, letter) : undefined;
  let found = options.includes(":loose") ? loosely(name) : options.includes(":full") ? exactly(name) : undefined;
  for (const option of options) if (/^\w/.test(option)) found ??= letterOf(option, name);
  return found;
}

function blamed(values: Value[]): Value {
  return textFrom(values.map((value) => toCharacters(value)).join("") + shortLocation());
}

export default function load(): void {
  // Perl's own charnames.pm calls these without parentheses, so it parses only if they are declared.
  defineNatives("_charnames", {
    carp: (values) => hooks.warn?.(blamed(values)),
    croak: (values) => raise(blamed(values)),
  });
  hooks.characterNamed = (name) => lookUpName(name, compiling.depth < 0 ? site.pragmas : compiling.pragmas);
}
