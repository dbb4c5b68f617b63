import { freeTemporaries, keep, retainAll, surrender, temporaries } from "../values/lifetime.ts";
import { listOf } from "../values/lists.ts";
import { type Context, type Counted, type Item, type Result, VOID } from "../values/value.ts";
import type { Walk } from "./walks.ts";

// A sub that returns from within a `foreach` lets go of the items that the loop has not reached. The others last as long as its result.

/** Whether the temporaries are all that holds any one of them. */
function holdsLast(): boolean {
  const { held, floor, top } = temporaries;
  let isLast = false;
  for (let index = floor; index < top; index++) if (--(held[index] as Counted).count === 0) isLast = true;
  for (let index = floor; index < top; index++) (held[index] as Counted).count++;
  return isLast;
}

/** Takes the temporaries off their stack, each with one count. A gap stands for each result, just above `listsEnd`. */
function takeTemporaries(listsEnd: number, results: number): Item[] {
  const { held, floor, top } = temporaries;
  const taken = retainAll([...new Set(held.slice(floor, top) as Item[])]);
  const below = new Set(held.slice(floor, listsEnd)).size;
  freeTemporaries();
  return [...taken.slice(0, below), ...new Array(results).fill(undefined), ...taken.slice(below)];
}

/** Puts the survivors first and gives their number. These exchanges leave both parts in the order that perl frees them in. */
function partition(items: Item[], survives: (item: Item) => boolean): number {
  let kept = 0;
  for (let last = items.length - 1; last >= kept; ) {
    if (survives(items[last])) [items[last], items[kept++]] = [items[kept], items[last]];
    else last--;
  }
  return kept;
}

/** `returned`, once these loops have ended. With `sparesOthers`, the temporaries that are not their items survive too. */
export function returnedFromLoops(result: Result, context: Context, walks: Walk[] = [], sparesOthers = false): Result {
  if (context === VOID || !holdsLast()) return result;
  const results = listOf(result).length;
  const reached = new Set(walks.flatMap(({ items, index }) => items.slice(0, index)));
  const listed = new Set(walks.flatMap(({ items }) => items));
  const taken = takeTemporaries(walks.at(-1)?.floor ?? temporaries.floor, results);
  const survives = (item: Item): boolean =>
    item === undefined || reached.has(item) || (sparesOthers && !listed.has(item));
  // An empty list takes nothing with it.
  const kept = results === 0 ? 0 : partition(taken, survives);
  keep(result);
  for (const item of taken.slice(0, kept)) surrender(item);
  const { top } = temporaries;
  for (const item of taken.slice(kept)) surrender(item);
  freeTemporaries(top);
  return result;
}
