import { bytesOfText } from "../host/index.ts";
import { unpack } from "../ops/pack/unpack.ts";
import { sortWith } from "../ops/sort.ts";
import { isBuffer, type TextBuffer } from "../ops/strings/buffer.ts";
import { ord } from "../ops/strings/characters.ts";
import { endingLength } from "../ops/strings/chop.ts";
import { substr } from "../ops/strings/substr.ts";
import { invoke } from "../symbols/calls.ts";
import type { Glob } from "../symbols/glob.ts";
import { findMethod } from "../symbols/inheritance.ts";
import { callMethod } from "../symbols/methods.ts";
import { inputRecordSeparator } from "../symbols/separators.ts";
import { stashNamed } from "../symbols/stash.ts";
import { toText } from "../values/convert.ts";
import type { Container } from "../values/elements.ts";
import { valueIn, valuesIn } from "../values/scalar.ts";
import { site } from "../values/site.ts";
import { charactersOf, textLike } from "../values/text.ts";
import { type Context, type Item, LIST, type Numeric, type Result, type Value } from "../values/value.ts";

// What format 1 called in place of a pair of operations.

/** `$invocant->SUPER::name(...)`, where `method` is `SUPER::name`. */
export function callSuper(method: string, items: Item[], context: Context): Result {
  const code = valueIn(items[0]) === undefined ? undefined : findMethod(stashNamed(site.pragmas.package), method);
  return code?.body ? invoke(code, items, context) : callMethod(method, items, context);
}

/** `sort` with a block that assigns to `$a` or `$b`. */
export function sortAliases(items: Item[], a: Glob, b: Glob, comparator: () => Value): Value[] {
  return valuesIn(sortWith(items as Value[], a, b, comparator));
}

/** Reads an element, which comes to exist if it does not. */
export function vivifyAt(container: Container, key: Value): Value {
  return container.get(key) ?? (container.magical ? undefined : container.cell(key).get());
}

/** `unpack "C*"` for a loop to step through, in an eighth of the room that a list takes. */
export function unpackBytes(subject: Value): ArrayLike<Value> {
  return typeof subject === "string" && subject.length > 256
    ? bytesOfText(subject)
    : (unpack(LIST, "C*", subject) as Value[]);
}

/** `ord substr` of one character. */
export function ordAt(subject: Value | TextBuffer, offset: Value): Numeric {
  if (typeof offset === "number" && offset >= 0) {
    if (typeof subject === "string" && offset < subject.length) return subject.charCodeAt(offset);
    if (isBuffer(subject) && !subject.flagged && offset < subject.length) return subject.unitAt(offset | 0);
  }
  return ord(substr(subject, offset, 1));
}

/** What `chomp` leaves of a value. */
export function chomped(value: Value): Value {
  const text = toText(value, "scalar chomp");
  const characters = charactersOf(text);
  const count = endingLength(characters, inputRecordSeparator.get());
  return count === 0 ? value : textLike(text, characters.slice(0, -count));
}
