import { isTrue } from "../values/convert.ts";
import { enterBlock, freeTemporaries, leaveBlock, temporaries, temporary } from "../values/lifetime.ts";
import type { Item, Result, Value } from "../values/value.ts";
import type { Walk } from "./walks.ts";

/** Takes what the block of a `map` gave, whose temporaries then last through the later passes. */
export function gather(results: Value[], result: Result): void {
  if (Array.isArray(result)) for (let index = 0; index < result.length; index++) results.push(result[index]);
  else results.push(result);
  temporaries.floor = temporaries.top;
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
  const results: Value[] = [];
  forEach(walk, () => gather(results, transform()));
  return results;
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
