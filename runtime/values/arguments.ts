import { ArrayValue } from "./array.ts";
import { GuardedArray } from "./guarded-array.ts";
import { releaseAll, retain, temporaries } from "./lifetime.ts";
import { isCell, promote, type Scalar, valueIn, valuesIn } from "./scalar.ts";
import type { Item, Value } from "./value.ts";

/** The value of an argument, counted for the variable that it is copied to. */
export function copyOf(item: Item): Value {
  if (typeof item !== "object") return item;
  if (item.isCell) return retain((item as Scalar).get());
  item.count++;
  return item as Value;
}

/** How far below the floor the temporaries of a call's arguments are looked for. */
const NEAR = 16;

/** Gives a temporary a cell, which the caller's statement holds in its place, so that assigning to that frees the referent. */
function heldAsCell(item: Item): Item {
  const { held, floor } = temporaries;
  if (typeof item === "object" && !item.isCell)
    for (let index = floor - 1; index >= 0 && index >= floor - NEAR; index--)
      if (held[index] === item) return (held[index] = promote(item));
  return item;
}

/** `@_`. It borrows its items, and so costs no counting, until something changes it or refers to it. */
export class Arguments extends GuardedArray {
  /** Once true, the array holds its items, and the call holds the array. */
  owning = false;

  /** Something may hold it, so that it cannot serve another call. */
  escaped = false;

  /** How many arguments a sub with parameters has noted below, or -1. They become its items only if something asks for its `@_`. */
  given = -1;
  first: Item = undefined;
  second: Item = undefined;
  private later: Item[] | undefined = undefined;

  /** The implied constructor is slower, for it spreads its arguments. */
  constructor(items: Item[]) {
    super(items);
  }

  noteLater(index: number, item: Item): void {
    this.later ??= [undefined, undefined, undefined, undefined];
    this.later[index] = item;
  }

  spilled(): Item[] {
    const items = new Array<Item>(this.given);
    for (let index = 0; index < items.length; index++)
      items[index] = index === 0 ? this.first : index === 1 ? this.second : (this.later as Item[])[index - 2];
    return items;
  }

  private hold(): void {
    if (this.owning) return;
    this.owning = true;
    this.count++;
    const { items } = this;
    for (let slot = this.offset; slot < items.length; slot++) items[slot] = retain(heldAsCell(items[slot]));
  }

  own(): this {
    this.hold();
    this.escaped = true;
    return this;
  }

  /** A loop over it may have been its only holder, while its items are the caller's. */
  override free(): void {
    if (this.owning) super.free();
  }

  /** Ends a call that has changed it, and makes it fit for the next. */
  reset(): void {
    const { items, offset } = this;
    this.owning = false;
    this.count = 0;
    releaseAll(items, offset);
  }

  protected change<T>(action: () => T): T {
    this.hold();
    return action();
  }

  /** What is shifted stays in `items`, where `@DB::args` finds it. */
  override shift(): Value {
    if (this.owning === true) return ArrayValue.prototype.shift.call(this);
    return this.offset < this.items.length ? valueIn(this.items[this.offset++]) : undefined;
  }

  override get(index: Value): Value {
    const position = this.position(index);
    return position < 0 ? undefined : valueIn(this.items[position + this.offset]);
  }

  override copy(index: number): Value {
    const slot = this.offset + index;
    return slot < this.items.length ? copyOf(this.items[slot]) : undefined;
  }

  override take(): Value {
    if (this.owning === true) return retain(this.shift());
    return this.offset < this.items.length ? copyOf(this.items[this.offset++]) : undefined;
  }

  override rest(from: number): Value[] {
    return valuesIn(this.items, this.offset + from);
  }

  override cell(index: Value): Scalar {
    const item = this.items[this.position(index) + this.offset];
    if (isCell(item)) return item;
    this.hold();
    return super.cell(index);
  }

  override cells(): Item[] {
    for (let slot = this.offset; slot < this.items.length; slot++) if (!isCell(this.items[slot])) this.hold();
    return this.aliases();
  }

  /** A temporary stays a bare value, so a change to it does not show in `@_`. */
  override aliases(): Item[] {
    return this.owning ? super.aliases() : this.items.slice(this.offset);
  }
}
