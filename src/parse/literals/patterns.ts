/** `m//`, `qr//`, `s///`, and binding with `=~`. */

import { isAggregate } from "../../ast/forms.ts";
import type { Block, Expression } from "../../ast/index.ts";
import { checkModifiable } from "../checks/lvalues.ts";
import { evalString, not, topic } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { describe, shortName } from "../reports/descriptions.ts";
import { warn } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { queueNear } from "../reports/syntax-errors.ts";
import { parseStatementsToEnd } from "../statements/statements.ts";
import { type Quoted, readDelimited, readSecondPart } from "../text/delimiters.ts";
import { interpolateString } from "./interpolation.ts";
import { readFlags, withDefaultFlags } from "./pattern-flags.ts";
import { interpolating, parsePattern } from "./pattern-text.ts";
import { singleQuoted } from "./quotes.ts";

export function parseMatch(parser: Parser, start: number): Expression {
  parser.noteLine();
  const quoted = readDelimited(parser, true, errors.unterminatedSearch);
  const flags = readFlags(parser, start, "gc");
  if (flags.includes("c") && !flags.includes("g")) warn(parser, warnings.uselessModifier("c", "without /g"));
  const pattern = parsePattern(parser, quoted, flags);
  return { kind: "Match", start, subject: topic(start), pattern, once: quoted.opener === "?" };
}

export function parseQuoteRegex(parser: Parser, start: number): Expression {
  parser.noteLine();
  const quoted = readDelimited(parser, true, errors.unterminatedSearch);
  return { kind: "QuoteRegex", start, pattern: parsePattern(parser, quoted, readFlags(parser, start, "")) };
}

export function parseSubstitution(parser: Parser, start: number): Expression {
  parser.noteLine();
  const search = readDelimited(parser, true, errors.unterminatedPart("Substitution", "pattern"));
  const second = readSecondPart(parser, search, errors.unterminatedPart("Substitution", "replacement"));
  const flags = readFlags(parser, start, "gcer");
  if (flags.includes("c")) warn(parser, warnings.uselessModifier("c", "in s///"));
  const pattern = parsePattern(parser, search, flags);
  const replacement = parseReplacement(parser, second, flags.split("e").length - 1);
  return { kind: "Substitution", start, subject: topic(start), pattern, replacement };
}

/** The first `/e` makes the replacement a block, and each further one a string `eval` of its result. */
function parseReplacement(parser: Parser, quoted: Quoted, evaluations: number): Expression {
  const start = quoted.offset;
  if (evaluations === 0) {
    return quoted.opener === "'" ? singleQuoted(parser, start, quoted) : interpolateString(parser, start, quoted, "s");
  }
  const body: Block = parser.within(quoted, "code", () => parser.scoped(() => parseStatementsToEnd(parser)));
  let replacement: Expression = { kind: "Do", start, body };
  for (let count = 1; count < evaluations; count++)
    replacement = evalString(start, replacement, parser.scopes.visibleToEval());
  return replacement;
}

/** `subject =~ right`. Anything on the right that is no match, substitution or `tr` is a pattern. */
export function bindPattern(parser: Parser, subject: Expression, right: Expression, negated: boolean): Expression {
  const { start } = subject;
  let bound: Expression;
  if (right.kind === "Match") bound = { ...right, start, subject };
  else if (right.kind === "Substitution" || right.kind === "Transliteration") {
    bound = { ...right, start, subject };
    const copies = (right.kind === "Substitution" ? right.pattern.flags : right.flags).includes("r");
    const counts = right.kind === "Transliteration" && onlyCounts(right.search, right.replacement, right.flags);
    if (copies && negated) queueNear(parser, errors.negatedResult(right.kind === "Substitution" ? "s///r" : "tr///r"));
    if (!copies && !counts) checkModifiable(parser, subject, describe(right), true);
  } else {
    const pattern = interpolating(parser, [right], withDefaultFlags(parser, ""));
    bound = { kind: "Match", start, subject, pattern, once: false };
  }
  if (isAggregate(subject)) {
    const variable = subject.kind === "Variable" ? shortName(subject) : undefined;
    warn(parser, warnings.bindsAggregate(describe(bound), variable, subject.sigil));
  }
  return negated ? not(bound) : bound;
}

function onlyCounts(search: [number, number][], replacement: [number, number][], flags: string): boolean {
  return (
    !/[ds]/.test(flags) && (replacement.length === 0 || (!flags.includes("c") && `${search}` === `${replacement}`))
  );
}
