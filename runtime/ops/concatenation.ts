import { toText } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { Growth, LONG } from "../values/growth.ts";
import { longList, MAX_LIST } from "../values/lists.ts";
import { formatNumber } from "../values/numerals.ts";
import { isBlessed } from "../values/referent.ts";
import type { Scalar } from "../values/scalar.ts";
import { charactersOf, joinTexts, textLike } from "../values/text.ts";
import type { Item, Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import { converting, numberOperand, type OperandNotes, overloaded, textOperand } from "./operands.ts";
import { appendTo } from "./strings/buffer.ts";

const CONCATENATION = "concatenation (.) or string";
const MAX_STRING = 2 ** 29 - 24;

export function concat(left: Value, right: Value, notes?: OperandNotes): Value {
  if (typeof left === "string") {
    if (typeof right === "string") return left + right;
    if (typeof right === "number") return left + formatNumber(right);
  }
  if (typeof left === "number" && typeof right === "string") return formatNumber(left) + right;
  return concatAny(left, right, notes);
}

/** The `notes` of a lone operator have the names for its warnings. */
function fetched(value: Value, notes: OperandNotes): Value {
  return typeof value === "object" && value.fetched ? value.fetched(notes ? undefined : CONCATENATION) : value;
}

function concatAny(first: Value, second: Value, notes: OperandNotes): Value {
  const left = fetched(first, notes);
  const right = fetched(second, notes);
  const result = overloaded(".", left, right, notes, false, first, second);
  return result !== null
    ? result
    : joinTexts(
        textOperand(converting(first, left, '""'), CONCATENATION, notes, 0),
        textOperand(converting(second, right, '""'), CONCATENATION, notes, 1),
      );
}

/** `"a $b c"`: two parts or more. */
export function interpolate(...parts: Value[]): Value {
  let result: Value = parts[0] ?? toText(undefined, CONCATENATION);
  for (let index = 1; index < parts.length; index++)
    result = concat(result, parts[index] ?? toText(undefined, CONCATENATION));
  return result;
}

/** `"$x"` */
export function stringify(value: Value): Value {
  return toText(value, "string");
}

/** `$x .= ...` in a loop, on a variable that has no cell and a `growth` of its own. */
export function extend(growth: Growth, text: Value, piece: Value, notes?: OperandNotes): Value {
  return typeof text === "string" && typeof piece === "string" && text.length > LONG
    ? growth.extend(text, piece)
    : concat(text, piece, notes);
}

/** Two strings of one length that shared a growth would be compared at every turn. */
const last = { cell: undefined as Scalar | undefined, growth: /* @__PURE__ */ new Growth() };

function extendCell(cell: Scalar, text: string, piece: string): string {
  if (last.cell === cell) return last.growth.extend(text, piece);
  last.cell = cell;
  last.growth = new Growth();
  return text + piece;
}

/** `$x .= ...` on a cell. */
export function append(cell: Scalar, value: Value, notes: OperandNotes = "="): void {
  const { value: text } = cell;
  if (typeof value === "string" && typeof text === "string" && cell.magic === undefined)
    cell.value = text.length < LONG ? text + value : extendCell(cell, text, value);
  else appendAny(cell, value, notes);
}

function appendAny(cell: Scalar, value: Value, notes: OperandNotes): void {
  if (typeof value === "string" && cell.magic?.incidental && typeof cell.value === "string") appendTo(cell, value);
  else if (cell.magic === undefined || cell.magic.survivesLocal || isBlessed(value) || isBlessed(cell.value))
    cell.set(concat(cell.get(), value, notes));
  else appendTo(cell, textOperand(value, CONCATENATION, notes, 1));
}

function repeatCount(count: Value, notes: OperandNotes): number {
  const times = Number(numberOperand(count, "repeat (x)", notes, 1));
  if (!Number.isFinite(times)) warnIf("numeric", "Non-finite repeat count does nothing");
  else if (times <= -1) warnIf("numeric", "Negative repeat count does nothing");
  else return Math.trunc(times) + 0;
  return 0;
}

export function repeat(left: Value, right: Value, notes?: OperandNotes): Value {
  const result = overloaded("x", left, right, notes);
  if (result !== null) return result;
  const times = repeatCount(right, notes);
  const text = textOperand(left, "repeat (x)", notes, 0);
  if (charactersOf(text).length * times > MAX_STRING) fail("Out of memory in string repetition");
  return textLike(text, charactersOf(text).repeat(times));
}

/** `(LIST) x COUNT` */
export function repeatList<T extends Item>(items: T[], count: Value): T[] {
  const size = repeatCount(count, undefined) * items.length;
  if (size > MAX_LIST) fail("Out of memory in list extend");
  const result = longList<T>(size);
  if (items.length === 1) return result.fill(items[0]);
  for (let index = 0; index < size; index++) result[index] = items[index % items.length];
  return result;
}
