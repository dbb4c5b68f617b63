import { temporaries } from "../values/lifetime.ts";
import type { Counted, Result } from "../values/value.ts";

/**
 * Reorders the temporaries, `from` a height on, that outlast a `do` or `eval` because they were passed to subs. Perl's sweep
 * picks them out from the top and the bottom in turn. A result that `isCopied` has first moved the lowest to the top.
 */
export function survivors(from: number, result: Result, isCopied = false): Result {
  const { held, top } = temporaries;
  const runs: Counted[][] = [];
  for (const object of held.slice(from, top) as Counted[])
    if (runs.at(-1)?.[0] === object) runs.at(-1)?.push(object);
    else runs.push([object]);
  for (let slot = from, isLowest = isCopied; runs.length > 0; isLowest = !isLowest)
    for (const object of (isLowest ? runs.shift() : runs.pop()) as Counted[]) held[slot++] = object;
  return result;
}
