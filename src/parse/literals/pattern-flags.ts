/** The letters after a pattern, and those that `use re` adds. */

import type { Parser } from "../parser.ts";
import { queueAt } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";
import { precedingContext } from "../reports/syntax-errors.ts";

const PATTERN_FLAGS = "msixnpodlua";

const CHARSETS = "dlua";

export function readFlags(parser: Parser, start: number, operatorFlags: string): string {
  const written = parser.match(/\w*/y)?.[0] ?? "";
  parser.at += written.length;
  let flags = "";
  for (const flag of written) {
    const problem = flagProblem(flag, flags, PATTERN_FLAGS + operatorFlags);
    if (problem) queueAt(parser, problem, precedingContext(parser, start - parser.source.offset));
    else flags += flag;
  }
  return withDefaultFlags(parser, flags);
}

function flagProblem(flag: string, earlier: string, allowed: string): string | undefined {
  if (!allowed.includes(flag)) return errors.unknownModifier(flag);
  if (!CHARSETS.includes(flag)) return undefined;
  const charset = earlier.replace(/[^dlua]/g, "");
  if (charset === "" || charset + flag === "aa") return undefined;
  return charset[0] === flag ? errors.repeatedModifier(flag) : errors.exclusiveModifiers(charset[0], flag);
}

/** Adds the flags of `use re '/flags'`. A character set or an `x` that is written wins over them. */
export function withDefaultFlags(parser: Parser, flags: string): string {
  const defaults = parser.pragmas.hintHash?.get("reflags");
  if (typeof defaults !== "string") return flags;
  const hasCharset = /[dlua]/.test(flags);
  return (
    flags + [...defaults].filter((flag) => !flags.includes(flag) && !(hasCharset && CHARSETS.includes(flag))).join("")
  );
}
