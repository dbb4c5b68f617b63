import { FIELD_FLAGS, fieldFlags, fieldsOf, hasFields } from "../native/field-tables.ts";
import { setVersion, wordsOf } from "../native/pragma.ts";
import { blessInto } from "../ops/objects.ts";
import { ancestorsOf } from "../symbols/inheritance.ts";
import { type Stash, stashNamed } from "../symbols/stash.ts";
import { defineConstants, defineNatives } from "../symbols/subs.ts";
import { toCharacters, toInteger } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { anonymousHash } from "../values/hash.ts";
import { isBlessed } from "../values/referent.ts";
import { hiddenKeys, setReadOnly } from "../values/restricted.ts";
import { site } from "../values/site.ts";
import { textFrom } from "../values/text.ts";
import type { Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";

function declare(home: string, names: string[]): void {
  if (names.length === 0) return;
  const [numbers, flags] = [fieldsOf(home), fieldFlags(home)];
  for (const [index, name] of names.entries()) {
    if (names.indexOf(name) < index) fail(`Field name '${name}' already in use`);
    const known = toInteger(numbers.get(name) ?? 0);
    if (known >= toInteger(flags.get(0))) continue;
    if (known > 0) warnIf("all", `Hides field '${name}' in base class`);
    numbers.set(textFrom(name), flags.push(FIELD_FLAGS[name[0] === "_" ? "PRIVATE" : "PUBLIC"]) - 1);
  }
}

/** An object has room for the private fields of its ancestors too. */
function newObject(kind: Value): Value {
  const stash = isBlessed(kind) ? (kind.stash as Stash) : stashNamed(toCharacters(kind));
  const object = blessInto(anonymousHash([]), stash);
  for (const home of ancestorsOf(stash).filter(hasFields))
    for (const name of wordsOf(fieldsOf(home).keys())) hiddenKeys(object).add(name);
  setReadOnly(object, true);
  return object;
}

export default function load(): void {
  setVersion("fields", "2.24");
  defineConstants("fields", FIELD_FLAGS);
  defineNatives("fields", {
    import: ([, ...names]) => declare(site.pragmas.package, wordsOf(names)),
    new: ([kind]) => newObject(kind),
    phash: () => fail("Pseudo-hashes have been removed from Perl"),
  });
}
