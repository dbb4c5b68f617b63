import type { ArrayValue } from "./array.ts";

/** A `map` or `grep` that is going through the elements which an array had at its start. */
export interface Listing {
  outerListing: Listing | undefined;
  /** Gives cells to the elements that it has yet to come to, if they are that array's. */
  pin(array: ArrayValue): void;
}

export const listings: { innermost: Listing | undefined } = { innermost: undefined };

/** Comes before an array's elements move to other places in its storage. */
export function beforeMoving(array: ArrayValue): void {
  for (let listing = listings.innermost; listing !== undefined; listing = listing.outerListing) listing.pin(array);
}
