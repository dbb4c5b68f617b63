import { inputRecordSeparator } from "../../symbols/separators.ts";
import type { ArrayValue } from "../../values/array.ts";
import { toCharacters, toText } from "../../values/convert.ts";
import { type Container, fetchedAliases } from "../../values/elements.ts";
import { characterCount } from "../../values/offsets.ts";
import { elementName, noteUndefined } from "../../values/operand-names.ts";
import { Referent } from "../../values/referent.ts";
import { cellFor, failReadOnly, isCell, READ_ONLY, type Scalar } from "../../values/scalar.ts";
import { charactersOf, textLike } from "../../values/text.ts";
import type { Item, Text, Value } from "../../values/value.ts";
import { bufferOf, longBufferIn } from "./buffer.ts";
import { replaceSubstring } from "./substr.ts";

/** How many units `chomp` takes off. */
export function endingLength(characters: string, separator: Value): number {
  if (separator === "\n") return characters.charCodeAt(characters.length - 1) === 10 ? 1 : 0;
  if (separator === undefined || separator instanceof Referent) return 0;
  const ending = toCharacters(separator);
  if (ending !== "") return characters.endsWith(ending) ? ending.length : 0;
  let count = 0;
  while (characters[characters.length - 1 - count] === "\n") count++;
  return count;
}

export function chompScalar(cell: Scalar, operation = "scalar chomp"): number {
  if (cell.magic === READ_ONLY) failReadOnly();
  const text = toText(cell.get(), operation);
  const characters = charactersOf(text);
  const count = endingLength(characters, inputRecordSeparator.get());
  if (count === 0) return 0;
  cell.set(textLike(text, characters.slice(0, -count)));
  return count === 1 ? 1 : characterCount(textLike(text, characters.slice(-count)));
}

/** `chomp` of a string that a loop appends to. */
export function chompGrowing(cell: Scalar): number {
  const buffer = longBufferIn(cell);
  if (buffer === undefined || inputRecordSeparator.get() !== "\n") return chompScalar(cell);
  const { length } = buffer;
  if (buffer.unitAt(length - 1) !== 10) return 0;
  buffer.replace(length - 1, length, "");
  if (cell.notes !== undefined) cell.notes.position = undefined;
  return 1;
}

export function chomp(items: readonly Item[]): number {
  let removed = 0;
  for (const item of items) removed += chompScalar(cellFor(item), "chomp");
  return removed;
}

export function chopScalar(cell: Scalar, operation = "scalar chop"): Text {
  if (cell.magic === READ_ONLY) failReadOnly();
  if (bufferOf(cell)) return replaceSubstring(cell, -1, 1, "");
  const value = cell.get();
  const text = toText(value, operation);
  const characters = charactersOf(text);
  const count = (characters.codePointAt(characters.length - 2) ?? 0) > 0xffff ? 2 : 1;
  if (value !== undefined) cell.set(textLike(text, characters.slice(0, -count)));
  else if (!cell.magic?.realize) cell.set(undefined);
  return textLike(text, characters.slice(-count));
}

export function chop(items: readonly Item[]): Text | undefined {
  let last: Text | undefined;
  for (const item of items) last = chopScalar(cellFor(item), "chop");
  return last;
}

/** The elements of `@name` that exist, which are all that `chomp` and `chop` look at. */
export function existingCells(array: ArrayValue, name: string): Item[] {
  const cells = fetchedAliases(array);
  if ((array as Container).magical) {
    for (const cell of cells) if (isCell(cell) && cell.value === undefined) noteUndefined(name && `within ${name}`);
    return cells;
  }
  // One whose place is kept counts too.
  return cells.flatMap((found, index) => {
    const cell = array.has(index) ? found : array.item(index);
    if (cell === undefined) return [];
    if ((cell as Scalar).value === undefined) noteUndefined(name && elementName(name, index));
    return [cell];
  });
}
