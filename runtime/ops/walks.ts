import { callStack } from "../symbols/frames.ts";
import type { Glob } from "../symbols/glob.ts";
import { ArrayValue } from "../values/array.ts";
import { elementAlias, loopedElement } from "../values/elements.ts";
import { fail } from "../values/errors.ts";
import { IMMORTAL, release, retain, temporaries } from "../values/lifetime.ts";
import { type Listing, listings } from "../values/listings.ts";
import { cellIn, isCell, readOnly, releaseCell, Scalar } from "../values/scalar.ts";
import { type Item, inherit, type Value } from "../values/value.ts";
import { Landing, landings, NO_LABELS } from "./jumps.ts";
import { lazyRange, listRange, type Range } from "./ranges.ts";

// How `foreach`, `map` and `grep` make a variable stand for each item in turn.

interface Holder {
  scalar: Scalar;
}

const NO_ITEMS: Item[] = [];

/** Whether only `holders` know of the cell, so that it can serve for the next item too. @inline */
function isSpare(cell: Scalar, holders: number): boolean {
  return cell.count === holders && cell.magic === undefined && cell.notes === undefined;
}

/**
 * Goes through a range, a list or an array, and keeps the temporaries of that while it runs. One that is given labels can be
 * jumped to from afar. It is one class, since V8 makes and calls that faster than a family.
 */
export class Walk {
  readonly kind: Landing["kind"];
  readonly labels: readonly string[];
  readonly outer: Landing | undefined = landings.innermost;
  readonly depth: number = callStack.depth;
  floor: number = temporaries.top;
  redoes = false;

  /** The cell of a lexical loop variable. For a package variable, the one that the loop hides. */
  scalar: Scalar;
  private readonly outerFloor: number = temporaries.floor;
  index = 0;
  /** Where the items of the current `step` start, or the elements in their `storage`: -1 once they have been pinned. */
  private start: number;
  private readonly storage: Item[];
  /** Where in the array's items the cell that an element has borrowed is, or -1. */
  private slot = -1;
  outerListing: Listing | undefined = undefined;

  /** `map` and `grep` have both an array and the items that it had at the start. */
  constructor(
    private readonly variable: Glob | undefined,
    labels: readonly string[] | undefined,
    private readonly range: Range | undefined,
    private readonly array: ArrayValue | undefined,
    readonly items: Item[],
  ) {
    this.kind = labels ? "loop" : "inert";
    this.labels = labels ?? NO_LABELS;
    this.scalar = variable ? retain(variable.slots.scalar) : new Scalar();
    this.start = array === undefined ? 0 : array.offset;
    this.storage = array === undefined ? NO_ITEMS : array.items;
    temporaries.floor = this.floor;
    if (labels) landings.innermost = this;
    retain(array);
  }

  /** Binds the variable to the next item of `map` or `grep`. False at the end, as with the three that `foreach` uses. */
  next(): boolean {
    if (this.range !== undefined) return this.nextInRange();
    return this.array === undefined ? this.nextItem() : this.nextOriginal();
  }

  nextInRange(): boolean {
    const range = this.range as Range;
    if (this.index >= range.size) return false;
    const value = range.get(this.index++);
    const cell = this.bound();
    if (typeof value !== "number" || typeof cell.value !== "number" || !isSpare(cell, 1)) return this.bind(value);
    cell.value = value;
    return true;
  }

  nextItem(): boolean {
    return this.index < this.items.length && this.bind(this.listed(this.index++));
  }

  /** A loop over one array sees what its body adds to it. */
  nextElement(): boolean {
    return this.passOn() || this.nextApart();
  }

  /** Moves the borrowed cell on to the element after it, where nothing has changed around them. @inline */
  private passOn(): boolean {
    const { slot } = this;
    const array = this.array as ArrayValue;
    const { items } = array;
    if (slot < 0 || slot + 1 >= items.length || array.offset + this.index !== slot + 1) return false;
    const item = items[slot + 1];
    return item !== undefined && !isCell(item) && array.constructor === ArrayValue && this.lendAgain(items, slot, item);
  }

  /** @inline */
  private lendAgain(items: Item[], slot: number, item: Value): boolean {
    const cell = this.bound();
    if (items[slot] !== cell || !isSpare(cell, 2)) return false;
    items[slot] = cell.value;
    cell.value = item;
    items[(this.slot = slot + 1)] = cell;
    this.index++;
    return true;
  }

  private nextApart(): boolean {
    if (this.slot >= 0) this.takeBack();
    return this.index < (this.array as ArrayValue).size() && this.bindElement(this.index++);
  }

  /** `map` and `grep` go through the elements that the array had at the start, whatever their block does to it. */
  nextOriginal(): boolean {
    const array = this.array as ArrayValue;
    const isIntact = array.items === this.storage && array.items.length === this.start + this.items.length;
    return (isIntact && array.offset === this.start && this.passOn()) || this.findOriginal();
  }

  private findOriginal(): boolean {
    const { items, slot } = this;
    const array = this.array as ArrayValue;
    if (slot >= 0) this.takeBack();
    const index = this.index++;
    if (index >= items.length) return false;
    // Until the elements are pinned, `shift` and `unshift` have only moved the offset.
    const moved = this.start < 0 || array.items !== this.storage ? -1 : index + this.start - array.offset;
    return moved >= 0 && moved < array.size() ? this.bindElement(moved) : this.bind(items[index]);
  }

  pin(array: ArrayValue): void {
    const { items, start, storage } = this;
    if (array !== this.array || start < 0 || array.items !== storage) return;
    for (let index = Math.max(this.index, array.offset - start); index < items.length; index++) {
      if (!(start + index in storage)) continue;
      // With notes, it is not taken back by another loop that has lent it.
      (items[index] = cellIn(storage, start + index)).notes ??= {};
    }
    this.start = -1;
  }

  /** Goes on without binding, for a loop that takes each `item` itself. */
  step(stride = 1): boolean {
    this.start = this.index;
    this.index += stride;
    return this.start < this.size();
  }

  item(offset = 0): Item {
    if (this.range !== undefined) return this.range.get(this.start);
    return this.start + offset < this.items.length ? this.listed(this.start + offset) : readOnly(undefined);
  }

  /** A loop does not hold the items of its list, so its body can free one that is still to come. @inline */
  private listed(index: number): Item {
    const item = this.items[index];
    return isCell(item) && item.count === IMMORTAL ? fail("Use of freed value in iteration") : item;
  }

  /** How many items there are, for `map` and `grep`. */
  size(): number {
    return this.range === undefined ? this.items.length : this.range.size;
  }

  topicalizes(): boolean {
    return this.variable?.name === "_";
  }

  /** @inline */
  private holder(): Holder {
    return this.variable === undefined ? this : this.variable.slots;
  }

  /** The cell that the variable has. */
  cell(): Scalar {
    return this.bound();
  }

  /** @inline */
  private bound(): Scalar {
    return this.variable === undefined ? this.scalar : this.variable.slots.scalar;
  }

  private bind(item: Item): true {
    const old = this.bound();
    if (!isCell(item) && isSpare(old, 1)) old.store(item);
    else {
      this.holder().scalar = isCell(item) ? retain(item) : new Scalar(item);
      releaseCell(old);
    }
    return true;
  }

  /**
   * An element that has no cell borrows the variable's for one pass, and keeps it only if something has come to hold it.
   * So a loop over an array leaves no cells behind, and makes none.
   */
  private bindElement(index: number): true {
    const array = this.array as ArrayValue;
    const { items } = array;
    const slot = array.offset + index;
    const item = items[slot];
    if (item === undefined || isCell(item) || array.constructor !== ArrayValue)
      return this.bind(this.items === NO_ITEMS ? loopedElement(array, index) : elementAlias(array, index));
    const cell = this.emptyCell();
    // The array's count on the value passes to the cell.
    cell.value = item;
    cell.count = 2;
    items[slot] = cell;
    this.slot = slot;
    return true;
  }

  private emptyCell(): Scalar {
    const cell = this.bound();
    if (cell.value === undefined && isSpare(cell, 1)) return cell;
    this.bind(undefined);
    return this.bound();
  }

  private takeBack(): void {
    const { slot } = this;
    const cell = this.bound();
    const { items } = this.array as ArrayValue;
    this.slot = -1;
    if (items[slot] !== cell || !isSpare(cell, 2)) return;
    items[slot] = cell.value;
    cell.value = undefined;
    cell.count = 1;
  }

  end(): void {
    if (this.slot >= 0) this.takeBack();
    if (this.kind === "loop") landings.innermost = this.outer;
    else if (listings.innermost === this) listings.innermost = this.outerListing;
    temporaries.floor = this.outerFloor;
    const last = this.bound();
    this.holder().scalar = this.scalar;
    releaseCell(last);
    release(this.array);
  }

  static {
    inherit(Walk, Landing);
  }
}

export interface Walk extends Landing {}

export function overRange(first: Value, last: Value, variable?: Glob, labels?: readonly string[]): Walk {
  return new Walk(variable, labels, lazyRange(first, last), undefined, NO_ITEMS);
}

export function overArray(array: ArrayValue, variable?: Glob, labels?: readonly string[]): Walk {
  return new Walk(variable, labels, undefined, array, NO_ITEMS);
}

export function overItems(items: Item[], variable?: Glob, labels?: readonly string[]): Walk {
  return new Walk(variable, labels, undefined, undefined, items);
}

/** A range as the list of `map` or `grep`. */
export function overListedRange(first: Value, last: Value, variable: Glob): Walk {
  return new Walk(variable, undefined, listRange(first, last), undefined, NO_ITEMS);
}

/** An array as that list. */
export function overElements(array: ArrayValue, variable: Glob): Walk {
  if (array.constructor !== ArrayValue) return overItems(array.cells(), variable);
  const walk = new Walk(variable, undefined, undefined, array, array.items.slice(array.offset));
  walk.outerListing = listings.innermost;
  return (listings.innermost = walk);
}
