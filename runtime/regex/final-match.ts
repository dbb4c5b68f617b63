import type { Text } from "../values/value.ts";
import type { Match, Regex } from "./regex.ts";
import { following } from "./subject.ts";

/** The last match in a subject, which is looked for only if something asks about it. */
export class FinalMatch implements Match {
  private found: Match | undefined = undefined;

  constructor(
    readonly regex: Regex,
    readonly subject: Text,
  ) {}

  private get match(): Match {
    for (let next = this.found ? undefined : this.regex.search(this.subject, 0, 0, false); next; next = following(next))
      this.found = next;
    return this.found as Match;
  }

  get end(): number {
    return this.match.end;
  }

  start(): number {
    return this.match.start();
  }

  isEmpty(): boolean {
    return false;
  }

  capture(group: number): string | undefined {
    return this.match.capture(group);
  }

  offsets(): ArrayLike<number> {
    return this.match.offsets();
  }

  lastClosed(): number {
    return this.match.lastClosed();
  }

  highestClosed(): number {
    return this.match.highestClosed();
  }
}
