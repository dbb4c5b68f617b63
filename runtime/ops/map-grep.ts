import { isTrue } from "../values/convert.ts";
import { enterBlock, freeTemporaries, leaveBlock, returned, temporaries, temporary } from "../values/lifetime.ts";
import { longList } from "../values/lists.ts";
import { type Item, LIST, type Result, type Value } from "../values/value.ts";
import type { Walk } from "./walks.ts";

/** Whether a short list has all the temporaries of a pass among its items. */
function holdsOnly(items: Item[]): boolean {
  const { held, floor, top } = temporaries;
  if (items.length > 8) return false;
  for (let slot = floor; slot < top; slot++) {
    let index = items.length - 1;
    while (index >= 0 && !(typeof items[index] === "object" && items[index] === held[slot])) index--;
    if (index < 0) return false;
  }
  return true;
}

/** The results of a `map`. Most have one for each item, so room is made for that. */
export class Mapped {
  private readonly values: Value[];
  private count = 0;

  /** One that `isCounted` is wanted only for its length. */
  constructor(
    walk: Walk,
    private readonly isCounted = false,
  ) {
    this.values = longList(Math.max(walk.size(), 0));
  }

  /** Takes what the block gave, which alone of its temporaries lasts through the later passes. */
  add(result: Result): void {
    if (!Array.isArray(result)) this.values[this.count++] = result;
    else for (let index = 0; index < result.length; index++) this.values[this.count++] = result[index];
    if (temporaries.top > temporaries.floor) this.sweep(result);
  }

  private sweep(result: Result): void {
    if (this.isCounted) freeTemporaries();
    else if (!(Array.isArray(result) && holdsOnly(result))) returned(result, LIST);
    temporaries.floor = temporaries.top;
  }

  list(): Value[] {
    if (this.count < this.values.length) this.values.length = this.count;
    return this.values;
  }
}

/** Ends a pass of `grep`. */
export function passes(result: Value): boolean {
  const holds = isTrue(result);
  if (temporaries.top > temporaries.floor) freeTemporaries();
  return holds;
}

/** Takes the item that `grep` has come to, or with `aliases` its cell. */
export function pick(kept: Item[], walk: Walk, aliases = false): void {
  kept.push(temporary(aliases ? walk.cell() : walk.cell().get()));
  temporaries.floor = temporaries.top;
}

function forEach(walk: Walk, pass: () => void): void {
  const outer = enterBlock();
  try {
    while (walk.next()) pass();
  } finally {
    leaveBlock(outer);
    walk.end();
  }
}

export function mapOver(walk: Walk, transform: () => Result, isCounted?: boolean): Value[] {
  const results = new Mapped(walk, isCounted);
  forEach(walk, () => results.add(transform()));
  return results.list();
}

export function grepOver(walk: Walk, test: () => Value, aliases = false): Item[] {
  const kept: Item[] = [];
  forEach(walk, () => passes(test()) && pick(kept, walk, aliases));
  return kept;
}

/** `grep` in scalar context. */
export function countOver(walk: Walk, test: () => Value): number {
  let count = 0;
  forEach(walk, () => passes(test()) && count++);
  return count;
}
