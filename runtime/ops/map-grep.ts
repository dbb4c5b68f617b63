import { isTrue } from "../values/convert.ts";
import { freeTemporaries, temporaries, temporary } from "../values/lifetime.ts";
import { site } from "../values/site.ts";
import type { Item, Result, Value } from "../values/value.ts";
import type { Walk } from "./walks.ts";

export function mapOver(walk: Walk, transform: () => Result): Value[] {
  const { pragmas, line } = site;
  const results: Value[] = [];
  try {
    while (walk.next()) {
      const result = transform();
      if (Array.isArray(result)) for (let index = 0; index < result.length; index++) results.push(result[index]);
      else results.push(result);
      temporaries.floor = temporaries.top;
    }
  } finally {
    walk.end();
  }
  site.pragmas = pragmas;
  site.line = line;
  return results;
}

/** `grep`, which with `aliases` gives the items themselves. */
export function grepOver(walk: Walk, test: () => Value, aliases = false): Item[] {
  const { pragmas, line } = site;
  const kept: Item[] = [];
  try {
    while (walk.next()) {
      const passes = isTrue(test());
      freeTemporaries();
      if (!passes) continue;
      kept.push(temporary(aliases ? walk.cell() : walk.cell().get()));
      temporaries.floor = temporaries.top;
    }
  } finally {
    walk.end();
  }
  site.pragmas = pragmas;
  site.line = line;
  return kept;
}

/** `grep` in scalar context. */
export function countOver(walk: Walk, test: () => Value): number {
  const { pragmas, line } = site;
  let count = 0;
  try {
    while (walk.next()) {
      if (isTrue(test())) count++;
      freeTemporaries();
    }
  } finally {
    walk.end();
  }
  site.pragmas = pragmas;
  site.line = line;
  return count;
}
