import { deferredElement } from "./elements.ts";
import { HashValue } from "./hash.ts";
import type { Scalar } from "./scalar.ts";
import type { Value } from "./value.ts";

/** A hash whose elements live elsewhere. A subclass overrides `get`, `set`, `has`, `delete` and `keys`. */
export abstract class VirtualHash extends HashValue {
  private remaining?: Iterator<Value>;

  constructor() {
    super();
    this.toDictionary();
  }

  get magical(): boolean {
    return true;
  }

  override size(): number {
    return this.keys().length;
  }
  override cell(key: Value): Scalar {
    return deferredElement(this, key);
  }
  override bind(key: Value, cell: Scalar): void {
    this.set(key, cell.get());
  }
  override clear(): void {
    for (const key of this.keys()) this.delete(key);
  }
  override rewind(): void {
    this.remaining = undefined;
  }

  override values(): Value[] {
    this.rewind();
    return this.keys().map((key) => this.get(key));
  }

  override nextKey(): Value {
    this.remaining ??= this.keys().values();
    const step = this.remaining.next();
    if (step.done) this.rewind();
    return step.value;
  }
}
