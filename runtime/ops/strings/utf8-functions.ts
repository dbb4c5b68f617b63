import { decodeUtf8, encodeUtf8, isAscii } from "../../encodings/utf8.ts";
import { findGlob } from "../../symbols/stash.ts";
import { defineInPlace, defineNatives, type InPlace, withEntries } from "../../symbols/subs.ts";
import { isTrue, toCharacters, toInteger, toText } from "../../values/convert.ts";
import { DualValue } from "../../values/dual.ts";
import { fail } from "../../values/errors.ts";
import { MalformedString } from "../../values/malformed-string.ts";
import { Referent } from "../../values/referent.ts";
import { cellFor, READ_ONLY, type Scalar, valueIn, WATCHED } from "../../values/scalar.ts";
import { charactersOf, isWide, Utf8String } from "../../values/text.ts";
import type { Item, Result, Text, Value } from "../../values/value.ts";
import { isBuffer } from "./buffer.ts";

export function hasUtf8Flag(value: Value): boolean {
  return typeof value === "object" && !(value instanceof Referent) && typeof value.asText() !== "string";
}

export function utf8Of(value: Value): string {
  return value instanceof MalformedString ? value.characters : encodeUtf8(toCharacters(value));
}

/** Changes how a string is held but not its characters, so it keeps `pos` and is allowed on a constant. */
function restate(cell: Scalar, value: Value, text: Text): void {
  const restated = value instanceof DualValue ? new DualValue(value.number, text) : text;
  if (cell.magic === undefined || cell.magic === READ_ONLY || cell.notes?.position !== undefined) {
    if (isBuffer(cell.magic)) cell.magic = WATCHED;
    cell.store(restated);
  } else if (!cell.magic.readOnly && !cell.magic.foreign && cell.magic.type !== "LVALUE") cell.set(restated);
}

function upgrade(cell: Scalar, value: Value): Value {
  if (value === undefined && cell.magic !== undefined) return 0;
  const characters = toCharacters(value ?? "");
  const isPattern = typeof value === "object" && value.cellType === "REGEXP";
  if (!hasUtf8Flag(value) && !isPattern) restate(cell, value, new Utf8String(characters));
  return encodeUtf8(characters).length;
}

function downgrade(cell: Scalar, value: Value, mayFail: Value): Value {
  if (!hasUtf8Flag(value)) return true;
  const characters = toCharacters(value);
  if (isWide(characters)) return isTrue(mayFail) ? false : fail("Wide character in subroutine entry");
  restate(cell, value, characters);
  return true;
}

function encode(cell: Scalar, value: Value): Value[] {
  cell.set(utf8Of(value));
  return [];
}

function decode(cell: Scalar, value: Value): Value {
  const bytes = charactersOf(toText(value));
  const characters = isWide(bytes) ? undefined : decodeUtf8(bytes);
  if (characters !== undefined) cell.set(isAscii(characters) ? characters : new Utf8String(characters));
  return characters !== undefined;
}

function checked<T extends Item>(usage: string, native: (items: T[]) => Result): (items: T[]) => Result {
  const most = usage.split(",").length;
  return (items) => (items.length < 1 || items.length > most ? fail(`Usage: utf8::${usage}`) : native(items));
}

function inPlace(usage: string, change: (cell: Scalar, value: Value, option: Value) => Result): InPlace {
  return checked(usage, (items) =>
    change(cellFor(items[0]), valueIn(items[0]), items.length > 1 ? valueIn(items[1]) : undefined),
  );
}

function isFlagged(items: Item[]): boolean {
  return items.length === 1 ? hasUtf8Flag(valueIn(items[0])) : fail("Usage: utf8::is_utf8(sv)");
}

export function defineUtf8(): void {
  if (findGlob("utf8::is_utf8")?.slots.code) return;
  defineNatives("utf8", {
    is_utf8: isFlagged,
    valid: checked("valid(sv)", ([value]) => !(value instanceof MalformedString)),
    native_to_unicode: checked("native_to_unicode(sv)", ([code]) => toInteger(code)),
    unicode_to_native: checked("unicode_to_native(sv)", ([code]) => toInteger(code)),
  });
  withEntries("utf8", { is_utf8: (_context, ...items) => isFlagged(items) });
  defineInPlace("utf8", {
    upgrade: inPlace("upgrade(sv)", upgrade),
    downgrade: inPlace("downgrade(sv, failok=0)", downgrade),
    encode: inPlace("encode(sv)", encode),
    decode: inPlace("decode(sv)", decode),
  });
}
