import { freeTemporaries, keep, surrender, temporaries } from "../values/lifetime.ts";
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

/** Takes the temporaries off their stack, each with one count. */
function takeTemporaries(): Counted[] {
  const { held, floor, top } = temporaries;
  const taken = [...new Set(held.slice(floor, top) as Counted[])];
  for (const object of taken) object.count++;
  freeTemporaries();
  return taken;
}

/** Puts the survivors first and gives their number. These exchanges leave both parts in the order that perl frees them in. */
function partition(objects: Counted[], results: number, survives: (object: Counted) => boolean): number {
  objects.push(...objects.splice(0, results % objects.length));
  let kept = 0;
  for (let last = objects.length - 1; last >= kept; ) {
    if (survives(objects[last])) [objects[last], objects[kept++]] = [objects[kept], objects[last]];
    else last--;
  }
  return kept;
}

/** `returned`, once these loops have ended. With `sparesOthers`, the temporaries that are not their items survive too. */
export function returnedFromLoops(result: Result, context: Context, walks: Walk[] = [], sparesOthers = false): Result {
  if (context === VOID || !holdsLast()) return result;
  const results = listOf(result);
  // An empty list takes nothing with it.
  const reached = new Set<Item | Counted>(
    results.length === 0 ? [] : walks.flatMap(({ items, index }) => items.slice(0, index)),
  );
  const listed = new Set<Item | Counted>(walks.flatMap(({ items }) => items));
  const objects = takeTemporaries();
  const kept = partition(
    objects,
    results.length,
    (object) => reached.has(object) || (sparesOthers && results.length > 0 && !listed.has(object)),
  );
  keep(result);
  const { top } = temporaries;
  for (const object of objects) surrender(object as Item);
  freeTemporaries(top + kept);
  return result;
}
