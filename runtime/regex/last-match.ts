import type { Scalar } from "../values/scalar.ts";
import type { Match } from "./regex.ts";

/** The last successful match in the dynamic scope, which the match variables read. */
export const matches: { last: Match | undefined } = { last: undefined };

/** The variable that is being matched, if the pattern has code blocks, which see it as `$_`. */
export const scanned: { cell: Scalar | undefined } = { cell: undefined };

export function lastMatch(): Match | undefined {
  return matches.last;
}

export function restoreMatch(saved: Match | undefined): void {
  if (matches.last !== saved) matches.last = saved;
}

/** The same once a `result` has been worked out. */
export function restoringMatch<T>(saved: Match | undefined, result: T): T {
  restoreMatch(saved);
  return result;
}
