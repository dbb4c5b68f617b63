import type { Glob } from "../symbols/glob.ts";
import { ArrayValue } from "../values/array.ts";
import { elementAlias } from "../values/elements.ts";
import { fail } from "../values/errors.ts";
import { IMMORTAL, release, retain, temporaries } from "../values/lifetime.ts";
import { isCell, readOnly, releaseCell, Scalar } from "../values/scalar.ts";
import type { Item, Value } from "../values/value.ts";
import { Landing, NO_LABELS } from "./jumps.ts";
import { lazyRange, listRange, type Range } from "./ranges.ts";

// How `foreach`, `map` and `grep` make a variable stand for each item in turn.

interface Holder {
  scalar: Scalar;
}

/** Whether only `holders` know of the cell, so that it can serve for the next item too. */
function isSpare(cell: Scalar, holders: number): boolean {
  return cell.count === holders && cell.magic === undefined && cell.notes === undefined;
}

/** It keeps the temporaries of its list while it runs. One that is given labels can be jumped to from afar. */
export abstract class Walk extends Landing {
  /** The cell of a lexical loop variable. For a package variable, the one that the loop hides. */
  scalar: Scalar;
  protected index = 0;
  private readonly outerFloor: number;

  constructor(
    private readonly variable: Glob | undefined,
    labels: readonly string[] | undefined,
  ) {
    super(labels ? "loop" : "inert", labels ?? NO_LABELS);
    this.scalar = variable ? retain(variable.slots.scalar) : new Scalar();
    this.outerFloor = this.floor;
    this.floor = temporaries.floor = temporaries.held.length;
  }

  /** Binds the variable to the next item. False at the end. */
  abstract next(): boolean;

  protected holder(): Holder {
    return this.variable === undefined ? this : this.variable.slots;
  }

  /** The cell that the variable has. */
  cell(): Scalar {
    return this.holder().scalar;
  }

  protected bind(item: Item): true {
    const holder = this.holder();
    const old = holder.scalar;
    if (!isCell(item) && isSpare(old, 1)) old.store(item);
    else {
      holder.scalar = isCell(item) ? retain(item) : new Scalar(item);
      releaseCell(old);
    }
    return true;
  }

  override end(): void {
    super.end();
    temporaries.floor = this.outerFloor;
    const holder = this.holder();
    const last = holder.scalar;
    holder.scalar = this.scalar;
    releaseCell(last);
  }
}

export class RangeWalk extends Walk {
  constructor(
    private readonly range: Range,
    variable?: Glob,
    labels?: readonly string[],
  ) {
    super(variable, labels);
  }

  next(): boolean {
    return this.index < this.range.size && this.bind(this.range.get(this.index++));
  }

  /** Goes on without binding, for a loop that takes the `item` itself. */
  step(): boolean {
    return this.index++ < this.range.size;
  }

  item(): Value {
    return this.range.get(this.index - 1);
  }
}

/** A range of integers, whose variable most often keeps one cell throughout. */
class CountingWalk extends RangeWalk {
  private readonly first: number;
  private readonly size: number;

  constructor(range: Range, first: number, variable?: Glob, labels?: readonly string[]) {
    super(range, variable, labels);
    this.first = first;
    this.size = range.size;
  }

  override next(): boolean {
    if (this.index >= this.size) return false;
    const number = this.first + this.index++;
    const cell = this.cell();
    if (typeof cell.value !== "number" || !isSpare(cell, 1)) return this.bind(number);
    cell.value = number;
    return true;
  }
}

function walkOver(range: Range, variable?: Glob, labels?: readonly string[]): RangeWalk {
  const first = range.size > 0 && range.size < 2 ** 31 ? range.get(0) : undefined;
  return typeof first === "number" && Math.abs(first) < 2 ** 31
    ? new CountingWalk(range, first, variable, labels)
    : new RangeWalk(range, variable, labels);
}

export class ListWalk extends Walk {
  private start = 0;

  constructor(
    private readonly items: Item[],
    variable?: Glob,
    labels?: readonly string[],
  ) {
    super(variable, labels);
  }

  next(): boolean {
    return this.step() && this.bind(this.item());
  }

  step(stride = 1): boolean {
    this.start = this.index;
    this.index += stride;
    return this.start < this.items.length;
  }

  /** A loop does not hold the items of its list, so its body can free one that is still to come. */
  item(offset = 0): Item {
    if (this.start + offset >= this.items.length) return readOnly(undefined);
    const item = this.items[this.start + offset];
    return isCell(item) && item.count === IMMORTAL ? fail("Use of freed value in iteration") : item;
  }
}

/**
 * An element that has no cell borrows the variable's for one pass, and keeps it only if something has come to hold it.
 * So a loop over an array leaves no cells behind, and makes none.
 */
export class ArrayWalk extends Walk {
  /** Where in the array's items the borrowed cell is, or -1. */
  private slot = -1;

  constructor(
    protected readonly array: ArrayValue,
    variable?: Glob,
    labels?: readonly string[],
  ) {
    super(variable, labels);
    retain(array);
  }

  /** A loop over one array sees what its body adds to it. */
  next(): boolean {
    this.takeBack();
    return this.index < this.array.size() && this.bindElement(this.index++);
  }

  protected bindElement(index: number): true {
    const { array } = this;
    const { items } = array;
    const slot = array.offset + index;
    const item = items[slot];
    if (item === undefined || isCell(item) || array.constructor !== ArrayValue) return this.bind(this.aliasAt(index));
    if (!isSpare(this.cell(), 1) || this.cell().value !== undefined) this.bind(undefined);
    const cell = this.cell();
    // The array's count on the value passes to the cell.
    cell.value = item;
    cell.count = 2;
    items[slot] = cell;
    this.slot = slot;
    return true;
  }

  private aliasAt(index: number): Scalar {
    return elementAlias(this.array, index);
  }

  protected takeBack(): void {
    const { slot } = this;
    if (slot < 0) return;
    const cell = this.cell();
    const { items } = this.array;
    this.slot = -1;
    if (items[slot] !== cell || !isSpare(cell, 2)) return;
    items[slot] = cell.value;
    cell.value = undefined;
    cell.count = 1;
  }

  override end(): void {
    this.takeBack();
    super.end();
    release(this.array);
  }
}

/** `map` and `grep` go through the elements that the array had at the start, whatever their block does to it. */
class ElementsWalk extends ArrayWalk {
  private readonly storage: Item[];
  private readonly offset: number;
  private readonly original: Item[];

  constructor(array: ArrayValue, variable: Glob) {
    super(array, variable);
    this.storage = array.items;
    this.offset = array.offset;
    this.original = array.items.slice(array.offset);
  }

  override next(): boolean {
    this.takeBack();
    const { array, original, storage, offset } = this;
    const index = this.index++;
    if (index >= original.length) return false;
    const isInPlace =
      array.items === storage &&
      array.offset === offset &&
      (storage.length === offset + original.length || storage[offset + index] === original[index]);
    return isInPlace ? this.bindElement(index) : this.bind(original[index]);
  }
}

export function overRange(first: Value, last: Value, variable?: Glob, labels?: readonly string[]): RangeWalk {
  return walkOver(lazyRange(first, last), variable, labels);
}

export function overArray(array: ArrayValue, variable?: Glob, labels?: readonly string[]): ArrayWalk {
  return new ArrayWalk(array, variable, labels);
}

export function overItems(items: Item[], variable?: Glob, labels?: readonly string[]): ListWalk {
  return new ListWalk(items, variable, labels);
}

/** A range as the list of `map` or `grep`. */
export function overListedRange(first: Value, last: Value, variable: Glob): Walk {
  return walkOver(listRange(first, last), variable);
}

/** An array as that list. */
export function overElements(array: ArrayValue, variable: Glob): Walk {
  return array.constructor === ArrayValue ? new ElementsWalk(array, variable) : new ListWalk(array.cells(), variable);
}
