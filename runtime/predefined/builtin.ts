import { compiling, setHint } from "../program/compiling.ts";
import { moduleFile } from "../program/module-files.ts";
import { isLaterVersion, STABLE_BUILTINS } from "../program/perl-version.ts";
import { requireFile } from "../program/require.ts";
import { assignGlob } from "../symbols/glob-assignment.ts";
import { findGlob, glob } from "../symbols/stash.ts";
import { defineNatives, type Native } from "../symbols/subs.ts";
import { toCharacters, toNumber, toText } from "../values/convert.ts";
import { unboxed, VersionString } from "../values/dual.ts";
import { fail } from "../values/errors.ts";
import { Referent } from "../values/referent.ts";
import { ScalarReference } from "../values/scalar.ts";
import { charactersOf, textLike, Utf8String } from "../values/text.ts";
import { LIST, SCALAR, type Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import { REFERENCE_FUNCTIONS } from "./references.ts";

/** Perl takes U+0085 and U+00A0 for space even in a string of bytes. */
const SPACE = /[\t-\r \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/;

function trim(value: Value): Value {
  const text = toText(value);
  const characters = charactersOf(text);
  const isSpace = (index: number): boolean => SPACE.test(characters[index]);
  let [start, end] = [0, characters.length];
  while (start < end && isSpace(start)) start++;
  while (start < end && isSpace(end - 1)) end--;
  return textLike(text, characters.slice(start, end));
}

function rounding(name: "ceil" | "floor"): Native {
  return ([value]) => Math[name](Number(toNumber(value, name)));
}

function unaryFunctions(): Record<string, Native> {
  const { isWeak, ...references } = REFERENCE_FUNCTIONS;
  return {
    ...references,
    is_weak: isWeak,
    is_bool: ([value]) => typeof value === "boolean",
    created_as_string: ([value]) =>
      typeof value === "string" || value instanceof Utf8String || value instanceof VersionString,
    created_as_number: ([value]) => typeof unboxed(value) === "number" || typeof value === "bigint",
    ceil: rounding("ceil"),
    floor: rounding("floor"),
    trim: ([value]) => trim(value),
    stringify: ([value]) => toText(value),
    is_tainted: () => false,
    load_module([name]) {
      if (name === undefined) fail("Usage: builtin::load_module(defined string)");
      requireFile(moduleFile(toCharacters(name)));
      return name;
    },
  };
}

function namesFor(word: string): readonly string[] {
  if (word[0] !== ":") return [word];
  const minor = Number(/^:5\.(\d+)(\.\d+)?$/.exec(word)?.[1] ?? fail(`Invalid version bundle "${word}"`));
  if (minor < 39 || !isLaterVersion(minor)) fail(`Builtin version bundle "${word}" is not supported by Perl 5.44.0`);
  return STABLE_BUILTINS;
}

const TYPES: Record<string, string> = { "&": "CODE", $: "SCALAR", "@": "ARRAY", "%": "HASH" };
/** How many lexical exports each package has had in each file. */
const exportCounts = new Map<string, number>();

/** Each export gets a package variable, whose name is the same whenever the file is loaded, and `%^H` leads there. */
function exportLexically(pairs: Value[]): void {
  if (compiling.depth < 0) fail("export_lexically can only be called at compile time");
  if (pairs.length % 2) fail("Odd number of elements in export_lexically");
  const { package: home, file } = compiling.pragmas;
  const place = `builtin::lexical::${home}::${file.replace(/.*\/|\(eval.*/, "").replace(/\W/g, "_")}`;
  for (let index = 0; index < pairs.length; index += 2) {
    const [, sigil = "&", name] = /^([&$@%])?(.*)$/s.exec(toCharacters(pairs[index])) as RegExpExecArray;
    const referent = pairs[index + 1];
    if (!(referent instanceof Referent)) fail("Second argument to export_lexically() must be a reference");
    if (sigil === "$" ? !(referent instanceof ScalarReference) : referent.type !== TYPES[sigil])
      fail(`Expected ${TYPES[sigil]} reference in export_lexically()`);
    const count = (exportCounts.get(place) ?? 0) + 1;
    exportCounts.set(place, count);
    assignGlob(glob(`${place}_${count}::${name}`), referent);
    setHint(`builtin/${sigil === "&" ? "" : sigil}${name}`, `${place}_${count}`);
  }
}

/** The import is lexical: the parser finds `builtin/name` in `%^H`. */
function importLexically(words: Value[]): void {
  for (const name of words.flatMap((word) => namesFor(toCharacters(word)))) {
    if (name === "import" || !findGlob(`builtin::${name}`)?.slots.code)
      fail(`'${name}' is not recognised as a builtin function`);
    setHint(`builtin/${name}`, 1);
  }
}

export function builtinPackage(): void {
  if (findGlob("builtin::import")?.slots.code) return;
  for (const [name, native] of Object.entries(unaryFunctions())) {
    const checked: Native = (values, context, args) =>
      values.length === 1 ? native(values, context, args) : fail(`Usage: builtin::${name}(arg)`);
    defineNatives("builtin", { [`${name}($)`]: checked });
  }
  defineNatives("builtin", {
    "true()": () => true,
    "false()": () => false,
    "inf()": () => Infinity,
    "nan()": () => NaN,
    export_lexically: (pairs) => exportLexically(pairs),
    "indexed(@)"(values, context) {
      if (context === LIST) return values.flatMap((value, index) => [index, value]);
      if (context === SCALAR)
        warnIf("scalar", "Useless use of builtin::indexed in scalar context; use 2 * scalar(@_) instead");
      else warnIf("void", "Useless use of builtin::indexed in void context");
      return values.length * 2;
    },
    import: ([, ...names]) => importLexically(names),
  });
}
