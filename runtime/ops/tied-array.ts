import { callMethod, scalarMethod } from "../symbols/methods.ts";
import { findGlob } from "../symbols/stash.ts";
import { ties } from "../symbols/tied.ts";
import { ArrayValue } from "../values/array.ts";
import { isTrue, toInteger } from "../values/convert.ts";
import { tiedElement } from "../values/elements.ts";
import { fail } from "../values/errors.ts";
import { releaseAll } from "../values/lifetime.ts";
import type { Referent } from "../values/referent.ts";
import type { Scalar } from "../values/scalar.ts";
import type { Context, Item, Result, Value } from "../values/value.ts";

/** The prototype that `tie` gives an array. */
export class TiedArray extends ArrayValue {
  get magical(): boolean {
    return true;
  }

  get isTied(): boolean {
    return true;
  }

  private call(method: string, ...values: Value[]): Value {
    return scalarMethod(method, ties.get(this), ...values);
  }

  /** A class that sets `$NEGATIVE_INDICES` gets negative indexes as they are. Null is one before the start. */
  private subscript(index: Value): number | null {
    const integer = toInteger(index, "array element");
    if (integer >= 0 || isTrue(findGlob(`${(ties.get(this) as Referent).stash?.name}::NEGATIVE_INDICES`)?.scalar.get()))
      return integer;
    const position = integer + this.size();
    return position < 0 ? null : position;
  }

  private callAt(method: string, index: Value): Value {
    const subscript = this.subscript(index);
    return subscript === null ? undefined : this.call(method, subscript);
  }

  override size(): number {
    const size = toInteger(this.call("FETCHSIZE"));
    return size < 0 ? fail("FETCHSIZE returned a negative value") : size;
  }

  override get(index: Value): Value {
    return this.callAt("FETCH", index);
  }
  override has(index: Value): boolean {
    return isTrue(this.callAt("EXISTS", index));
  }
  override delete(index: Value): Value {
    return this.callAt("DELETE", index);
  }

  override set(index: Value, value: Value): Value {
    this.call(
      "STORE",
      this.subscript(index) ??
        fail(`Modification of non-creatable array value attempted, subscript ${toInteger(index)}`),
      value,
    );
    return value;
  }

  override cell(index: Value): Scalar {
    return tiedElement(this, this.subscript(index) ?? index);
  }
  override bind(index: Value, cell: Scalar): void {
    this.set(index, cell.get());
  }
  override resize(size: number): void {
    this.call("STORESIZE", Math.max(size, 0));
  }
  override push(value: Value): number {
    return this.append([value]);
  }
  override append(values: Value[]): number {
    return toInteger(this.call("PUSH", ...values) ?? 0);
  }
  override unshift(values: Value[]): number {
    return toInteger(this.call("UNSHIFT", ...values) ?? 0);
  }
  override pop(): Value {
    return this.call("POP");
  }
  override shift(): Value {
    return this.call("SHIFT");
  }

  override spliceItself(context: Context, operands: Value[]): Result {
    return callMethod("SPLICE", [ties.get(this), ...operands], context);
  }

  override assign(values: Value[]): void {
    this.call("CLEAR");
    if (values.length > 0) this.call("EXTEND", values.length);
    for (const [index, value] of values.entries()) this.call("STORE", index, value);
  }

  override undefine(): void {
    this.resize(0);
    this.call("CLEAR");
  }

  override values(): Value[] {
    return Array.from({ length: this.size() }, (_, index) => this.get(index));
  }
  override aliases(): Item[] {
    return Array.from({ length: this.size() }, (_, index) => this.cell(index));
  }

  override free(): void {
    if (!this.expire()) return;
    releaseAll(this.items, this.offset);
    ties.release(this);
  }
}
