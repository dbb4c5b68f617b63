import { storedArray } from "./array.ts";
import { anonymousHash, storedRecord } from "./hash.ts";
import { temporary } from "./lifetime.ts";
import { shape } from "./shape.ts";
import type { Value } from "./value.ts";

// A long literal list is emitted as JSON, which V8 reads several times faster than the calls that would build it.

/**
 * An array stands for an array and an object for a record. Any other hash has its keys and values in an array under the
 * empty name. `null` stands for the next of the values that the program has computed.
 */
type Entry = string | number | null | Entry[] | { [key: string]: Entry };

/** The items of a table. Among the `computed` values, an array is a list to splice in. */
export function tableItems(json: string, computed: (Value | Value[])[] = []): Value[] {
  let next = 0;
  const build = (entries: Entry[]): Value[] => {
    const items: Value[] = [];
    for (const entry of entries) {
      if (typeof entry !== "object") items.push(entry);
      else if (entry !== null) items.push(container(entry));
      else {
        const given = computed[next++];
        if (Array.isArray(given)) for (const item of given) items.push(item);
        else items.push(given);
      }
    }
    return items;
  };
  const container = (entry: Entry[] | Record<string, Entry>): Value => {
    if (Array.isArray(entry)) return storedArray(build(entry));
    const pairs = entry[""] as Entry[] | undefined;
    return pairs ? anonymousHash(build(pairs)) : storedRecord(shape(Object.keys(entry)), build(Object.values(entry)));
  };
  return build(JSON.parse(json)).map(temporary);
}
