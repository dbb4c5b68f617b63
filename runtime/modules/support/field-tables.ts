import { findGlob, glob } from "../../symbols/stash.ts";
import { toInteger } from "../../values/convert.ts";
import type { HashValue } from "../../values/hash.ts";
import { hooks } from "../../values/hooks.ts";

// What `fields` declares and `base` passes on: `%FIELDS` numbers a class's fields from 1.

export const PUBLIC = 1;
export const PRIVATE = 2;
export const INHERITED = 4;
export const PROTECTED = 8;

const attributes = new Map<string, number[]>();

/** The attributes of a class's fields, by number. Item 0 is the number of its first own field. */
export function fieldAttributes(home: string): number[] {
  const list = attributes.get(home) ?? [1];
  attributes.set(home, list);
  return list;
}

export function fieldsOf(home: string): HashValue {
  return glob(`${home}::FIELDS`).hash;
}

export function hasInheritableFields(home: string): boolean {
  return attributes.get(home)?.some((flags, number) => number > 0 && !(flags & PRIVATE)) ?? false;
}

/** Private fields keep their numbers in the heir, but lose their names. */
export function inheritFields(heir: string, parent: string): void {
  const [own, inherited] = [fieldAttributes(heir), fieldAttributes(parent)];
  if (findGlob(`${heir}::FIELDS`)?.slots.hash?.size()) {
    hooks.warn?.(
      `${heir} is inheriting from ${parent} but already has its own fields!\nThis will cause problems.\nBe sure you use base BEFORE declaring fields.\n\n`,
    );
  }
  for (let number = 1; number < inherited.length; number++) own[number] = inherited[number] | INHERITED;
  own[0] = inherited.length;
  for (const name of fieldsOf(parent).keys()) {
    const number = toInteger(fieldsOf(parent).get(name));
    if (!(inherited[number] & PRIVATE)) fieldsOf(heir).set(name, number);
  }
}
