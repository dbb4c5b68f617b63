import { toInteger } from "../values/convert.ts";
import { detached, LARGE_STRING } from "../values/pieces.ts";
import { HINT_UNICODE_STRINGS, hasHint } from "../values/site.ts";
import { charactersOf, Utf8String } from "../values/text.ts";
import type { Text, Value } from "../values/value.ts";
import { scanned } from "./last-match.ts";
import type { Pattern, Regex } from "./regex.ts";
import { splitsPair, subjectOf } from "./subject.ts";

type Fields = (string | undefined)[];

const ALL_CUTS = 0x3fffffff;

// Each way of cutting makes at most `cuts` cuts, and gives what is left as the last field.

/** Where `cutAtText` has found its separator. Knowing their number first spares the array of fields its growing. */
const places = /* @__PURE__ */ new Int32Array(64);

function cutAtText(characters: string, separator: string, cuts: number): Fields {
  let count = 0;
  for (let at = 0; count < cuts && (at = characters.indexOf(separator, at)) >= 0; at += separator.length) {
    if (count === places.length) return cutAtManyTexts(characters, separator, cuts);
    places[count++] = at;
  }
  const fields: Fields = new Array(count + 1);
  let from = 0;
  for (let index = 0; index < count; from = places[index++] + separator.length)
    fields[index] = characters.slice(from, places[index]);
  fields[count] = characters.slice(from);
  return fields;
}

function cutAtManyTexts(characters: string, separator: string, cuts: number): Fields {
  const fields = characters.split(separator);
  return fields.length > cuts ? [...fields.slice(0, cuts), fields.slice(cuts).join(separator)] : fields;
}

function cutCharacters(characters: string, cuts: number): Fields {
  const fields: Fields = [];
  let from = 0;
  while (cuts-- > 0 && from < characters.length)
    fields.push(splitsPair(characters, from + 1) ? characters.slice(from, (from += 2)) : characters[from++]);
  fields.push(characters.slice(from));
  return fields;
}

function cutLines(characters: string, cuts: number): Fields {
  const fields: Fields = [];
  let from = 0;
  for (let end = 0; cuts-- > 0 && (end = characters.indexOf("\n", from) + 1) > 0 && end < characters.length; from = end)
    fields.push(characters.slice(from, end));
  fields.push(characters.slice(from));
  return fields;
}

function cutAtMatches(subject: Text, regex: Regex, cuts: number): Fields {
  const characters = charactersOf(subject);
  const fields: Fields = [];
  let from = 0;
  scanned.cell = undefined;
  while (cuts-- > 0 && from < characters.length) {
    const found = regex.search(subject, from, 0, true);
    if (found === undefined) break;
    fields.push(characters.slice(from, found.start()));
    for (let group = 1; group <= regex.groups; group++) fields.push(found.capture(group));
    from = found.end;
  }
  fields.push(characters.slice(from));
  return fields;
}

const WORDS = /[^\t-\r ]+/g;
/** All but White_Space, spelled out since V8 takes a millisecond to look a property up. */
const UNICODE_WORDS = /[^\t-\r \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]+/g;

function cutWords(characters: string, words: RegExp, cuts: number): Fields {
  const fields: Fields = [];
  words.lastIndex = 0;
  for (let end = 0; ; end = words.lastIndex) {
    const word = words.exec(characters);
    if (word === null) return end < characters.length ? [...fields, ""] : fields;
    if (cuts-- === 0) return [...fields, characters.slice(word.index)];
    fields.push(word[0]);
  }
}

/** Up to this length, looking at each byte is quicker than calling a RegExp for each word. */
const SHORT_LINE = 400;

function wordsOfBytes(bytes: string): string[] {
  const words: string[] = [];
  for (let start = 0, end = 0; end <= bytes.length; end++) {
    const code = end < bytes.length ? bytes.charCodeAt(end) : 32;
    if (code > 32 || (code !== 32 && (code < 9 || code > 13))) continue;
    if (end > start) words.push(bytes.slice(start, end));
    start = end + 1;
  }
  return words;
}

function finish(fields: Fields, subject: Text, limit: number): Value[] {
  if (limit === 0 || fields.length === 1) while (fields.length > 0 && !fields[fields.length - 1]) fields.pop();
  const { length } = charactersOf(subject);
  if (length >= LARGE_STRING)
    for (let index = 0; index < fields.length; index++) fields[index] &&= detached(fields[index] as string, length);
  if (typeof subject === "string") return fields;
  return fields.map((field) => (field === undefined ? field : new Utf8String(field)));
}

function cutsFor(limit: number): number {
  return limit > 0 ? limit - 1 : ALL_CUTS;
}

/** `split " "`, which skips leading white space. */
export function splitWords(subject: Value, limit: Value = 0): Value[] {
  const text = subjectOf(subject, "split");
  const count = toInteger(limit, "split");
  const words = typeof text !== "string" || hasHint(HINT_UNICODE_STRINGS) ? UNICODE_WORDS : WORDS;
  const characters = charactersOf(text);
  if (count === 0 && words === WORDS && characters.length <= SHORT_LINE) return wordsOfBytes(characters);
  return finish(
    count === 0 ? (characters.match(words) ?? []) : cutWords(characters, words, cutsFor(count)),
    text,
    count,
  );
}

function cut(text: Text, regex: Regex, cuts: number): Fields {
  const { literal } = regex;
  if (literal) return cutAtText(charactersOf(text), literal, cuts);
  if (literal === "") return cutCharacters(charactersOf(text), cuts);
  const regexp = regex.groups === 0 && cuts === ALL_CUTS ? regex.forWhole(text) : undefined;
  if (regexp !== undefined) return (text as string).split(regexp);
  return regex.outline.loneCaret ? cutLines(charactersOf(text), cuts) : cutAtMatches(text, regex, cuts);
}

/** `split /pattern/` */
export function splitAt(pattern: Pattern, subject: Value, limit: Value = 0): Value[] {
  const text = subjectOf(subject, "split");
  const count = toInteger(limit, "split");
  if (pattern.regex.literal === "" && count === 0 && typeof text === "string") return text.split("");
  return finish(cut(text, pattern.regex, cutsFor(count)), text, count);
}
