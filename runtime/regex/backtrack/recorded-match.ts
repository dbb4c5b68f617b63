import { charactersOf } from "../../values/text.ts";
import type { Text } from "../../values/value.ts";
import type { Match, Regex } from "../regex.ts";

/** A match as the registers hold it. */
export class RecordedMatch implements Match {
  constructor(
    readonly regex: Regex,
    readonly subject: Text,
    readonly end: number,
    /** The offsets, then the group that closed last and the highest that closed. */
    private readonly record: number[],
  ) {}

  start(): number {
    return this.record[0];
  }
  isEmpty(): boolean {
    return this.record[0] === this.end;
  }
  capture(group: number): string | undefined {
    const { record } = this;
    if (group > this.regex.groups || record[2 * group] < 0) return undefined;
    return charactersOf(this.subject).slice(record[2 * group], record[2 * group + 1]);
  }
  offsets(): number[] {
    return this.record.slice(0, -2);
  }
  lastClosed(): number {
    return Math.max(0, this.record[this.record.length - 2]);
  }
  highestClosed(): number {
    return Math.max(0, this.record[this.record.length - 1]);
  }
}
