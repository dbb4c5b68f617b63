import { ArrayValue } from "./array.ts";
import type { Scalar } from "./scalar.ts";
import type { Value } from "./value.ts";

/** An array that must do something around each change, such as `@ISA`, `@_` or a read-only array. */
export abstract class GuardedArray extends ArrayValue {
  protected abstract change<T>(action: () => T): T;

  override set(index: Value, value: Value): Value {
    return this.change(() => super.set(index, value));
  }
  override bind(index: Value, cell: Scalar): void {
    this.change(() => super.bind(index, cell));
  }
  override delete(index: Value): Value {
    return this.change(() => super.delete(index));
  }
  override resize(size: number): void {
    this.change(() => super.resize(size));
  }
  override push(value: Value): number {
    return this.change(() => super.push(value));
  }
  override append(values: Value[]): number {
    return this.change(() => super.append(values));
  }
  override pop(): Value {
    return this.change(() => super.pop());
  }
  override shift(): Value {
    return this.change(() => super.shift());
  }
  override unshift(values: Value[]): number {
    return this.change(() => super.unshift(values));
  }
  override assign(values: Value[]): void {
    this.change(() => super.assign(values));
  }
  override splice(start: number, length: number, values: Value[]): Value[] {
    return this.change(() => super.splice(start, length, values));
  }
}
