import { type Context, type Item, LIST, type Result, type Value } from "./value.ts";

/** The most items that a list or an array can have. */
export const MAX_LIST = 2 ** 27;

const LONG = 2 ** 24;

/** Room for a list of any size up to the limit. V8 makes a slow dictionary of a very long `new Array`, but not of one joined from parts. */
export function longList<T>(size: number): T[] {
  const rest = new Array<T>(size % LONG);
  return size < LONG ? rest : rest.concat(...new Array(Math.floor(size / LONG)).fill(new Array(LONG)));
}

/** A result of list context as an array. */
export function listOf<T extends Item>(result: T | T[]): T[] {
  return Array.isArray(result) ? result : [result];
}

/** A list in a context known only at run time, for operators that give their last item to a scalar. */
export function listOrLast(context: Context, values: Value[]): Result {
  return context === LIST ? values : values.at(-1);
}

/** The same for operators that give a scalar their count. */
export function listOrCount(context: Context, values: Value[]): Result {
  return context === LIST ? values : values.length;
}

/** What a bare `return` gives. */
export function nothing(context: Context): Result {
  return context === LIST ? [] : undefined;
}

/** Values and lists of values as one list. */
export function flatList(...parts: (Item | Item[])[]): Item[] {
  let size = 0;
  let flat = true;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    if (Array.isArray(part)) {
      size += part.length;
      flat = false;
    } else size++;
  }
  if (flat) return parts as Item[];
  const items = new Array<Item>(size);
  for (let index = 0, next = 0; index < parts.length; index++) {
    const part = parts[index];
    if (Array.isArray(part)) for (let inner = 0; inner < part.length; inner++) items[next++] = part[inner];
    else items[next++] = part;
  }
  return items;
}
