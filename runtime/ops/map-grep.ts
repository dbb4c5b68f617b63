import { isTrue } from "../values/convert.ts";
import { enterBlock, freeTemporaries, leaveBlock, temporaries, temporary } from "../values/lifetime.ts";
import { longList } from "../values/lists.ts";
import type { Item, Result, Value } from "../values/value.ts";
import type { Walk } from "./walks.ts";

/** The results of a `map`. Most have one for each item, so room is made for that. */
export class Mapped {
  private readonly values: Value[];
  private count = 0;

  constructor(walk: Walk) {
    this.values = longList(Math.max(walk.size(), 0));
  }

  /** Takes what the block gave, whose temporaries then last through the later passes. */
  add(result: Result): void {
    if (!Array.isArray(result)) this.values[this.count++] = result;
    else for (let index = 0; index < result.length; index++) this.values[this.count++] = result[index];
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

export function mapOver(walk: Walk, transform: () => Result): Value[] {
  const results = new Mapped(walk);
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
