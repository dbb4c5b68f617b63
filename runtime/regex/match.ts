import { toCharacters } from "../values/convert.ts";
import { detached, LARGE_STRING } from "../values/pieces.ts";
import { cellFor, type Scalar, type ScalarNotes, valueIn, WATCHED } from "../values/scalar.ts";
import type { Item, Value } from "../values/value.ts";
import { FinalMatch } from "./final-match.ts";
import { matches, scanned } from "./last-match.ts";
import { anchorIn, clearPosition, holderOf, positionIn, setPosition } from "./position.ts";
import { type Match, NO_BLOCKS, type Pattern } from "./regex.ts";
import { captured, following, namedCell, regexOf, subjectOf } from "./subject.ts";

const OPERATION = "pattern match (m//)";

/** @inline */
function matchOnce(subject: Item, pattern: Pattern): Match | undefined {
  const regex = regexOf(pattern);
  const text = typeof subject === "string" ? subject : subjectOf(valueIn(subject), OPERATION);
  const found = regex.search(text, 0, anchorIn(subject, text, regex), false);
  if (found !== undefined) matches.last = found;
  return found;
}

/** `m//` in scalar context. */
export function match(subject: Item, pattern: Pattern): boolean {
  return matchOnce(subject, pattern) !== undefined;
}

/** `m//` in list context. */
export function matchList(subject: Item, pattern: Pattern): Value[] {
  const found = matchOnce(subject, pattern);
  if (found === undefined) return [];
  const { groups } = found.regex;
  if (groups === 0) return [1];
  const values = new Array<Value>(groups);
  for (let group = 1; group <= groups; group++) values[group - 1] = captured(found, group);
  return values;
}

function matchedEmpty({ notes }: Scalar): boolean {
  return notes !== undefined && notes.matchedEmpty === true && notes.position !== undefined;
}

function matchFromPosition(subject: Item, pattern: Pattern, name?: string): boolean {
  const variable = cellFor(name === undefined ? subject : namedCell(subject, name));
  const cell = variable.magic === WATCHED ? variable : (holderOf(variable) as Scalar);
  const regex = regexOf(pattern);
  const text = subjectOf(cell.magic === WATCHED ? cell.value : cell.get(), OPERATION);
  const from = positionIn(cell, text);
  if (regex.blocks !== NO_BLOCKS) scanned.cell = cell;
  const found = regex.search(text, from, from, matchedEmpty(cell));
  pattern.first = pattern.regex.first;
  if (found === undefined) {
    if (!pattern.keepsPosition) clearPosition(cell);
    return false;
  }
  matches.last = found;
  setPosition(cell, found.end, found.isEmpty());
  return true;
}

/** The byte that a scanner at work on a plain string has come to. -1 for any other subject. */
function byteAhead(subject: Item): number {
  if (typeof subject !== "object" || (subject as Scalar).magic !== WATCHED) return -1;
  const { value, notes } = subject as Scalar & { notes: ScalarNotes };
  const from = notes.position;
  return typeof value === "string" && from !== undefined && from < value.length ? value.charCodeAt(from) : -1;
}

function scanToken(subject: Scalar, { regex }: Pattern): boolean {
  const notes = subject.notes as ScalarNotes & { position: number };
  const found = regex.search(subject.value as string, notes.position, notes.position, false);
  if (found === undefined) return false;
  matches.last = found;
  notes.position = found.end;
  notes.matchedEmpty = found.isEmpty();
  return true;
}

/** `m//g` in scalar context. `name` is the subject's, for a warning. */
export function matchNext(subject: Item, pattern: Pattern, name?: string): boolean {
  const { first } = pattern;
  const byte = first !== undefined && pattern.keepsPosition ? byteAhead(subject) : -1;
  return byte < 0
    ? matchFromPosition(subject, pattern, name)
    : first?.[byte] === 1 && scanToken(subject as Scalar, pattern);
}

/** `m//g` in list context. */
export function matchAll(subject: Item, pattern: Pattern): Value[] {
  const regex = regexOf(pattern);
  const cell = holderOf(subject);
  const text = subjectOf(valueIn(subject), OPERATION);
  const from = cell ? positionIn(cell, text) : 0;
  const isFromStart = cell?.notes?.position === undefined && !pattern.keepsPosition;
  const regexp = isFromStart && regex.groups === 0 ? regex.forWhole(text) : undefined;
  if (regexp !== undefined) {
    const all = (text as string).match(regexp);
    if (all !== null) matches.last = new FinalMatch(regex, text);
    const { length } = text as string;
    return (length < LARGE_STRING ? all : all?.map((piece) => detached(piece, length))) ?? [];
  }
  const values: Value[] = [];
  let last: Match | undefined;
  if (regex.usesPosition) scanned.cell = cell;
  let found = regex.search(text, from, from, cell !== undefined && matchedEmpty(cell));
  for (; found !== undefined; found = following(found)) {
    if (regex.groups === 0) values.push(captured(found, 0));
    for (let group = 1; group <= regex.groups; group++) values.push(captured(found, group));
    last = found;
  }
  if (last) matches.last = last;
  if (cell && !pattern.keepsPosition) clearPosition(cell);
  else if (cell && last) setPosition(cell, last.end, last.isEmpty());
  return values;
}

/** As in perl, it prepares nothing, and only tells whether there was any text to study. */
export function study(subject: Value): boolean {
  return toCharacters(subject, "study") !== "";
}
