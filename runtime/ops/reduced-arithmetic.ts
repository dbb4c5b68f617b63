import { BIG } from "../values/numerals.ts";
import type { Value } from "../values/value.ts";
import { add, modulo, multiply, remainder } from "./arithmetic.ts";
import { bitAnd, complement, shiftLeft } from "./bits.ts";
import type { OperandNotes } from "./operands.ts";

// Checksums and random number generators make integers of up to 64 bits only to cut them down at once. These functions get
// the same result without a bigint in between, and leave any other operands to the plain operators.

const WORD = 2 ** 32;
/** A product below this, with a term added, is still an integer to perl. */
const LARGEST_PRODUCT = 1.8e19;

function isNatural(value: Value): value is number {
  return typeof value === "number" && value >= 0 && value < BIG && Math.floor(value) === value;
}

/** A `term` of null stands for none. */
function sumOfProduct(
  left: Value,
  right: Value,
  term: Value | null,
  notes: OperandNotes,
  termNotes: OperandNotes,
): Value {
  const product = multiply(left, right, notes);
  return term === null ? product : add(product, term, termNotes);
}

function wideRemainder(left: number, right: number, addend: number, modulus: number): number {
  const low = Math.imul(left, right) >>> 0;
  if ((modulus & (modulus - 1)) === 0) return ((low + addend) & (modulus - 1)) >>> 0;
  const high = Math.round((left * right - low) / WORD);
  return remainder(remainder(high * 0x10000, modulus) * 0x10000 + low + addend, modulus);
}

/** `($left * $right + $term) % $modulus`, with the notes of each operator in turn. */
export function productModulo(
  left: Value,
  right: Value,
  term: Value | null,
  modulus: Value,
  notes?: OperandNotes,
  termNotes?: OperandNotes,
  modulusNotes?: OperandNotes,
): Value {
  const addend = term === null ? 0 : term;
  if (isNatural(left) && isNatural(right) && isNatural(addend) && isNatural(modulus) && modulus > 0) {
    const product = left * right;
    if (product < BIG) return remainder(product + addend, modulus);
    if (product < LARGEST_PRODUCT && modulus <= WORD) return wideRemainder(left, right, addend, modulus);
  }
  return modulo(sumOfProduct(left, right, term, notes, termNotes), modulus, modulusNotes);
}

/** `($left * $right + $term) & MASK`, for a mask of up to 32 bits. */
export function productMasked(
  left: Value,
  right: Value,
  term: Value | null,
  mask: number,
  notes?: OperandNotes,
  termNotes?: OperandNotes,
): Value {
  const addend = term === null ? 0 : term;
  if (isNatural(left) && isNatural(right) && isNatural(addend) && left * right < LARGEST_PRODUCT)
    return ((Math.imul(left, right) + addend) & mask) >>> 0;
  return bitAnd(sumOfProduct(left, right, term, notes, termNotes), mask);
}

/** `<<` where only the low 32 bits will be kept. */
export function shiftWordLeft(left: Value, right: Value, notes?: OperandNotes): Value {
  return isNatural(left) && typeof right === "number" && (right & 31) === right
    ? (left << right) >>> 0
    : shiftLeft(left, right, notes);
}

/** `~` where only the low 32 bits will be kept. */
export function complementWord(operand: Value): Value {
  return isNatural(operand) ? ~operand >>> 0 : complement(operand);
}

/** `~$cleared & $value` */
export function complementAnd(cleared: Value, value: Value, notes?: OperandNotes): Value {
  if (isNatural(cleared) && typeof value === "number" && value >>> 0 === value) return (~cleared & value) >>> 0;
  return bitAnd(complement(cleared), value, notes);
}
