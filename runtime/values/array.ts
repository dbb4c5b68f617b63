import { toCharacters, toInteger } from "./convert.ts";
import { VACANT, vacancy } from "./elements.ts";
import { fail } from "./errors.ts";
import { release, releaseAll, retain, retainAll, temporary } from "./lifetime.ts";
import { beforeMoving } from "./listings.ts";
import { longList, MAX_LIST } from "./lists.ts";
import { type Package, Referent, type ReferentNotes } from "./referent.ts";
import { cellIn, evict, isCell, promote, type Scalar, storeItem, valueIn, valuesIn } from "./scalar.ts";
import type { Context, Item, Result, Value } from "./value.ts";
import { inherit } from "./value.ts";
import { warnIf } from "./warnings.ts";

/**
 * An array. A tied or watched one has its prototype swapped for a subclass's, so all access goes through these methods.
 * An index may be any value, and counts from the end if negative. A list passed in becomes the array's own.
 */
export class ArrayValue {
  count = 0;
  stash: Package | undefined = undefined;
  notes: ReferentNotes | undefined = undefined;
  /** A hole is an element that does not exist. */
  items: Item[];
  /** Where the elements start, so that `shift` and `unshift` need not move them. */
  offset = 0;

  /** A tied array takes the operands of `splice` as they were written. */
  spliceItself?(context: Context, operands: Value[]): Result;
  /** It also tells `undef` from an empty assignment. */
  undefine?(): void;

  /** The items must be counted already. */
  constructor(items: Item[] = []) {
    this.items = items;
  }

  get type(): string {
    return "ARRAY";
  }

  size(): number {
    return this.items.length - this.offset;
  }

  /** Negative when the index lies before the start. @inline */
  protected position(index: Value): number {
    return typeof index === "number" && (index | 0) === index && index >= 0 ? index | 0 : this.unusualPosition(index);
  }

  private unusualPosition(index: Value): number {
    if (index instanceof Referent && index.converted("0+") === null)
      warnIf("misc", `Use of reference "${toCharacters(index)}" as array index`);
    const integer = toInteger(index, typeof index === "object" ? "array or hash lookup" : "array element");
    return integer < 0 ? integer + this.size() : integer;
  }

  /** Where in `items` an element is to be written. @inline */
  private slot(index: Value): number {
    const position = this.position(index);
    if (position < 0 || position >= MAX_LIST) this.refuse(position);
    return position + this.offset;
  }

  /** An element, counted for the variable that it is copied to. */
  copy(index: number): Value {
    return retain(this.get(index));
  }

  /** The same for `shift`. */
  take(): Value {
    return retain(this.shift());
  }

  private refuse(position: number): never {
    if (position >= 0) fail("Out of memory during array extend");
    fail(`Modification of non-creatable array value attempted, subscript ${position - this.size()}`);
  }

  get(index: Value): Value {
    const position = this.position(index);
    return position < 0 ? undefined : valueIn(this.items[position + this.offset]);
  }

  item(index: Value): Item {
    const position = this.position(index);
    return position < 0 ? undefined : this.items[position + this.offset];
  }

  replaceItem(index: Value, value: Value): Value {
    return (this.items[this.slot(index)] = value);
  }

  set(index: Value, value: Value): Value {
    const slot = this.slot(index);
    // `storeItem`, spelled out so that what V8 learns of arrays of numbers is not mixed with what it learns of hashes.
    const old = this.items[slot];
    if (typeof old !== "object") return (this.items[slot] = retain(value));
    return storeItem(this.items, slot, value);
  }

  /** The element's cell, created if need be. */
  cell(index: Value): Scalar {
    const slot = this.slot(index);
    return cellIn(this.items, slot);
  }

  /** Makes the element another name for `cell`. */
  bind(index: Value, cell: Scalar): void {
    const slot = this.slot(index);
    const old = this.items[slot];
    this.items[slot] = retain(cell);
    release(old);
  }

  has(index: Value): boolean {
    const position = this.position(index);
    const slot = position + this.offset;
    if (position < 0) return false;
    const item = this.items[slot];
    return item === undefined ? slot in this.items : !isCell(item) || item.magic !== VACANT;
  }

  delete(index: Value): Value {
    if (this.position(index) >= this.size()) return undefined;
    const { items } = this;
    const slot = this.slot(index);
    const old = items[slot];
    delete items[slot];
    if (slot === items.length - 1) while (items.length > this.offset && !(items.length - 1 in items)) items.length--;
    return evict(old);
  }

  resize(size: number): void {
    if (size > MAX_LIST) fail("Out of memory during array extend");
    const end = this.offset + Math.max(size, 0);
    const dropped = this.items.slice(end);
    this.items.length = end;
    releaseAll(dropped);
  }

  push(value: Value): number {
    return this.items.push(retain(value)) - this.offset;
  }

  append(values: Value[]): number {
    for (let index = 0; index < values.length; index++) this.items.push(retain(values[index]));
    return this.size();
  }

  pop(): Value {
    return this.items.length > this.offset ? evict(this.items.pop()) : undefined;
  }

  shift(): Value {
    const { items, offset } = this;
    if (offset >= items.length) return undefined;
    const first = items[offset];
    items[offset] = 0;
    this.offset++;
    if (offset > 32 + ((items.length - offset) >> 2)) this.moveToFront();
    return evict(first);
  }

  /** In place, so that a queue keeps its storage. */
  private moveToFront(): void {
    beforeMoving(this);
    const { items, offset } = this;
    for (let slot = offset; slot < items.length; slot++) {
      const item = items[slot];
      if (item !== undefined || slot in items) items[slot - offset] = item;
      else delete items[slot - offset];
    }
    items.length -= offset;
    this.offset = 0;
  }

  unshift(values: Value[]): number {
    if (values.length > this.offset) {
      beforeMoving(this);
      const room = values.length + (this.size() >> 1) + 2;
      const { items, offset } = this;
      const moved = longList<Item>(room + items.length - offset);
      for (let slot = 0; slot < room; slot++) moved[slot] = 0;
      for (let slot = offset; slot < items.length; slot++)
        if (items[slot] !== undefined || slot in items) moved[room + slot - offset] = items[slot];
      this.items = moved;
      this.offset = room;
    }
    for (let index = values.length - 1; index >= 0; index--) this.items[--this.offset] = retain(values[index]);
    return this.size();
  }

  /** `start` and `length` lie within the array. */
  splice(start: number, length: number, values: Value[]): Value[] {
    beforeMoving(this);
    const from = this.offset + start;
    retainAll(values);
    const { items } = this;
    let removed: Item[];
    if (start === 0 && values.length === 0) {
      removed = items.slice(from, from + length);
      for (let slot = from; slot < from + length; slot++) items[slot] = 0;
      this.offset += length;
    } else if (values.length === 0) removed = items.splice(from, length);
    else if (values.length === 1) removed = items.splice(from, length, values[0]);
    else if (values.length < 1000) removed = items.splice(from, length, ...values);
    else {
      removed = items.slice(from, from + length);
      this.items = items.slice(0, from).concat(values, items.slice(from + length));
    }
    for (let index = 0; index < removed.length; index++) removed[index] = evict(removed[index]);
    return removed as Value[];
  }

  assign(values: Value[]): void {
    const { items, offset } = this;
    this.items = retainAll(values);
    this.offset = 0;
    if (this.notes !== undefined) this.notes.cursor = 0;
    releaseAll(items, offset);
  }

  values(): Value[] {
    return valuesIn(this.items, this.offset);
  }

  /** The values from an index on. */
  rest(from: number): Value[] {
    return this.values().slice(from);
  }

  /** The elements as aliases. One that does not exist stays so. */
  aliases(): Item[] {
    const { items } = this;
    const aliases: Item[] = [];
    for (let slot = this.offset; slot < items.length; slot++) {
      const item = items[slot];
      if (isCell(item)) aliases.push(item);
      else if (item !== undefined || slot in items) aliases.push((items[slot] = promote(item)));
      else aliases.push((items[slot] = vacancy()));
    }
    return aliases;
  }

  /** The same where they may be changed. Only for `@_` does that take more. */
  cells(): Item[] {
    return this.aliases();
  }

  free(): void {
    if (this.expire()) releaseAll(this.items, this.offset);
  }

  static {
    inherit(ArrayValue, Referent);
    ArrayValue.prototype.isArray = true;
  }
}

export interface ArrayValue extends Referent {}

/** A variable's array, which holds the first count. */
export function array(): ArrayValue {
  const made = new ArrayValue([]);
  made.count = 1;
  return made;
}

/** `[...]`, for a value that is stored at once. */
export function storedArray(values: Value[]): ArrayValue {
  return new ArrayValue(retainAll(values));
}

/** `[...]` */
export function anonymousArray(values: Value[]): ArrayValue {
  return temporary(storedArray(values));
}
