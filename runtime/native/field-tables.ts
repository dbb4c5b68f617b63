import { arrayAt } from "../symbols/dereference.ts";
import { findGlob, glob } from "../symbols/stash.ts";
import type { ArrayValue } from "../values/array.ts";
import { toInteger } from "../values/convert.ts";
import type { HashValue } from "../values/hash.ts";
import { hooks } from "../values/hooks.ts";
import { usePart } from "../values/optional-parts.ts";
import { textFrom } from "../values/text.ts";

// What `fields` declares and `base` passes on: `%FIELDS` numbers a class's fields from 1.

export const FIELD_FLAGS = { PUBLIC: 1, PRIVATE: 2, INHERITED: 4, PROTECTED: 8 } as const;

/** The flags of a class's fields, by number. Item 0 is the number of its first own field. */
export function fieldFlags(home: string): ArrayValue {
  const flags = arrayAt(glob("fields::attr").hash, textFrom(home));
  if (flags.size() === 0) flags.push(1);
  return flags;
}

export function fieldsOf(home: string): HashValue {
  return glob(`${home}::FIELDS`).hash;
}

export function hasFields(home: string): boolean {
  return findGlob(`${home}::FIELDS`)?.slots.hash !== undefined;
}

/** Private fields keep their numbers in the heir, but lose their names. */
export function inheritFields(heir: string, parent: string): void {
  usePart("fields");
  const [own, inherited] = [fieldFlags(heir), fieldFlags(parent)];
  if (fieldsOf(heir).size() > 0) {
    hooks.warn?.(
      `${heir} is inheriting from ${parent} but already has its own fields!\nThis will cause problems.\nBe sure you use base BEFORE declaring fields.\n\n`,
    );
  }
  const flagsAt = (number: number): number => toInteger(inherited.get(number) ?? 0);
  for (let number = 1; number < inherited.size(); number++) own.set(number, flagsAt(number) | FIELD_FLAGS.INHERITED);
  own.set(0, inherited.size());
  for (const name of fieldsOf(parent).keys()) {
    const number = toInteger(fieldsOf(parent).get(name));
    if (!(flagsAt(number) & FIELD_FLAGS.PRIVATE)) fieldsOf(heir).set(name, number);
  }
}
