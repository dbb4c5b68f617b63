import { internalBytes } from "../../../../native/internal-bytes.ts";
import { EncodingMap } from "../../../../native/xml/encodings.ts";
import { FAULTS } from "../../../../native/xml/errors.ts";
import { chunksOf, Expat, encodingMaps, HOME, namespacedName } from "../../../../native/xml/expat.ts";
import { blessInto } from "../../../../ops/objects.ts";
import { arrayOf, hashOf } from "../../../../symbols/dereference.ts";
import { scalarMethod } from "../../../../symbols/methods.ts";
import { glob, stashNamed } from "../../../../symbols/stash.ts";
import { defineNatives, type Native } from "../../../../symbols/subs.ts";
import { toByteArray } from "../../../../values/code-points.ts";
import { isTrue, toCharacters, toInteger, toText } from "../../../../values/convert.ts";
import { fail } from "../../../../values/errors.ts";
import { anonymousHash } from "../../../../values/hash.ts";
import type { Referent } from "../../../../values/referent.ts";
import { temporaryCell } from "../../../../values/scalar.ts";
import { utf8 } from "../../../../values/text.ts";
import type { Result, Value } from "../../../../values/value.ts";

/** The handler that each `Set...Handler` sets. */
const SETTERS = {
  StartElement: "Start",
  EndElement: "End",
  CharacterData: "Char",
  ProcessingInstruction: "Proc",
  Comment: "Comment",
  StartCdata: "CdataStart",
  EndCdata: "CdataEnd",
  Default: "Default",
  UnparsedEntityDecl: "Unparsed",
  NotationDecl: "Notation",
  ExternalEntityRef: "ExternEnt",
  ExtEntFinish: "ExternEntFin",
  EntityDecl: "Entity",
  ElementDecl: "Element",
  AttListDecl: "Attlist",
  Doctype: "Doctype",
  EndDoctype: "DoctypeFin",
  XMLDecl: "XMLDecl",
};

const parsers = new WeakMap<Referent, Expat>();

/** A function whose first operand is what `ParserCreate` gave. */
function method(body: (expat: Expat, ...operands: Value[]) => Result | void): Native {
  return ([parser, ...operands]) =>
    body(parsers.get(parser as Referent) ?? fail("Not a parser of Expat's"), ...operands);
}

function parseStream({ parser }: Expat, handle: Value, delimiter: Value): number {
  if (delimiter !== undefined) {
    const [document, closer] = [internalBytes(scalarMethod("getline", handle) ?? ""), `\n${toCharacters(delimiter)}\n`];
    return +parser.parse(document.endsWith(closer) ? document.slice(0, -closer.length) : document, true);
  }
  for (const chunk of chunksOf(handle)) if (!parser.parse(chunk, false)) return 0;
  return +parser.parse("", true);
}

/** The lines around the position, and where among them its own line ends. */
function positionContext({ parser }: Expat, count: Value): Value[] {
  const { input } = parser.document;
  const lines = toInteger(count) + 1;
  const before = input.text.slice(0, input.eventStart).split("\n").slice(-lines).join("\n");
  const [own, ...after] = input.text.slice(input.eventStart).split(/(?<=\n)/, lines);
  return [input.original(before + own + after.join("")), input.original(before + own).length];
}

function loadEncoding([bytes]: Value[]): Value {
  const map = EncodingMap.read(toByteArray(toCharacters(bytes)));
  if (!map) return undefined;
  const object = blessInto(temporaryCell(0).reference(), stashNamed("XML::Parser::Encinfo"));
  encodingMaps.set(object, map);
  glob(`${HOME}::Encoding_Table`).hash.set(map.name, object);
  return map.name;
}

export default function load(): void {
  for (const [setter, name] of Object.entries(SETTERS))
    defineNatives(HOME, { [`Set${setter}Handler`]: method((expat, handler) => expat.setHandler(name, handler)) });
  defineNatives(HOME, {
    ParserCreate([self, encoding, namespaces]) {
      const held = anonymousHash([]);
      parsers.set(
        held,
        new Expat(hashOf(self), held, isTrue(encoding) ? toCharacters(encoding) : undefined, isTrue(namespaces)),
      );
      return held;
    },
    ParserRelease: method(({ held }) => void held.delete("self")),
    ParserFree: ([parser]) => parsers.get(parser as Referent)?.held.clear(),
    ParseString: method(({ parser }, text) => +parser.parse(internalBytes(text), true)),
    ParsePartial: method(({ parser }, text) => +parser.parse(internalBytes(text), false)),
    ParseDone: method(({ parser }) => +parser.parse("", true)),
    ParseStream: method(parseStream),
    SetBase: method(({ parser }, base) => {
      parser.document.base = base === undefined ? undefined : toCharacters(base);
    }),
    GetBase: method(({ parser }) => parser.document.base),
    GetCurrentLineNumber: method(({ location }) => location.line),
    GetCurrentColumnNumber: method(({ location }) => location.column),
    GetCurrentByteIndex: method(({ location }) => location.byte),
    GetSpecifiedAttributeCount: method(({ specified }) => specified),
    GetErrorCode: method(({ parser }) => (parser.fault ? FAULTS[parser.fault][0] : 0)),
    ErrorString: ([code]) => Object.values(FAULTS).find(([number]) => number === toInteger(code))?.[1],
    ElementIndex: method(({ elementIndex }) => elementIndex),
    SkipUntil: method((expat, index) => expat.skipUntil(toInteger(index))),
    UnsetAllHandlers: method((expat) => expat.finish()),
    DefaultCurrent: method(({ parser: { document } }) => document.handlers.Default?.(document.source.eventText)),
    RecognizedString: method(({ parser }) => utf8(parser.document.source.eventText)),
    OriginalString: method(({ parser: { document } }) => document.input.original(document.input.eventText)),
    PositionContext: method(positionContext),
    GenerateNSName: ([name, namespace, table, list]) =>
      namespacedName(toText(name), namespace, hashOf(table), arrayOf(list)),
    LoadEncoding: loadEncoding,
    FreeEncoding: ([object]) => void encodingMaps.delete(object as Referent),
  });
}
