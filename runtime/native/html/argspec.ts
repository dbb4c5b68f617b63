import { anonymousArray } from "../../values/array.ts";
import { fail } from "../../values/errors.ts";
import { anonymousHash } from "../../values/hash.ts";
import { textFrom, utf8 } from "../../values/text.ts";
import type { Result, Text, Value } from "../../values/value.ts";
import { decodeEntities, knownEntities } from "./entities.ts";
import type { EventName, Span, Switches } from "./options.ts";

/** Where in the document something starts. */
export interface Place {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

/** What a handler can ask for. Spans count from the start of `source`. */
export interface Event extends Place {
  readonly name: EventName;
  readonly source: string;
  readonly start: number;
  readonly end: number;
  readonly tokens: readonly Span[];
  readonly isFlagged: boolean;
  readonly isCdata: boolean;
}

export interface Surroundings {
  readonly self: Value;
  readonly switches: Switches;
  readonly skipped: Text;
  /** What a boolean attribute has for a value, if not its name. */
  readonly booleanValue: [Value] | undefined;
}

type Argument = (event: Event, parser: Surroundings) => Result;

export interface Argspec {
  readonly names: readonly string[];
  readonly parts: readonly Argument[];
  /** `@{...}` */
  readonly flattens: boolean;
}

export function characterCount(characters: string): number {
  return characters.length - (characters.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0);
}

/** Only ASCII has a case here. */
export function folded(name: string, { case_sensitive, xml_mode }: Switches): string {
  return case_sensitive || xml_mode ? name : name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

function flagged({ isFlagged }: Event, characters: string): Text {
  return isFlagged ? utf8(characters) : characters;
}

function slice(event: Event, span: Span): string {
  return event.source.slice(...(span ?? [0, 0]));
}

function lengthOf({ source, isFlagged }: Event, start: number, end: number): number {
  return isFlagged ? characterCount(source.slice(start, end)) : end - start;
}

function token(event: Event, parser: Surroundings, index: number): Value {
  const { tokens } = event;
  if (!tokens[index] && parser.booleanValue) return parser.booleanValue[0];
  return flagged(event, slice(event, tokens[index] ?? tokens[index - 1]));
}

function decoded(text: Text, { switches }: Surroundings, prefixes: boolean): Text {
  return decodeEntities(text, { names: knownEntities(), prefixes, asUtf8: switches.utf8_mode });
}

function attributeValue(event: Event, parser: Surroundings, index: number): Value {
  if (!event.tokens[index]) return token(event, parser, index);
  const written = slice(event, event.tokens[index]);
  const isQuoted = /^["']/.test(written) || (parser.switches.backquote && written[0] === "`");
  const text = flagged(event, isQuoted ? written.slice(1, -1) : written);
  return parser.switches.attr_encoded ? text : decoded(text, parser, false);
}

function nameAt(event: Event, { switches }: Surroundings, index: number, prefix = ""): Text {
  return flagged(event, prefix + folded(slice(event, event.tokens[index]), switches));
}

function attributeIndexes({ name, tokens }: Event): number[] {
  const indexes: number[] = [];
  if (name === "start") for (let index = 1; index < tokens.length; index += 2) indexes.push(index);
  return indexes;
}

/** Of attributes with one name, the first counts. */
function attributeHash(event: Event, parser: Surroundings): Value {
  const hash = anonymousHash([]);
  for (const index of attributeIndexes(event)) {
    const name = nameAt(event, parser, index);
    if (!hash.has(name)) hash.set(name, attributeValue(event, parser, index + 1));
  }
  return hash;
}

function tokenPositions(event: Event): Value {
  const positions = event.tokens.flatMap((span) =>
    span ? [lengthOf(event, event.start, span[0]), lengthOf(event, ...span)] : [0, 0],
  );
  return anonymousArray(positions);
}

const TAG_PREFIXES: Partial<Record<EventName, string>> = { end: "/", declaration: "!", comment: "#", process: "?" };

const text = (event: Event): Text => flagged(event, event.source.slice(event.start, event.end));
const ofTokens =
  (argument: Argument): Argument =>
  (event, parser) =>
    event.tokens.length > 0 ? argument(event, parser) : undefined;
const only =
  (name: EventName, argument: Argument): Argument =>
  (event, parser) =>
    event.name === name ? argument(event, parser) : undefined;

const ARGUMENTS: Record<string, Argument> = {
  self: (_event, { self }) => self,
  event: ({ name }) => name,
  text,
  dtext: only("text", (event, parser) => (event.isCdata ? text(event) : decoded(text(event), parser, true))),
  is_cdata: only("text", ({ isCdata }) => isCdata),
  skipped_text: (_event, { skipped }) => skipped,
  tokens: ofTokens((event, parser) => anonymousArray(event.tokens.map((_span, index) => token(event, parser, index)))),
  tokenpos: ofTokens((event) => (event.start < event.end ? tokenPositions(event) : undefined)),
  token0: ofTokens((event, parser) => token(event, parser, 0)),
  tagname: ofTokens((event, parser) => nameAt(event, parser, 0)),
  tag: ofTokens((event, parser) => nameAt(event, parser, 0, TAG_PREFIXES[event.name])),
  attr: only("start", attributeHash),
  "@attr": (event, parser) =>
    attributeIndexes(event).flatMap((index) => [
      nameAt(event, parser, index),
      attributeValue(event, parser, index + 1),
    ]),
  attrseq: only("start", (event, parser) =>
    anonymousArray(attributeIndexes(event).map((index) => nameAt(event, parser, index))),
  ),
  offset: ({ offset }) => offset,
  offset_end: (event) => event.offset + lengthOf(event, event.start, event.end),
  length: (event) => lengthOf(event, event.start, event.end),
  line: ({ line }) => line,
  column: ({ column }) => column,
  undef: () => undefined,
};

function literal(rest: string): [Argument, written: string] {
  const [written, content, close] =
    /^(?:"([^"\\]*)|'([^'\\]*))(.?)/s.exec(rest)?.filter((part) => part !== undefined) ?? [];
  if (close === "\\") fail("Backslash reserved for literal string in argspec");
  if (!close) fail("Unterminated literal string in argspec");
  if (content.length > 255) fail("Literal string is longer than 255 chars in argspec");
  return [() => textFrom(content), written];
}

function identifier(rest: string): [Argument, written: string] {
  const [name] = /^[A-Za-z_:@][\w.:-]*/.exec(rest) ?? fail(`Bad argspec (${rest})`);
  return Object.hasOwn(ARGUMENTS, name) ? [ARGUMENTS[name], name] : fail(`Unrecognized identifier ${name} in argspec`);
}

export function parseArgspec(source: string): Argspec {
  const inner = /^\s*@\{(.*)\}\s*$/s.exec(source)?.[1];
  const names: string[] = [];
  const parts: Argument[] = [];
  for (let rest = (inner ?? source).trim(); rest !== ""; rest = rest.slice(1).trimStart()) {
    const [part, written] = /^["']/.test(rest) ? literal(rest) : identifier(rest);
    names.push(written);
    parts.push(part);
    rest = rest.slice(written.length).trimStart();
    if (rest !== "" && rest[0] !== ",") fail("Missing comma separator in argspec");
  }
  return { names, parts, flattens: inner !== undefined };
}
