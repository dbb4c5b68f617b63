import type { Counted, Item } from "./value.ts";

/**
 * How a sub could tell an alias among its arguments from a value. Each set has a bit for each position, and `LATER` for
 * that position and all after it.
 */
export class Convention {
  /** Any of the three. */
  readonly tells: number;

  constructor(
    /** How many arguments a sub with parameters shifts off its `@_`. */
    readonly shifts: number,
    /** It reads them after something else could have changed them. */
    readonly watches: number,
    /** It uses them as references or numbers, which changes one that is undefined or a string. */
    readonly touches: number,
    /** It assigns to them, refers to them or passes them on. */
    readonly changes: number,
  ) {
    this.tells = watches | touches | changes;
  }

  /** Of a sub that has a cheaper way to be lent the values of an array or hash than as cells. */
  itemsOf?(container: Counted): Item[] | undefined;
}

export const LATER = 29;

/** The set of one position. */
export function only(position: number): number {
  return 1 << Math.min(position, LATER);
}

/** The set of a position and all after it. */
export function from(position: number): number {
  return -only(position);
}

export function convention(shifts = 0, watches = 0, touches = 0, changes = 0): Convention {
  return new Convention(shifts, watches, touches, changes);
}

export const COPYING: Convention = /* @__PURE__ */ convention();
export const ALIASING: Convention = /* @__PURE__ */ convention(0, 0, 0, -1);
