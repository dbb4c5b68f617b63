import { setHint } from "../program/compiling.ts";
import { findGlob } from "../symbols/stash.ts";
import { defineNatives, type Native } from "../symbols/subs.ts";
import { toCharacters, toNumber, toText } from "../values/convert.ts";
import { unboxed, VersionString } from "../values/dual.ts";
import { fail } from "../values/errors.ts";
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
  };
}

/** The import is lexical: the parser finds `builtin/name` in `%^H`. */
function importLexically(names: Value[]): void {
  for (const name of names.map((value) => toCharacters(value))) {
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
