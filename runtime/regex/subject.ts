import { encodeUtf8 } from "../encodings/utf8.ts";
import { toText } from "../values/convert.ts";
import type { Container } from "../values/elements.ts";
import { elementName, isFound, noteUndefined } from "../values/operand-names.ts";
import { detached } from "../values/pieces.ts";
import { accessor, Scalar, temporaryCell } from "../values/scalar.ts";
import { HINT_BYTES, hasHint } from "../values/site.ts";
import { Utf8String } from "../values/text.ts";
import type { Item, Text, Value } from "../values/value.ts";
import { matches } from "./last-match.ts";
import type { Match, Pattern, Regex } from "./regex.ts";

/** The text that a pattern sees: under `use bytes`, a flagged string's encoding. @inline */
export function subjectOf(value: Value, operation: string): Text {
  if (typeof value === "string") return value;
  const text = toText(value, operation);
  return typeof text !== "string" && hasHint(HINT_BYTES) ? encodeUtf8(text.characters) : text;
}

/** Null where finding out would run Perl. @inline */
function plainValue(item: Item): Value | null {
  if (!(item instanceof Scalar)) return item;
  const { magic } = item;
  if (magic === undefined || magic.transparent) return item.value;
  return magic.standsFor && !magic.foreign ? item.get() : null;
}

/**
 * Passes a cell through, and notes its name if it is undefined. With a `key`, it is an element of what has that name. If the
 * operation has other operands to blame, the container is given, for an element that does not exist then has no name.
 */
export function namedCell(cell: Item, name: string, key?: Value, container?: Container): Item {
  if (plainValue(cell) !== undefined) return cell;
  if (name[0] !== "@" && name[0] !== "%") noteUndefined(name);
  else noteUndefined(container && !isFound(container, key) ? "" : elementName(name, key));
  return cell;
}

/** The same for a cell that is to be changed. If it is tied, only the operation's own fetch can tell. */
export function namedTarget(cell: Scalar, name: string, key?: Value, container?: Container): Item {
  if (!cell.magic?.foreign) return namedCell(cell, name, key, container);
  const shown = name[0] === "$" ? name : container ? "" : elementName(name, key);
  return temporaryCell(
    undefined,
    accessor(
      () => cell.get() ?? noteUndefined(shown),
      (value) => cell.set(value),
    ),
  );
}

/** @inline */
export function regexOf(pattern: Pattern): Regex {
  return pattern.repeatsLast
    ? (matches.last?.repeated?.(pattern.regex) ?? matches.last?.regex ?? pattern.regex)
    : pattern.regex;
}

/** The next match of a `/g` that runs to the end. One that `\G` has led backwards does not count. */
export function following(match: Match): Match | undefined {
  const { regex, end } = match;
  const next = regex.search(match.subject, end, end, match.isEmpty());
  return regex.usesPosition && next !== undefined && next.start() < end ? undefined : next;
}

/** A group's text, with the subject's UTF8 flag. @inline */
export function captured(match: Match, group: number): Text | undefined {
  const characters = match.capture(group);
  if (characters === undefined) return undefined;
  const { subject } = match;
  return typeof subject === "string"
    ? detached(characters, subject.length)
    : new Utf8String(detached(characters, subject.characters.length));
}

/** Whether an offset falls between the two units of a character. */
export function splitsPair(characters: string, offset: number): boolean {
  return (characters.charCodeAt(offset) & 0xfc00) === 0xdc00 && (characters.charCodeAt(offset - 1) & 0xfc00) === 0xd800;
}
