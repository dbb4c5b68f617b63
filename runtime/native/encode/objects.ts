import { resolveAlias } from "../../encodings/aliases.ts";
import type { Encoding } from "../../encodings/encoding.ts";
import { encodingNames, findEncoding } from "../../encodings/registry.ts";
import { blessInto } from "../../ops/objects.ts";
import { callScalar } from "../../symbols/calls.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { findGlob, glob, stashNamed } from "../../symbols/stash.ts";
import { toCharacters } from "../../values/convert.ts";
import { anonymousHash, HashValue } from "../../values/hash.ts";
import { isBlessed, type Referent } from "../../values/referent.ts";
import type { Value } from "../../values/value.ts";
import { wordsOf } from "../pragma.ts";
import { mailEncodings } from "./mail.ts";

// Encodings as Perl sees them: objects in %Encode::Encoding, found by name or through aliases.

const builtIn = new WeakMap<Referent, Encoding>();

/** Our encoding behind an object, unless it is of a program's own class. One that Perl code made goes by its name. */
export function encodingBehind(object: Value): Encoding | undefined {
  if (!isBlessed(object)) return undefined;
  const known = builtIn.get(object);
  if (known || !(object instanceof HashValue && CLASSES.includes(object.stash.name))) return known;
  return findEncoding(toCharacters(object.get("Name") ?? ""));
}

function definedEncodings(): HashValue {
  return glob("Encode::Encoding").hash;
}

export const CLASSES = ["Encode::XS", "Encode::utf8", "Encode::Unicode", "Encode::MIME::Header"];

function objectFor(encoding: Encoding): Value {
  const { name } = encoding;
  const known = definedEncodings().get(name);
  if (known !== undefined) return known;
  const kind = CLASSES[/^utf/.test(name) ? 1 : /^U/.test(name) ? 2 : /^MIME/.test(name) ? 3 : 0];
  const object = blessInto(anonymousHash(["Name", name]), stashNamed(kind));
  if (name === "utf-8-strict") object.set("strict_utf8", 1);
  builtIn.set(object, encoding);
  return definedEncodings().set(name, object);
}

/** What the aliases of Encode::Alias, if a program has loaded it, make of a name. */
function aliasTarget(name: string): Value {
  const resolve = findGlob("Encode::Alias::_target")?.slots.code;
  return resolve && callScalar(resolve, [name]);
}

export function findEncodingObject(value: Value): Value {
  if (value === undefined || isBlessed(value)) return value;
  const name = toCharacters(value).replace(/\s+/g, "");
  const defined = definedEncodings().get(name) ?? definedEncodings().get(name.toLowerCase());
  if (defined !== undefined) return defined;
  const target = aliasTarget(name);
  if (target !== undefined) return findEncodingObject(target);
  const plain = resolveAlias(name);
  const encoding = findEncoding(name) ?? mailEncodings().find((mail) => mail.name.toLowerCase() === plain);
  return encoding && objectFor(encoding);
}

export function nameOf(object: Value): Value {
  return encodingBehind(object)?.name ?? scalarMethod("name", object);
}

/** Without `all`, the encodings that Encode starts with and those that have been used. */
export function listEncodings(all: boolean): string[] {
  const ours = all ? [...encodingNames(), ...mailEncodings().map(({ name }) => name)] : encodingNames().slice(0, 4);
  const names = new Set([...ours, ...wordsOf(definedEncodings().keys())]);
  names.delete("Guess");
  return [...names].sort((left, right) => (left.toLowerCase() < right.toLowerCase() ? -1 : 1));
}

export function defineEncoding([object, ...names]: Value[]): Value {
  for (const name of names) {
    definedEncodings().set(name, object);
    definedEncodings().set(toCharacters(name).toLowerCase(), object);
  }
  return object;
}
