import { flattened } from "../values/code-points.ts";
import { detached } from "../values/pieces.ts";
import { Referent } from "../values/referent.ts";
import { failReadOnly, READ_ONLY, type Scalar, valueIn } from "../values/scalar.ts";
import { charactersOf, Utf8String } from "../values/text.ts";
import type { Item, Text, Value } from "../values/value.ts";
import { pendingNames, warnUndefined } from "../values/warnings.ts";
import { matches } from "./last-match.ts";
import { anchorIn, holderOf, setPosition } from "./position.ts";
import type { Match, Pattern } from "./regex.ts";
import { following, regexOf, subjectOf } from "./subject.ts";

const OPERATION = "substitution (s///)";

/** A function is called after each match. */
export type Replacement = Value | (() => Value);

/** The host keeps joined strings as a tree until one is read. Reading them this often keeps the tree small and young. */
const STRETCH = 64;

/** How many replacements `replaceFrom` last made. */
let replaced = 0;

function isString(value: Value): boolean {
  if (typeof value === "object") return !(value instanceof Referent);
  return typeof value === "number" ? Number.isInteger(value) : value !== undefined;
}

/** @inline */
function firstMatch(subject: Item, text: Text, pattern: Pattern): Match | undefined {
  const regex = regexOf(pattern);
  return regex.search(text, 0, anchorIn(subject, text, regex), false);
}

/** Code in the replacement finds the start of the match as the position of `cell`. */
function replaceFrom(first: Match, global: boolean, replacement: Replacement, cell?: Scalar): Text {
  const { regex, subject } = first;
  const characters = charactersOf(subject);
  const constant = typeof replacement === "function" ? undefined : subjectOf(replacement, OPERATION);
  let flagged = typeof subject !== "string";
  let result = "";
  let stretch = "";
  let copied = 0;
  let count = 0;
  let last = first;
  for (let found: Match | undefined = first; found !== undefined; count++) {
    matches.last = last = found;
    const start = found.start();
    if (cell !== undefined) setPosition(cell, start, false);
    const piece = constant ?? subjectOf((replacement as () => Value)(), "substitution iterator");
    if (typeof piece !== "string") flagged = true;
    stretch += start > copied ? characters.slice(copied, start) + charactersOf(piece) : charactersOf(piece);
    if (count % STRETCH === STRETCH - 1) {
      result += flattened(stretch);
      stretch = "";
    }
    copied = found.end;
    found = !global
      ? undefined
      : regex.usesPosition
        ? following(found)
        : regex.search(subject, copied, copied, start === copied);
  }
  if (global) matches.last = last;
  replaced = count;
  result = detached(result + stretch + characters.slice(copied), characters.length);
  return flagged ? new Utf8String(result) : result;
}

/** `s///`. `name` is the subject's, for a warning. With `positioned`, the replacement has code that can ask for `pos`. Perl reads one that `isVariable` twice, unless the subject is a string or an integer. */
export function substitute(
  subject: Scalar,
  pattern: Pattern,
  replacement: Replacement,
  name?: string,
  positioned = false,
  isVariable = false,
): Value {
  if (subject.magic === READ_ONLY) failReadOnly();
  const value = subject.get();
  if (value === undefined) warnUndefined(OPERATION, (name ??= pendingNames().names.shift() ?? ""));
  const first = firstMatch(subject, subjectOf(value ?? "", OPERATION), pattern);
  if (first === undefined) return false;
  if (isVariable && !isString(value)) (replacement as () => Value)();
  // Perl reads the subject a second time, to change it.
  if (value === undefined) warnUndefined(OPERATION, name);
  const result = replaceFrom(first, pattern.global, replacement, positioned ? holderOf(subject) : undefined);
  const count = replaced;
  subject.set(result);
  return count;
}

/** `s///r` */
export function substituted(subject: Item, pattern: Pattern, replacement: Replacement, isVariable = false): Value {
  const value = valueIn(subject);
  const name = value === undefined && !isVariable ? pendingNames().names[0] : undefined;
  const text = subjectOf(value, OPERATION);
  const first = firstMatch(subject, text, pattern);
  if (first === undefined) return typeof value === "object" ? text : value;
  if (isVariable && !isString(value)) (replacement as () => Value)();
  if (value === undefined) warnUndefined(OPERATION, name ?? "");
  return replaceFrom(first, pattern.global, replacement);
}
