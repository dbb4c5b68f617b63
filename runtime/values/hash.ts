import { toCharacters, toText } from "./convert.ts";
import { Dictionary, type Key } from "./dictionary.ts";
import { release, releaseAll, retain, retainAll, temporary } from "./lifetime.ts";
import { longList } from "./lists.ts";
import { BIG, formatNumber } from "./numerals.ts";
import { type Package, Referent, type ReferentNotes } from "./referent.ts";
import { cellIn, evict, type Scalar, storeItem, valueIn, valuesIn } from "./scalar.ts";
import { DICTIONARY, EMPTY_SHAPE, type Field, MAX_FIELDS, type Shape } from "./shape.ts";
import { Utf8String } from "./text.ts";
import type { Item, Value } from "./value.ts";
import { inherit } from "./value.ts";
import { warnIf } from "./warnings.ts";

interface HashNotes extends ReferentNotes {
  /** How many more keys `each` may give, and the size that it last saw. */
  remaining?: number;
  sizeSeen?: number;
  /** The keys that were stored with the UTF8 flag. */
  flagged?: Set<string>;
}

const NO_SLOTS: Item[] = [];

/** An empty array would grow to seventeen slots at once. */
function roomySlots(): Item[] {
  return [undefined, undefined, undefined, undefined];
}

/** @inline */
function keyOf(key: Value): Key {
  if (typeof key === "string") return key;
  if (typeof key === "number" && key >= 0) {
    if ((key | 0) === key) return key | 0;
    if (key < BIG && Math.floor(key) === key) return key;
  }
  return toCharacters(key, "hash element");
}

/** @inline */
function nameOf(key: Key): string {
  return typeof key === "string" ? key : formatNumber(key);
}

/**
 * A hash: a record, whose values lie in the order of a shared shape, until it is used as a dictionary and moves to a `Dictionary`.
 * A tied or special one is a dictionary with a subclass's prototype, so all access goes through these methods.
 */
export class HashValue {
  count = 0;
  stash: Package | undefined = undefined;
  notes: HashNotes | undefined = undefined;
  shape: Shape;
  /** It may have room to spare. */
  slots: Item[];
  private map: Dictionary | undefined = undefined;

  /** A stash tells `undef` from an empty assignment. */
  undefine?(): void;

  /** The slots must be counted already. */
  constructor(shape: Shape = EMPTY_SHAPE, slots: Item[] = roomySlots()) {
    this.shape = shape;
    this.slots = slots;
  }

  get type(): string {
    return "HASH";
  }

  size(): number {
    return this.map === undefined ? this.shape.keys.length : this.map.size;
  }

  /** Leaves the record form for good, so that `field` and `setField` go through `get` and `set`. */
  toDictionary(): Dictionary {
    if (this.map === undefined) {
      const map = new Dictionary();
      for (let index = 0; index < this.shape.keys.length; index++)
        map.entries[map.claim(this.shape.keys[index])] = this.slots[index];
      if (this.notes?.cursor) this.notes.cursor = map.find(this.shape.keys[this.notes.cursor - 1]) + 1;
      this.map = map;
      this.shape = DICTIONARY;
      this.slots = NO_SLOTS;
    }
    return this.map;
  }

  /** The element as it is stored, past any tie. */
  read(name: Key): Item {
    const place = this.find(name);
    return place < 0 ? undefined : this.items()[place];
  }

  /** Where in `items` the element is, or -1. @inline */
  private find(name: Key): number {
    return this.map === undefined ? this.shape.indexOf(nameOf(name)) : this.map.find(name);
  }

  /** What places refer to. Making an element may change it. @inline */
  items(): Item[] {
    return this.map === undefined ? this.slots : this.map.entries;
  }

  /** The place of an element, which is created if need be, past any tie. */
  claim(key: Value): number {
    const name = keyOf(key);
    if (typeof key === "object") this.noteFlag(key, name as string);
    return this.map === undefined ? this.claimInRecord(name) : this.map.claim(name);
  }

  private claimInRecord(key: Key): number {
    const name = nameOf(key);
    const index = this.shape.indexOf(name);
    if (index >= 0) return index;
    const shape = this.shape.with(name);
    if (shape === undefined) return this.toDictionary().claim(key);
    this.shape = shape;
    this.slots[shape.keys.length - 1] = undefined;
    return shape.keys.length - 1;
  }

  private noteFlag(key: Value, name: string): void {
    if (!(key instanceof Utf8String) && !/[^\0-\xff]/.test(name)) return;
    this.notes ??= {};
    this.notes.flagged ??= new Set();
    this.notes.flagged.add(name);
  }

  private keyNamed(name: string): Value {
    return this.notes?.flagged?.has(name) ? new Utf8String(name) : name;
  }

  get(key: Value): Value {
    return valueIn(this.read(keyOf(key)));
  }

  item(key: Value): Item {
    // A restricted hash complains of a key that it does not allow.
    return this.read(keyOf(key)) ?? (this.constructor === HashValue ? undefined : this.get(key));
  }

  replaceItem(key: Value, value: Value): Value {
    return (this.items()[this.find(keyOf(key))] = value);
  }

  /** Adds the element that makes its shape this one. @inline */
  private extend(larger: Shape, value: Value): Value {
    const index = this.shape.keys.length;
    this.shape = larger;
    return (this.slots[index] = retain(value));
  }

  set(key: Value, value: Value): Value {
    if (typeof key === "string" && this.shape.nextKey === key) return this.extend(this.shape.next, value);
    const place = this.claim(key);
    return storeItem(this.items(), place, value);
  }

  /** `get` for a constant key. */
  field(field: Field): Value {
    return field.shape === this.shape ? valueIn(this.slots[field.index]) : this.fieldElsewhere(field);
  }

  private fieldElsewhere(field: Field): Value {
    return this.constructor === HashValue ? valueIn(this.peekElsewhere(field)) : this.get(field.name);
  }

  /** Where in `items` a constant key is, or -1. Always -1 in a dictionary with a subclass. @inline */
  private placeOf(field: Field): number {
    if (this.map === undefined) return field.shape === this.shape || field.locate(this.shape) ? field.index : -1;
    return this.constructor === HashValue ? this.map.findField(field) : -1;
  }

  /** What is stored for a constant key. Undefined for a hash with a subclass. */
  peek(field: Field): Item {
    return field.shape === this.shape ? this.slots[field.index] : this.peekElsewhere(field);
  }

  /** @inline */
  private peekElsewhere(field: Field): Item {
    const place = this.placeOf(field);
    return place < 0 ? undefined : this.items()[place];
  }

  /** `has` for a constant key. */
  hasField(field: Field): boolean {
    return this.constructor === HashValue ? this.placeOf(field) >= 0 : this.has(field.name);
  }

  /** `cell` for a constant key that `peek` would find. Undefined for any other. */
  fieldCell(field: Field): Scalar | undefined {
    const place = this.placeOf(field);
    return place < 0 ? undefined : cellIn(this.items(), place);
  }

  /** `set` for a constant key. */
  setField(field: Field, value: Value): Value {
    return field.shape === this.shape
      ? storeItem(this.slots, field.index, value)
      : this.setFieldElsewhere(field, value);
  }

  private setFieldElsewhere(field: Field, value: Value): Value {
    if (field.before === this.shape) return this.extend(field.after, value);
    const place = this.placeOf(field);
    return place < 0 ? this.addField(field, value) : storeItem(this.items(), place, value);
  }

  private addField(field: Field, value: Value): Value {
    const larger = this.map === undefined ? this.shape.with(field.name) : undefined;
    if (larger === undefined) return this.set(field.name, value);
    field.before = this.shape;
    field.after = larger;
    return this.extend(larger, value);
  }

  /** The element's cell, created if need be. */
  cell(key: Value): Scalar {
    const place = this.claim(key);
    return cellIn(this.items(), place);
  }

  /** Makes the element another name for `cell`. */
  bind(key: Value, cell: Scalar): void {
    const place = this.claim(key);
    const old = this.items()[place];
    this.items()[place] = retain(cell);
    release(old);
  }

  has(key: Value): boolean {
    return this.find(keyOf(key)) >= 0;
  }

  delete(key: Value): Value {
    const name = keyOf(key);
    const place = this.find(name);
    if (place < 0) return undefined;
    this.notes?.flagged?.delete(nameOf(name));
    return evict(this.map === undefined ? this.removeFromRecord(place) : this.map.remove(place));
  }

  /** The later values move up, which would lose `each` its place. */
  private removeFromRecord(index: number): Item {
    const { slots, shape } = this;
    const smaller = this.notes?.cursor === undefined ? shape.without(index) : undefined;
    if (smaller === undefined) return this.toDictionary().remove(this.find(shape.keys[index]));
    const item = slots[index];
    for (let slot = index; slot < smaller.keys.length; slot++) slots[slot] = slots[slot + 1];
    slots[smaller.keys.length] = undefined;
    this.shape = smaller;
    return item;
  }

  private contents(): Item[] {
    const { map } = this;
    return map === undefined ? this.slots : map.list((place) => map.entries[place]);
  }

  clear(): void {
    const old = this.contents();
    if (this.map === undefined) {
      this.shape = EMPTY_SHAPE;
      this.slots = roomySlots();
    } else this.map = new Dictionary();
    if (this.notes !== undefined) this.notes.cursor = this.notes.flagged = undefined;
    releaseAll(old);
  }

  /** Replaces the contents with keys and values in turn. */
  assign(pairs: Value[]): void {
    if (pairs.length & 1) {
      const lone = pairs.length === 1 && pairs[0] instanceof Referent && /^(ARRAY|HASH)/.test(pairs[0].type);
      warnIf(
        "misc",
        lone ? "Reference found where even-sized list expected" : "Odd number of elements in hash assignment",
      );
    }
    if (this.shape === EMPTY_SHAPE && this.notes === undefined) {
      this.fill(pairs, "list assignment");
      return;
    }
    retainAll(pairs);
    this.clear();
    this.fill(pairs, "list assignment");
    releaseAll(pairs);
  }

  fill(pairs: Value[], operation: string): this {
    if (pairs.length > 2 * MAX_FIELDS) this.expect(pairs.length >> 1);
    else this.map?.reserve(pairs.length >> 1);
    for (let index = 0; index < pairs.length; index += 2)
      this.set(pairs[index] ?? toText(undefined, operation), pairs[index + 1]);
    return this;
  }

  /** Makes room for more keys than a record can have. */
  expect(keys: number): void {
    this.toDictionary().reserve(keys);
  }

  /** Sets all that a record has. False, with nothing done, for any other hash. */
  fillFrom(other: HashValue): boolean {
    if (other.map !== undefined || other.notes !== undefined) return false;
    const { keys } = other.shape;
    for (let index = 0; index < keys.length; index++) this.set(keys[index], valueIn(other.slots[index]));
    return true;
  }

  /** The keys that it stores, past any tie. */
  names(): string[] {
    const { map } = this;
    return map === undefined ? this.shape.keys.slice() : map.list((place) => map.nameAt(place));
  }

  /** Also resets the iterator, as `keys` does. */
  keys(): Value[] {
    this.rewind();
    const names = this.names();
    return this.notes?.flagged ? names.map((name) => this.keyNamed(name)) : names;
  }

  /** Also resets the iterator, as `values` does. */
  values(): Value[] {
    this.rewind();
    return valuesIn(this.map === undefined ? this.slots.slice(0, this.size()) : this.contents());
  }

  /** The keys and values in turn. Undefined for a hash that has a subclass, an iterator or flagged keys. */
  plainPairs(): Value[] | undefined {
    const { map, notes } = this;
    if (this.constructor !== HashValue || notes?.cursor !== undefined || notes?.flagged !== undefined) return undefined;
    const pairs = longList<Value>(2 * this.size());
    for (let index = 0, place = -1; index < pairs.length; index += 2) {
      place = map === undefined ? place + 1 : map.next(place + 1);
      pairs[index] = map === undefined ? this.shape.keys[place] : map.nameAt(place);
      pairs[index + 1] = valueIn(this.items()[place]);
    }
    return pairs;
  }

  rewind(): void {
    if (this.notes !== undefined) this.notes.cursor = undefined;
  }

  /** The next key for `each`; undefined at the end, which resets the iterator. */
  nextKey(): Value {
    this.notes ??= {};
    const { map, notes } = this;
    const from = notes.cursor ?? 0;
    const place = map !== undefined ? map.next(from) : from < this.size() ? from : -1;
    notes.cursor = place < 0 ? undefined : place + 1;
    return place < 0 ? undefined : this.keyNamed(map === undefined ? this.shape.keys[place] : map.nameAt(place));
  }

  /** The hash in scalar context. */
  summary(): Value {
    return this.size();
  }

  free(): void {
    if (this.expire()) releaseAll(this.contents());
  }

  static {
    inherit(HashValue, Referent);
    HashValue.prototype.isHash = true;
  }
}

export interface HashValue extends Referent {}

/** A variable's hash, which holds the first count. */
export function hash(): HashValue {
  const made = new HashValue();
  made.count = 1;
  return made;
}

/** `{...}` with constant keys, for a value that is stored at once. */
export function storedRecord(shape: Shape, values: Value[]): HashValue {
  return new HashValue(shape, retainAll(values));
}

/** `{...}` with constant keys. */
export function record(shape: Shape, values: Value[]): HashValue {
  return temporary(storedRecord(shape, values));
}

/** `{...}` */
export function anonymousHash(pairs: Value[]): HashValue {
  if (pairs.length & 1) warnIf("misc", "Odd number of elements in anonymous hash");
  return temporary(new HashValue()).fill(pairs, "anonymous hash ({})");
}
