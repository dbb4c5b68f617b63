import { moduleFile } from "../../program/module-files.ts";
import { requireFile } from "../../program/require.ts";
import { callList } from "../../symbols/calls.ts";
import { findMethod } from "../../symbols/inheritance.ts";
import type { Stash } from "../../symbols/stash.ts";
import { ArrayValue } from "../../values/array.ts";
import type { Code } from "../../values/code.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { temporary } from "../../values/lifetime.ts";
import { Referent } from "../../values/referent.ts";
import { Scalar, ScalarReference, temporaryCell } from "../../values/scalar.ts";
import type { Value } from "../../values/value.ts";

// Perl's image format 2.11. An image is a header and one item. Each item starts with a byte for its kind, and takes the
// next number from 0, by which a later item can repeat it.

export const MAJOR = 2;
export const MINOR = 11;
export const FILE_MAGIC = "pst0";
/** What follows the version in a native image: the byte order, and the sizes of int, long, a pointer and a float. */
export const NATIVE_LAYOUT = "\x0812345678\x04\x08\x08\x08";

// biome-ignore format: a table
export const KIND = {
  repeat: 0, longString: 1, array: 2, hash: 3, reference: 4, undefined: 5, integer: 6, float: 7, byte: 8,
  networkInteger: 9, string: 10, tiedArray: 11, tiedHash: 12, tiedScalar: 13, theUndefined: 14, theTrue: 15,
  theFalse: 16, blessed: 17, blessedAgain: 18, hooked: 19, overloaded: 20, utf8: 23, longUtf8: 24, flaggedHash: 25,
  code: 26, weak: 27, weakOverloaded: 28, version: 29, longVersion: 30, undefinedElement: 31, regex: 32, last: 33,
  true: 35, false: 36,
} as const;

/** The flags of a hooked object. The low two bits say whether it is a scalar, an array or a hash. */
export const HOOK = { longClass: 4, longText: 8, longList: 16, classIndex: 32, itemFollows: 64, hasList: 128 } as const;
/** The flags of a key in a flagged hash. */
export const KEY = { utf8: 1, wasUtf8: 2, locked: 4, placeholder: 16 } as const;
export const BLESS_OK = 2;
export const TIE_OK = 4;

/** What an item stands for. */
export type Thing = Scalar | Referent;

export function thingOf(reference: Referent): Thing {
  return reference instanceof ScalarReference && reference.type !== "REGEXP" ? reference.target : reference;
}

export function referenceTo(thing: Thing): Referent {
  return thing instanceof Scalar ? thing.reference() : thing;
}

export function stashOf(thing: Thing): Stash | undefined {
  return (thing instanceof Scalar ? thing.notes?.reference : thing)?.stash as Stash | undefined;
}

export function shapeOf(thing: Thing): number {
  return thing instanceof HashValue ? 2 : thing instanceof ArrayValue ? 1 : 0;
}

export function emptyThing(shape: number): Thing {
  return shape === 0 ? temporaryCell() : temporary(shape === 1 ? new ArrayValue() : new HashValue());
}

/** What `STORABLE_freeze` makes of an object: a string, and references to store with it. Nothing, to store it plainly. */
export function freezeHook(
  thing: Thing,
  stash: Stash,
  cloning: boolean,
): [text: string, extras: Referent[]] | undefined {
  const hook = findMethod(stash, "STORABLE_freeze");
  const parts = hook ? callList(hook, [referenceTo(thing), cloning]) : [];
  if (parts.length === 0) return undefined;
  if (parts.length > 1 && findMethod(stash, "STORABLE_attach"))
    fail(`Freeze cannot return references if ${stash.name} class is using STORABLE_attach`);
  const extras = parts
    .slice(1)
    .map((extra: Value, index) =>
      extra instanceof Referent
        ? temporary(extra)
        : fail(`Item #${index + 1} returned by STORABLE_freeze for ${stash.name} is not a reference`),
    );
  return [toCharacters(parts[0] ?? ""), extras];
}

/** The method that restores a hooked object. Its class is loaded if it has none. */
export function thawHook(stash: Stash): { attach?: Code; thaw?: Code } {
  const find = () => ({ attach: findMethod(stash, "STORABLE_attach"), thaw: findMethod(stash, "STORABLE_thaw") });
  if (!find().attach && !find().thaw) requireFile(moduleFile(stash.name));
  const hooks = find();
  if (hooks.attach || hooks.thaw) return hooks;
  fail(`No STORABLE_thaw defined for objects of class ${stash.name} (even after a "require ${stash.name};")`);
}
