import type { Match } from "./regex.ts";

/** The last successful match in the dynamic scope, which the match variables read. */
export const matches: { last: Match | undefined } = { last: undefined };

export function lastMatch(): Match | undefined {
  return matches.last;
}

export function restoreMatch(saved: Match | undefined): void {
  matches.last = saved;
}
