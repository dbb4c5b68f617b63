import type { Parser } from "../parser.ts";
import { fail } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";

/** A sub cannot wait where it has bound a package variable. The offsets are those of such a part, which has been read. */
export function refuseAwaits(parser: Parser, what: string, from: number, to = parser.offset): void {
  const found = parser.scopes.sub.awaits?.find(({ start }) => start >= from && start < to);
  if (found) fail(parser, errors.awaitInside(what), found.line);
}
