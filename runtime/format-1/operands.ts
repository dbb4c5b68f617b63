import { checkSignature } from "../ops/signatures.ts";
import type { ArrayValue } from "../values/array.ts";
import { toNumber } from "../values/convert.ts";
import { numeric } from "../values/numeric-use.ts";
import { noteUndefined } from "../values/operand-names.ts";
import { READ_ONLY, type Scalar } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";

export function named(value: Value, name: string): Value {
  return value ?? noteUndefined(name);
}

export function numified(value: Value, description: string): Value {
  const marked = numeric(value);
  if (marked !== value) toNumber(marked, description);
  return marked;
}

export function numifyCell(cell: Scalar, operation: string): void {
  if (cell.magic === undefined) cell.store(numified(cell.value, operation));
}

export function checkArguments(args: ArrayValue, required: number, most: number, slurpy?: "@" | "%"): void {
  checkSignature(args.size(), required, most, slurpy);
}

export function assignToItself(cell: Scalar): Value {
  return cell.magic === READ_ONLY ? cell.value : cell.set(cell.get());
}
