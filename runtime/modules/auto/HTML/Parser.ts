import { decodeUtf8, isAscii } from "../../../encodings/utf8.ts";
import { parseArgspec } from "../../../native/html/argspec.ts";
import { decodeEntities, knownEntities } from "../../../native/html/entities.ts";
import { EVENTS, SWITCHES } from "../../../native/html/options.ts";
import { FILTERS, Parser } from "../../../native/html/parser.ts";
import { warnAlways } from "../../../native/pragma-warnings.ts";
import { callScalar } from "../../../symbols/calls.ts";
import { defineConstants, defineNatives, type Native } from "../../../symbols/subs.ts";
import { ArrayValue } from "../../../values/array.ts";
import { Code } from "../../../values/code.ts";
import { isTrue, toCharacters, toText } from "../../../values/convert.ts";
import { fail } from "../../../values/errors.ts";
import { anonymousHash, HashValue } from "../../../values/hash.ts";
import { temporary } from "../../../values/lifetime.ts";
import { Referent } from "../../../values/referent.ts";
import { isCell, READ_ONLY } from "../../../values/scalar.ts";
import { charactersOf, isWide } from "../../../values/text.ts";
import { LIST, type Text, type Value, VOID } from "../../../values/value.ts";
import { warningLevel } from "../../../values/warnings.ts";

const HOME = "HTML::Parser";
const STATE = "_hparser_xs_state";

const parsers = new WeakMap<Referent, Parser>();

function fieldsOf(self: Value): HashValue {
  return self instanceof HashValue ? self : fail("Not a reference to a hash");
}

function parserOf(self: Value): Parser {
  if (!fieldsOf(self).has(STATE)) fail(`Can't find '${STATE}' element in HTML::Parser hash`);
  const state = fieldsOf(self).get(STATE);
  if (!(state instanceof Referent)) fail(`${STATE} element is not a reference`);
  return parsers.get(state) ?? fail(`Bad signature in parser state object at ${state.address.toString(16)}`);
}

/** Whether some bytes look like UTF-8 that was cut off anywhere. */
function isProbablyUtf8(bytes: string): boolean {
  const whole = bytes.replace(/(?:[\xc0-\xff]|[\xe0-\xff][\x80-\xbf]|[\xf0-\xff][\x80-\xbf]{2})$/, "");
  return !isAscii(whole) && decodeUtf8(whole) !== undefined;
}

function doubtAbout(parser: Parser, text: Text): string | undefined {
  const characters = charactersOf(text);
  const names = [...parser.argspecs.values()].flatMap((argspec) => argspec.names);
  const decodes = names.some((name) => name === "dtext" || (/^@?attr$/.test(name) && !parser.switches.attr_encoded));
  const isUtf8 = characters.startsWith("\xef\xbb\xbf") || (typeof text === "string" && isProbablyUtf8(text));
  if (decodes && isUtf8 && !parser.switches.utf8_mode)
    return "Parsing of undecoded UTF-8 will give garbage when decoding entities";
  if (characters[0] === "\ufffe") return "Parsing string decoded with wrong endianness";
  if (/^(?:\0\0\xff\xfe|\xfe\xff\0\0)/.test(characters)) return "Parsing of undecoded UTF-32";
  return /^(?:\xfe\xff|\xff\xfe)/.test(characters) ? "Parsing of undecoded UTF-16" : undefined;
}

function bytesOf(text: Text): string {
  return isWide(charactersOf(text)) ? fail("Wide character in subroutine entry") : charactersOf(text);
}

function feed(parser: Parser, chunk: Value): void {
  const text = parser.switches.utf8_mode ? bytesOf(toText(chunk)) : toText(chunk);
  parser.start();
  const doubt = warningLevel("utf8", true) !== "off" && parser.isAtStart && doubtAbout(parser, text);
  if (doubt) warnAlways(doubt);
  parser.feed(text);
}

function feedFrom(parser: Parser, generator: Code): void {
  while (!parser.isAborted) {
    const chunk = callScalar(generator, []);
    if (toCharacters(chunk ?? "") === "") return parser.finish();
    feed(parser, chunk);
  }
}

/** False if a handler has called `eof`. */
function running(self: Value, parser: Parser, action: () => void): boolean {
  parser.self = temporary(self);
  parser.isParsing = true;
  try {
    action();
    return !parser.isAborted;
  } finally {
    parser.isParsing = parser.isAborted = false;
  }
}

function handler([self, name, ...given]: Value[]): Value {
  const parser = parserOf(self);
  const event = toCharacters(name);
  if (![...EVENTS, "default"].includes(event)) fail(`No handler for ${event} events`);
  const old = temporary(parser.held.get(event));
  const [target, argspec] = given;
  if (given.length > 1) parser.setArgspec(event, parseArgspec(toCharacters(argspec)));
  if (target instanceof Referent && !(target instanceof Code || target instanceof ArrayValue))
    fail("Only code or array references allowed as handler");
  if (target !== undefined) parser.held.set(event, target);
  else if (given.length > 0) parser.held.delete(event);
  return old;
}

function tagsIn(list: Value): string[] {
  if (list instanceof Referent && !(list instanceof ArrayValue)) fail("Tag list must be plain scalars and arrays");
  return (list instanceof ArrayValue ? list.values() : [list]).map((tag) => toCharacters(tag ?? ""));
}

function settings(): Record<string, Native> {
  const methods: Record<string, Native> = {};
  for (const name of SWITCHES)
    methods[name] = ([self, ...given]) => {
      const { switches } = parserOf(self);
      const old = switches[name] === true;
      if (given.length > 0) switches[name] = isTrue(given[0]);
      return old;
    };
  for (const name of FILTERS)
    methods[name] = ([self, ...lists], context) => {
      if (context !== VOID) fail("Can't report tag lists yet");
      parserOf(self).filters[name] = lists.length > 0 ? new Set(lists.flatMap(tagsIn)) : undefined;
    };
  return methods;
}

const ENTITIES: Record<string, Native> = {
  decode_entities(values, context, args) {
    const decode = (value: Value): Value =>
      value === undefined ? undefined : decodeEntities(toText(value), { names: knownEntities() });
    if (context !== VOID) return context === LIST ? values.map(decode) : decode(values[0]);
    for (const [index, value] of values.entries()) {
      if (args.cell(index).magic === READ_ONLY) fail("Can't inline decode readonly string in decode_entities()");
      args.cell(index).set(decode(value));
    }
    return undefined;
  },
  _decode_entities([text, names, prefixes], _context, args) {
    if (names !== undefined && !(names instanceof HashValue)) fail("2nd argument must be hash reference");
    if (!isCell(args.aliases()[0]) || args.cell(0).magic === READ_ONLY)
      fail("Can't inline decode readonly string in _decode_entities()");
    args.cell(0).set(decodeEntities(toText(text), { names, prefixes: isTrue(prefixes) }));
  },
  _probably_utf8_chunk: ([text]) => isProbablyUtf8(bytesOf(toText(text))),
};

export default function load(): void {
  defineConstants("HTML::Entities", { UNICODE_SUPPORT: 1 });
  defineNatives("HTML::Entities", ENTITIES);
  defineNatives(HOME, {
    ...settings(),
    handler,
    _alloc_pstate([self]) {
      const held = anonymousHash([]);
      parsers.set(held, new Parser(held));
      fieldsOf(self).set(STATE, held);
    },
    parse([self, chunk]) {
      const parser = parserOf(self);
      if (parser.isParsing) fail("Parse loop not allowed");
      const read = (): void => (chunk instanceof Code ? feedFrom(parser, chunk) : feed(parser, chunk));
      return running(self, parser, read) ? self : undefined;
    },
    eof([self]) {
      const parser = parserOf(self);
      if (parser.isParsing) parser.isAborted = true;
      else running(self, parser, () => parser.finish());
      return self;
    },
    boolean_attribute_value([self, ...given]) {
      const { held } = parserOf(self);
      const old = temporary(held.get("boolean"));
      if (given.length > 0) held.set("boolean", given[0]);
      return old;
    },
  });
}
