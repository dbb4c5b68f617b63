import { encodeUtf8 } from "../encodings/utf8.ts";
import { toInteger } from "../values/convert.ts";
import { release, retain } from "../values/lifetime.ts";
import { characterCount, characterOffset, unitOffset } from "../values/offsets.ts";
import { noteUndefined } from "../values/operand-names.ts";
import { Scalar, temporaryCell, WATCHED } from "../values/scalar.ts";
import { HINT_BYTES, hasHint } from "../values/site.ts";
import { charactersOf, Utf8String } from "../values/text.ts";
import type { Item, Text, Value } from "../values/value.ts";
import { scanned } from "./last-match.ts";
import type { Regex } from "./regex.ts";
import { subjectOf } from "./subject.ts";

/** Positions are kept in units of the cell's own text, though under `use bytes` a pattern sees its encoding. */
function encodedText(cell: Scalar): string | undefined {
  return cell.value instanceof Utf8String && hasHint(HINT_BYTES) ? cell.value.characters : undefined;
}

/** The cell that has the position of an item, if there is one. */
export function holderOf(item: Item): Scalar | undefined {
  return item instanceof Scalar ? (item.magic?.standsFor?.() ?? item) : undefined;
}

/** Where `\G` holds for a search that does not move the position. @inline */
export function anchorIn(subject: Item, text: Text, regex: Regex): number {
  if (!regex.usesPosition) return 0;
  const cell = (scanned.cell = holderOf(subject));
  return cell ? positionIn(cell, text) : 0;
}

/** Where the next `/g` match of `subject`, the cell's text, starts. */
export function positionIn(cell: Scalar, subject: Text): number {
  const position = cell.notes?.position;
  if (position === undefined) return 0;
  if (typeof cell.value === "object" && typeof subject === "string") {
    const text = encodedText(cell);
    if (text !== undefined) return encodeUtf8(text.slice(0, position)).length + (cell.notes?.extraBytes ?? 0);
  }
  return Math.min(position, charactersOf(subject).length);
}

export function setPosition(cell: Scalar, position: number, matchedEmpty: boolean): void {
  const notes = (cell.notes ??= {});
  notes.position = position;
  notes.matchedEmpty = matchedEmpty;
  cell.magic ??= WATCHED;
  const text = typeof cell.value === "object" ? encodedText(cell) : undefined;
  if (text === undefined) return;
  notes.position = 0;
  notes.extraBytes = position;
  for (const character of text) {
    const size = encodeUtf8(character).length;
    if (size > notes.extraBytes) break;
    notes.extraBytes -= size;
    notes.position += character.length;
  }
}

export function clearPosition(cell: Scalar): void {
  if (cell.notes !== undefined) cell.notes.position = undefined;
}

function textIn(cell: Scalar): Text {
  return subjectOf(cell.get() ?? "", "match position");
}

export function pos(variable: Scalar): Value {
  const cell = holderOf(variable);
  if (!cell) return undefined;
  const position = cell.notes?.position;
  if (position === undefined || typeof cell.value === "string") return position;
  if (cell.magic?.readOnly) return position;
  const text = textIn(cell);
  return characterOffset(text, positionIn(cell, text));
}

/** `pos($x) = value` */
export function assignPosition(variable: Scalar, value: Value, name?: string): Value {
  const cell = holderOf(variable) as Scalar;
  if (value === undefined) clearPosition(cell);
  else {
    const text = subjectOf(cell.get() ?? noteUndefined(name ?? ""), "scalar assignment");
    const offset = toInteger(value, "scalar assignment");
    const length = characterCount(text);
    const absolute = offset < 0 ? Math.max(0, offset + length) : Math.min(offset, length);
    setPosition(cell, unitOffset(text, absolute), false);
  }
  return value;
}

export function posCell(cell: Scalar, name?: string): Scalar {
  retain(cell);
  return temporaryCell(undefined, {
    get: () => pos(cell),
    set: (_self, value) => void assignPosition(cell, value, name),
    free: () => release(cell),
    survivesLocal: true,
    type: "LVALUE",
  });
}
