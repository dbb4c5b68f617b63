import type { Text, Value } from "../values/value.ts";
import { matches } from "./last-match.ts";
import type { Match, Regex } from "./regex.ts";

/**
 * Perl keeps one set of captures for each operator, whichever call of its sub ran it. This stands for an operator's latest
 * match, so that a scope which brings it back finds what a recursive call has left.
 */
class SharedCaptures implements Match {
  private latest!: Match;

  /** Takes over what the operator has matched, if the last match is no longer the one from `before` it. */
  after<T>(before: Match | undefined, result: T): T {
    if (matches.last !== before) this.adopt();
    return result;
  }

  /** `s///` puts its own captures back once it has worked out a replacement. */
  replacing(replacement: () => Value): () => Value {
    return (): Value => {
      this.adopt();
      const own = this.latest;
      const value = replacement();
      this.latest = own;
      return value;
    };
  }

  private adopt(): void {
    if (matches.last instanceof SharedCaptures) return;
    this.latest = matches.last as Match;
    matches.last = this;
  }

  get regex(): Regex {
    return this.latest.regex;
  }

  get subject(): Text {
    return this.latest.subject;
  }

  get end(): number {
    return this.latest.end;
  }

  start(): number {
    return this.latest.start();
  }

  isEmpty(): boolean {
    return this.latest.isEmpty();
  }

  capture(group: number): string | undefined {
    return this.latest.capture(group);
  }

  offsets(): ArrayLike<number> {
    return this.latest.offsets();
  }

  lastClosed(): number {
    return this.latest.lastClosed();
  }

  highestClosed(): number {
    return this.latest.highestClosed();
  }
}

export function sharedCaptures(): SharedCaptures {
  return new SharedCaptures();
}
