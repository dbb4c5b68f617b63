import { findEncoding } from "../../../encodings/registry.ts";
import { encodeUtf8 } from "../../../encodings/utf8.ts";
import { files } from "../../../host/platform.ts";
import { readWholeFile } from "../../../host/whole-file.ts";
import { callScalar } from "../../../symbols/calls.ts";
import { hashOf } from "../../../symbols/dereference.ts";
import { glob } from "../../../symbols/stash.ts";
import type { Native } from "../../../symbols/subs.ts";
import { isTrue, toCharacters, toInteger } from "../../../values/convert.ts";
import { fail, raise } from "../../../values/errors.ts";
import type { HashValue } from "../../../values/hash.ts";
import { ScalarReference, temporaryCell } from "../../../values/scalar.ts";
import { textFrom } from "../../../values/text.ts";
import type { Item, Value } from "../../../values/value.ts";
import { internalBytes } from "../../internal-bytes.ts";
import type { Encoding } from "../../xml/encodings.ts";
import { FAULTS, type Fault } from "../../xml/errors.ts";
import type { Entity } from "../../xml/events.ts";
import { XmlParser } from "../../xml/parser.ts";
import { Builder } from "../builder.ts";
import { FRAGMENT, type XmlDocument, XmlNode } from "../node.ts";
import { insert } from "../tree.ts";
import { resolved } from "./nodes.ts";
import { contentOf, HOME, objectFor, raiseError, unsupported, wrapped } from "./objects.ts";
import { SaxDriver } from "./sax.ts";

// libxml2's options.
const [RECOVER, EXPAND_ENTITIES, LOAD_DTD, COMPLETE_ATTRIBUTES, VALIDATE] = [1, 2, 4, 8, 16];
const [NO_BLANKS, CLEAN_NAMESPACES, NO_CDATA] = [256, 8192, 16384];
const CHUNK = 65536;

function inPerl(name: string, ...operands: Item[]): Value {
  return callScalar(glob(`${HOME}::${name}`).slots.code, operands);
}

function encodingNamed(name: string): Encoding | undefined {
  const encoding = findEncoding(name);
  if (!encoding) return undefined;
  const decoder = encoding.decoder(() => "\uffff");
  return { decode: (bytes) => [decoder.convert(bytes, true), ""], encode: (text) => encoding.encoder().convert(text) };
}

function pathIn(uri: string): string {
  const [, path] = /^file:(?:\/\/(?:localhost)?)?(.*)/s.exec(uri) ?? [];
  return path?.replace(/%([\da-f]{2})/gi, (_escape, digits) => String.fromCharCode(Number.parseInt(digits, 16))) ?? uri;
}

/** Through the input callbacks that match it, or else from a file. Nothing is fetched from the network. */
function fetchResource(uri: string): string | undefined {
  const isTaken = isTrue(inPerl("InputCallback::_callback_match", uri));
  const handle = isTaken ? inPerl("InputCallback::_callback_open", uri) : undefined;
  if (handle === undefined) return readWholeFile(files, pathIn(uri));
  const read = (): string => internalBytes(inPerl("InputCallback::_callback_read", handle, CHUNK) ?? "");
  let bytes = "";
  for (let chunk = read(); chunk !== ""; chunk = read()) bytes += chunk;
  inPerl("InputCallback::_callback_close", handle);
  return bytes;
}

/** The parse of one document, into a tree or, if the parser object has a handler, into SAX events. */
class Reading {
  private readonly parser: XmlParser;
  private readonly builder: Builder | undefined;
  private readonly options: number;

  constructor(
    private readonly self: HashValue,
    private readonly uri: string | undefined,
    { isSax = false, isChunk = false, encoding = undefined as string | undefined },
  ) {
    this.options = toInteger(self.get("XML_LIBXML_PARSER_OPTIONS") ?? 0);
    const has = (option: number): boolean => (this.options & option) > 0;
    const loads = has(LOAD_DTD);
    if (has(VALIDATE) && loads) unsupported("validation");
    const complain = (fault: Fault): never => this.complain(FAULTS[fault][1]);
    this.parser = new XmlParser({
      namespaces: true,
      parsesParameters: true,
      encoding,
      findEncoding: encodingNamed,
      complain,
    });
    const { document } = this.parser;
    const wishes = {
      completesAttributes: loads && has(COMPLETE_ATTRIBUTES),
      dropsBlanks: has(NO_BLANKS),
      dropsCdata: has(NO_CDATA),
      dropsRepeatedNamespaces: has(CLEAN_NAMESPACES),
      countsLines: isTrue(self.get("XML_LIBXML_LINENUMBERS")),
    };
    this.builder = isSax ? undefined : new Builder(document, wishes);
    document.base = uri;
    document.expandsEntities = isSax || (loads && has(EXPAND_ENTITIES));
    document.handlers = this.builder?.handlers() ?? new SaxDriver(self.get("HANDLER"), isChunk).handlers();
    if (loads) document.handlers.ExternEnt = (entity, parse) => this.external(entity, parse);
  }

  private complain(message: string): never {
    if (this.options & RECOVER) unsupported(`recovery from an error (${message})`);
    const { input } = this.parser.document;
    const { line, column } = input.locate(input.eventStart);
    const start = Math.max(input.text.lastIndexOf("\n", input.eventStart - 1) + 1, input.eventStart - 80);
    const [context] = input.text.slice(start, start + 80).split(/[\r\n]/);
    const place = {
      file: this.uri ?? "",
      line,
      context: textFrom(context),
      column: Math.min(column, 80),
      num2: column + 1,
    };
    raiseError({ domain: 1, message: `${message}\n`, ...place });
  }

  /** A DTD that is not there is no error. */
  private external(
    { system = "", public: publicId, base, isParameter }: Entity,
    parse: (bytes: string) => boolean,
  ): boolean {
    const { document } = this.parser;
    const [uri, outer] = [resolved(encodeUtf8(system), base), document.base];
    if (!isParameter && !document.expandsEntities) {
      document.passOn();
      return true;
    }
    const handler = this.self.get("ext_ent_handler");
    const bytes = isTrue(handler) ? internalBytes(callScalar(handler, [uri, publicId]) ?? "") : fetchResource(uri);
    if (bytes === undefined) return isParameter || this.complain(`failed to load external entity "${uri}"`);
    document.base = uri;
    parse(bytes);
    document.base = outer;
    return true;
  }

  push(bytes: string): this {
    this.parser.parse(bytes, false);
    return this;
  }

  finish(): XmlDocument | undefined {
    this.parser.parse("", true);
    const document = this.builder?.result;
    if (document) document.uri = this.uri ?? `unknown-${document.id.toString(16)}`;
    return document;
  }
}

function uriIn(value: Value): string | undefined {
  return value === undefined ? undefined : internalBytes(value);
}

function parsers(isSax: boolean): Record<string, Native> {
  const resultOf = (reading: Reading): Value => wrapped(reading.finish()) ?? 0;
  return {
    string([self, text, uri]) {
      const bytes = internalBytes(text instanceof ScalarReference && !text.stash ? text.target.get() : text);
      return resultOf(new Reading(hashOf(self), uriIn(uri), { isSax }).push(bytes));
    },
    fh([self, handle, uri]) {
      const [reading, buffer] = [new Reading(hashOf(self), uriIn(uri), { isSax }), temporaryCell("")];
      while (isTrue(inPerl("__read", handle, buffer, CHUNK) ?? fail("read error")))
        reading.push(internalBytes(buffer.get()));
      return resultOf(reading);
    },
    file([self, path]) {
      const uri = internalBytes(path);
      const bytes = fetchResource(uri);
      if (bytes === undefined)
        raise(
          `Could not create file parser context for file "${uri}": ${toCharacters(glob("main::!").scalar.get() ?? "")}\n`,
        );
      return resultOf(new Reading(hashOf(self), uri, { isSax }).push(bytes));
    },
    xml_chunk([self, text, given]) {
      const encoding = typeof text === "string" && given !== undefined ? toCharacters(given) : undefined;
      const reading = new Reading(hashOf(self), undefined, { isSax, isChunk: true, encoding });
      const fragment = new XmlNode(FRAGMENT, undefined);
      for (const child of reading.push(`<chunk>${internalBytes(text)}</chunk>`).finish()?.element?.children ?? [])
        insert(fragment, child);
      return wrapped(fragment);
    },
  };
}

function readingIn(context: Value): Reading {
  return contentOf(context, Reading) ?? fail("parser context already freed");
}

export function parserMethods(): Record<string, Native> {
  const methods: Record<string, Native> = {
    _start_push: ([self, isSax]) =>
      objectFor(new Reading(hashOf(self), undefined, { isSax: isTrue(isSax) }), "ParserContext"),
    _push: ([, context, text]) => readingIn(context).push(internalBytes(text)) && 1,
    _end_push: ([, context]) => wrapped(readingIn(context).finish()),
    _end_sax_push: ([, context]) => void readingIn(context).finish(),
  };
  for (const isSax of [false, true])
    for (const [source, parse] of Object.entries(parsers(isSax)))
      methods[`_parse_${isSax ? "sax_" : ""}${source}`] = parse;
  return methods;
}
