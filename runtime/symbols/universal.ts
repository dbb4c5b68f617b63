import { isTrue, toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { keep } from "../values/lifetime.ts";
import { Referent } from "../values/referent.ts";
import { valueIn } from "../values/scalar.ts";
import type { Item, Result, Value } from "../values/value.ts";
import { Glob, GlobValue } from "./glob.ts";
import { inherits, isKindOf } from "./inheritance.ts";
import { lookUpMethod, scalarMethod } from "./methods.ts";
import { absentStash, findGlob, findStash, qualify, type Stash, stashNamed } from "./stash.ts";
import { defineNatives, withEntries } from "./subs.ts";
import { compareVersions, showVersions, versionParts } from "./versions.ts";

function classOf(invocant: Value): Stash | undefined {
  if (invocant instanceof Referent && invocant.stash) return invocant.stash as Stash;
  const handle = invocant instanceof GlobValue ? invocant.glob : invocant;
  if (handle instanceof Referent) return handle instanceof Glob && handle.slots.io ? stashNamed("IO::File") : undefined;
  const name = toCharacters(invocant ?? "");
  if (name === "") return undefined;
  return findStash(name) ?? (findGlob(qualify(name))?.slots.io ? stashNamed("IO::File") : absentStash(name));
}

function isa(items: Item[]): Result {
  return items.length === 2
    ? isOf(valueIn(items[0]), valueIn(items[1]))
    : fail("Usage: UNIVERSAL::isa(reference, kind)");
}

function isOf(invocant: Value, kind: Value): Result {
  if (invocant === undefined || invocant === "") return undefined;
  const name = toCharacters(kind);
  if (invocant instanceof Referent) return invocant.stash ? isKindOf(invocant, name) : invocant.type === name;
  const stash = classOf(invocant);
  return stash !== undefined && (inherits(stash, name) || inherits(stashNamed("UNIVERSAL"), name));
}

function can(items: Item[]): Result {
  if (items.length !== 2) fail("Usage: UNIVERSAL::can(object-ref, method)");
  const stash = classOf(valueIn(items[0]));
  return stash && lookUpMethod(stash, toCharacters(valueIn(items[1])));
}

function does(values: Value[]): Result {
  if (values.length !== 2) fail("Usage: invocant->DOES(kind)");
  if (values[0] instanceof Referent && !values[0].stash) fail(`Can't call method "DOES" on unblessed reference`);
  return classOf(values[0])?.name === toCharacters(values[1]) || isTrue(scalarMethod("isa", values[0], values[1]));
}

function version(values: Value[]): Result {
  if (values.length === 0) fail("Usage: UNIVERSAL::VERSION(sv, ...)");
  const name = classOf(values[0])?.name ?? fail("Cannot find version of an unblessed reference");
  const found = findGlob(`${name}::VERSION`)?.scalar.get();
  if (values.length > 1) {
    if (!findStash(name)) fail(`${name} defines neither package nor VERSION--version check failed`);
    if (found === undefined) fail(`${name} does not define $${name}::VERSION--version check failed`);
    if (compareVersions(found, values[1]) < 0) {
      const [wanted, actual] = showVersions(values[1], found);
      fail(`${name} version ${wanted} required--this is only version ${actual}`);
    }
  }
  if (found instanceof Referent) versionParts(found);
  return found instanceof Referent ? found.asText() : found;
}

export function defineUniversal(): void {
  defineNatives("UNIVERSAL", { isa, can, DOES: does, VERSION: version });
  withEntries("UNIVERSAL", { isa: (_context, ...items) => isa(items), can: (_context, ...items) => keep(can(items)) });
}
