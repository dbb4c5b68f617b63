import { longList } from "./lists.ts";
import { formatNumber } from "./numerals.ts";
import type { Field } from "./shape.ts";
import type { Item } from "./value.ts";

// The table behind a hash that is no record. A `Map` calls into the host to hash each new string, compares its way along a
// chain of keys, and cannot read and write an element in one lookup. This takes half the time.

/** A natural number below `BIG`, such as an address, stands for its digits, which then need not be made. */
export type Key = string | number;

/** Those of the numbers below `BIG`. */
const MOST_DIGITS = 15;
/** A longer key is left to a `Map`, since the host remembers a string's hash and we cannot. */
const LONGEST = 20;
/** An entry is an item, its key and the key's hash. */
const KEY = 1;
const HASH = 2;
const STRIDE = 3;
/** Up to this many entries are searched in turn. */
const FEW = 6;
const DELETED = -1;
const NO_TABLE: number[] = [];
/** Keeps anyone from preparing keys that collide. */
const SEED = /* @__PURE__ */ Math.trunc(/* @__PURE__ */ Math.random() * 2 ** 30);

/** The key that was last looked for, in the one form that entries have, with its hash. */
let soughtKey: Key = "";
let soughtHash = 0;

/** @inline */
function scrambled(bits: number): number {
  const mixed = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  return (mixed ^ (mixed >>> 14)) & 0x3fffffff;
}

function hashOfText(text: string): number {
  let hash = SEED;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x1000193);
  return scrambled(hash);
}

function hashOfNumber(number: number): number {
  return scrambled(number ^ ((number | 0) === number ? SEED : scrambled((number / 2 ** 32) ^ SEED)));
}

function numberOrText(text: string): Key {
  let number = 0;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - 48;
    if (digit < 0 || digit > 9 || (index === 1 && number === 0)) return text;
    number = number * 10 + digit;
  }
  return number;
}

/** Entries in the order of insertion. A *place* is the index of an entry's item in `entries`. */
export class Dictionary {
  size = 0;
  entries: Item[] = [];
  /** By hash, with linear probing: a place plus one, or 0. It is at most half full. */
  private table: number[] | Int32Array = NO_TABLE;
  private long: Map<Key, number> | undefined = undefined;
  /** All entries before this place are deleted. */
  private first = 0;

  /** -1 if the key is absent. */
  find(key: Key): number {
    if (typeof key === "string") {
      if (key.length > LONGEST) return this.findLong(key);
      if (key.length > 0 && key.length <= MOST_DIGITS && key.charCodeAt(0) <= 57) key = numberOrText(key);
    }
    return this.probe(key, typeof key === "string" ? hashOfText(key) : hashOfNumber(key));
  }

  private probe(key: Key, hash: number): number {
    const { entries, table } = this;
    if (table === NO_TABLE) {
      for (let place = 0; place < entries.length; place += STRIDE)
        if (entries[place + HASH] === hash && isSame(entries[place + KEY], key)) return place;
    } else {
      const mask = table.length - 1;
      for (let slot = hash & mask, place = 0; (place = table[slot] - 1) >= 0; slot = (slot + 1) & mask)
        if (entries[place + HASH] === hash && isSame(entries[place + KEY], key)) return place;
    }
    soughtKey = key;
    soughtHash = hash;
    return -1;
  }

  /** `find` for a constant key, which is likely where it last was. */
  findField(field: Field): number {
    const { place, name } = field;
    return place < this.entries.length && isSame(this.entries[place + KEY], name) ? place : this.searchField(field);
  }

  private searchField(field: Field): number {
    const { name } = field;
    if (field.hash < 0 && name.length <= LONGEST && numberOrText(name) === name) field.hash = hashOfText(name);
    const place = field.hash < 0 ? this.find(name) : this.probe(name, field.hash);
    if (place < 0) return place;
    // With the very same string there, comparing the two takes no reading.
    if (typeof this.entries[place + KEY] === "string") this.entries[place + KEY] = name;
    return (field.place = place);
  }

  private findLong(key: string): number {
    soughtKey = key;
    return this.long?.get(key) ?? -1;
  }

  /** The key's place, which is made if need be. */
  claim(key: Key): number {
    const place = this.find(key);
    return place < 0 ? this.addSought() : place;
  }

  private addSought(): number {
    if (this.entries.length >= STRIDE * Math.max(FEW, this.table.length >> 1)) this.rebuild();
    const place = this.entries.push(undefined, soughtKey, soughtHash) - STRIDE;
    this.size++;
    this.index(place);
    return place;
  }

  private index(place: number): void {
    const { entries, table } = this;
    const key = entries[place + KEY] as Key;
    if (typeof key === "string" && key.length > LONGEST) {
      this.long ??= new Map();
      this.long.set(key, place);
      entries[place + HASH] = DELETED;
    } else if (table !== NO_TABLE) {
      let slot = (entries[place + HASH] as number) & (table.length - 1);
      while (table[slot] !== 0) slot = (slot + 1) & (table.length - 1);
      table[slot] = place + 1;
    }
  }

  /** Spares the table its growing, step by step, for so many more keys. */
  reserve(more: number): void {
    if (more > FEW && more > this.size && this.entries.length === STRIDE * this.size) this.rebuild(this.size + more);
  }

  /** Closes the gaps, and leaves room for at least half as many entries again. */
  private rebuild(size = this.size): void {
    const { entries } = this;
    let kept = 0;
    for (let place = this.next(0); place >= 0; place = this.next(place + 1), kept += STRIDE)
      for (let part = 0; part < STRIDE; part++) entries[kept + part] = entries[place + part];
    entries.length = kept;
    this.first = 0;
    const slots = 1 << (32 - Math.clz32(3 * size));
    // A typed array takes half the cache, but is slow to make.
    this.table = size < FEW ? NO_TABLE : slots < 512 ? new Array<number>(slots).fill(0) : new Int32Array(slots);
    for (let place = 0; place < kept; place += STRIDE) this.index(place);
  }

  /** Gives the item. Other entries keep their places. */
  remove(place: number): Item {
    const { entries } = this;
    const item = entries[place];
    this.long?.delete(entries[place + KEY] as Key);
    if (place === entries.length - STRIDE) this.dropLast(place);
    else {
      entries[place] = entries[place + KEY] = undefined;
      entries[place + HASH] = DELETED;
    }
    this.size--;
    while (this.first < entries.length && entries[this.first + KEY] === undefined) this.first += STRIDE;
    return item;
  }

  /** No search for another key passes the slot of the last one to come, so it need leave no gap. */
  private dropLast(place: number): void {
    const { entries, table } = this;
    const hash = entries.pop() as number;
    entries.pop();
    entries.pop();
    if (table === NO_TABLE || hash === DELETED) return;
    let slot = hash & (table.length - 1);
    while (table[slot] !== place + 1) slot = (slot + 1) & (table.length - 1);
    table[slot] = 0;
  }

  /** The first place in use from this index on, or -1. */
  next(from: number): number {
    const { entries } = this;
    for (let place = Math.max(Math.ceil(from / STRIDE) * STRIDE, this.first); place < entries.length; place += STRIDE)
      if (entries[place + KEY] !== undefined) return place;
    return -1;
  }

  nameAt(place: number): string {
    const key = this.entries[place + KEY] as Key;
    return typeof key === "string" ? key : formatNumber(key);
  }

  /** What `take` gives for each place. */
  list<T>(take: (place: number) => T): T[] {
    const { entries } = this;
    const taken = longList<T>(this.size);
    for (let place = this.first, index = 0; index < taken.length; place += STRIDE)
      if (entries[place + KEY] !== undefined) taken[index++] = take(place);
    return taken;
  }
}

/** Apart, each comparison sees one type only. @inline */
function isSame(stored: Item, key: Key): boolean {
  return typeof key === "string" ? typeof stored === "string" && stored === key : stored === key;
}
