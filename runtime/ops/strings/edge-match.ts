import { matches } from "../../regex/last-match.ts";
import { match } from "../../regex/match.ts";
import type { Match, Pattern, Regex } from "../../regex/regex.ts";
import { EDGE_LENGTH } from "../../values/pieces.ts";
import type { Scalar } from "../../values/scalar.ts";
import type { Item, Text } from "../../values/value.ts";
import { longBufferIn } from "./buffer.ts";

// To search a string that has just grown, the host first copies all of it. A pattern that is tied to one end needs only that end.

/** A match that was found in the part of its subject from `shift` on. */
class PartMatch implements Match {
  readonly regex: Regex;
  readonly end: number;

  constructor(
    private readonly inner: Match,
    readonly subject: Text,
    private readonly shift: number,
  ) {
    this.regex = inner.regex;
    this.end = inner.end + shift;
  }

  start(): number {
    return this.inner.start() + this.shift;
  }

  isEmpty(): boolean {
    return this.inner.isEmpty();
  }

  capture(group: number): string | undefined {
    return this.inner.capture(group);
  }

  offsets(): number[] {
    return Array.from(this.inner.offsets(), (offset) => (offset < 0 ? offset : offset + this.shift));
  }

  lastClosed(): number {
    return this.inner.lastClosed();
  }

  highestClosed(): number {
    return this.inner.highestClosed();
  }
}

/** `m//` in scalar context, on a string that a loop appends to. The last operands are the pattern's `Edge`. */
export function matchEdge(subject: Item, pattern: Pattern, atStart: boolean, barrier?: RegExp): boolean {
  const buffer = longBufferIn(subject);
  if (buffer === undefined) return match(subject, pattern);
  const from = atStart ? 0 : buffer.length - EDGE_LENGTH;
  const part = atStart ? buffer.opening() : buffer.slice(from, buffer.length);
  // Where the part is cut off, `^`, `$` and `\b` would be misled.
  if (barrier?.test(part.slice(1, -2)) === false) return match(subject, pattern);
  const found = pattern.regex.search(buffer.like(part), 0, 0, false);
  if (found !== undefined) matches.last = new PartMatch(found, buffer.get(subject as Scalar) as Text, from);
  return found !== undefined;
}
