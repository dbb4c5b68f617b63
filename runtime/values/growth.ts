import { flattened } from "./code-points.ts";

/** A shorter string is not worth it. */
export const LONG = 2048;

/**
 * A long string that grows, as its start and the pieces since. The host keeps each piece of a string until that is read,
 * so joining the latest now and then lets them die young.
 */
export class Growth {
  private whole = "";
  private head = "";
  private tail = "";

  extend(text: string, piece: string): string {
    if (this.whole !== text) {
      this.head = text;
      this.tail = piece;
    } else if (this.tail.length < LONG) this.tail += piece;
    else {
      this.head += flattened(this.tail);
      this.tail = piece;
    }
    return (this.whole = this.head + this.tail);
  }
}
