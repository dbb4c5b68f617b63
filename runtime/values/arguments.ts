import { ArrayValue } from "./array.ts";
import { GuardedArray } from "./guarded-array.ts";
import { retain } from "./lifetime.ts";
import { isCell, type Scalar, valueIn } from "./scalar.ts";
import type { Item, Value } from "./value.ts";

/** `@_`. It borrows its items, and so costs no counting, until something changes it or refers to it. */
export class Arguments extends GuardedArray {
  /** Once true, the array holds its items, and the call holds the array. */
  owning = false;

  /** The implied constructor is slower, for it spreads its arguments. */
  constructor(items: Item[]) {
    super(items);
  }

  own(): this {
    if (!this.owning) {
      this.owning = true;
      this.count++;
      for (let slot = this.offset; slot < this.items.length; slot++) retain(this.items[slot]);
    }
    return this;
  }

  protected change<T>(action: () => T): T {
    this.own();
    return action();
  }

  /** What is shifted stays in `items`, where `@DB::args` finds it. */
  override shift(): Value {
    if (this.owning === true) return ArrayValue.prototype.shift.call(this);
    return this.offset < this.items.length ? valueIn(this.items[this.offset++]) : undefined;
  }

  override cell(index: Value): Scalar {
    const item = this.items[this.position(index) + this.offset];
    if (isCell(item)) return item;
    this.own();
    return super.cell(index);
  }

  override aliases(): Item[] {
    return this.owning ? super.aliases() : this.items.slice(this.offset);
  }
}
