import type { Scalar } from "../values/scalar.ts";
import type { Text } from "../values/value.ts";
import { matches } from "./last-match.ts";
import type { Match, Pattern, Regex } from "./regex.ts";
import { following } from "./subject.ts";
import { substitute } from "./substitute.ts";

/** The last match in a subject, which is looked for only if something asks about it. */
class FinalMatch implements Match {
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

/** `s///g` in void context, which the host can do in one step. The replacement is bytes, with no `$` among them. */
export function substituteAll(subject: Scalar, pattern: Pattern, replacement: string, name?: string): void {
  const { value, magic } = subject;
  const { regex } = pattern;
  const isPlain = typeof value === "string" && magic === undefined && !pattern.repeatsLast && !regex.usesPosition;
  const result = isPlain ? regex.replaceAll(value, replacement) : undefined;
  if (result === undefined) substitute(subject, pattern, replacement, name);
  // A subject that is left as it was may still have matched.
  else if (result !== value || regex.search(result, 0, 0, false) !== undefined) {
    matches.last = new FinalMatch(regex, value as string);
    subject.set(result);
  }
}
