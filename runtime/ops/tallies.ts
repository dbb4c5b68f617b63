import { HashValue } from "../values/hash.ts";
import { temporary } from "../values/lifetime.ts";
import { BIG } from "../values/numerals.ts";
import type { Value } from "../values/value.ts";
import { add } from "./arithmetic.ts";
import { increment } from "./increment.ts";
import { type OperandNotes, plainNumber } from "./operands.ts";

// Counting in a hash: one lookup, and no cell for the element.

/** Gives the old number. NaN if it takes more than plain arithmetic in a plain hash. */
function tallied(hash: HashValue, key: Value, amount: number): number {
  if (hash.cell !== HashValue.prototype.cell || key === undefined || typeof key === "object") return Number.NaN;
  const place = hash.claim(key);
  const items = hash.items();
  const old = items[place] ?? 0;
  if (typeof old !== "number" || !(Math.abs(old + amount) < BIG)) return Number.NaN;
  items[place] = old + amount;
  return old;
}

/** `$hash{key}++` in void context. */
export function incrementAt(hash: HashValue, key: Value): void {
  if (!Number.isNaN(tallied(hash, key, 1))) return;
  const cell = hash.cell(key);
  cell.set(increment(cell.get()));
}

/** The same where the old value is wanted. Holding that makes an overloaded `++` work on a copy. */
export function postIncrementAt(hash: HashValue, key: Value): Value {
  const count = tallied(hash, key, 1);
  if (!Number.isNaN(count)) return count;
  const cell = hash.cell(key);
  const old = temporary(cell.get());
  cell.set(increment(old));
  return old ?? 0;
}

/** `$hash{key} += amount` in void context. */
export function addAt(hash: HashValue, key: Value, amount: Value, notes: OperandNotes): void {
  if (!Number.isNaN(tallied(hash, key, plainNumber(amount)))) return;
  const cell = hash.cell(key);
  cell.set(add(cell.get(), amount, notes));
}
