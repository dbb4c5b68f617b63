import { HashValue } from "../values/hash.ts";
import { BIG } from "../values/numerals.ts";
import type { Value } from "../values/value.ts";
import { add } from "./arithmetic.ts";
import { increment } from "./increment.ts";
import { type OperandNotes, plainNumber } from "./operands.ts";

// Counting in a hash, in void context: one lookup, and no cell for the element.

/** False if it takes more than plain arithmetic in a plain hash. */
function tallied(hash: HashValue, key: Value, amount: number): boolean {
  if (hash.cell !== HashValue.prototype.cell || key === undefined || typeof key === "object") return false;
  const place = hash.claim(key);
  const items = hash.items();
  const old = items[place] ?? 0;
  if (typeof old !== "number" || !(Math.abs(old + amount) < BIG)) return false;
  items[place] = old + amount;
  return true;
}

/** `$hash{key}++` */
export function incrementAt(hash: HashValue, key: Value): void {
  if (tallied(hash, key, 1)) return;
  const cell = hash.cell(key);
  cell.set(increment(cell.get()));
}

/** `$hash{key} += amount` */
export function addAt(hash: HashValue, key: Value, amount: Value, notes: OperandNotes): void {
  if (tallied(hash, key, plainNumber(amount))) return;
  const cell = hash.cell(key);
  cell.set(add(cell.get(), amount, notes));
}
