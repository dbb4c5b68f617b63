import { findEncoding } from "../../../encodings/registry.ts";
import { decodeUtf8, isAscii } from "../../../encodings/utf8.ts";
import { blessInto } from "../../../ops/objects.ts";
import { stashNamed } from "../../../symbols/stash.ts";
import { defineNatives, type Native } from "../../../symbols/subs.ts";
import { toText } from "../../../values/convert.ts";
import { fail, raise } from "../../../values/errors.ts";
import { anonymousHash } from "../../../values/hash.ts";
import type { Referent } from "../../../values/referent.ts";
import { temporaryCell } from "../../../values/scalar.ts";
import { utf8 } from "../../../values/text.ts";
import type { Result, Value } from "../../../values/value.ts";
import { NAME, Source } from "../../xml/source.ts";
import { XmlNode } from "../node.ts";

export const HOME = "XML::LibXML";

/** By the kind of node. */
const CLASSES =
  "- Element Attr Text CDATASection - - PI Comment Document - DocumentFragment - - Dtd - - - Namespace".split(" ");

const contents = new WeakMap<Referent, object>();

/** An object of XML::LibXML's is a scalar that holds a number. */
export function objectFor(content: object, name: string, number = 0): Value {
  const object = blessInto(temporaryCell(number).reference(), stashNamed(`${HOME}::${name}`));
  contents.set(object, content);
  return object;
}

export function contentOf<T>(object: Value, kind: new (...operands: never[]) => T): T | undefined {
  const content = contents.get(object as Referent);
  return content instanceof kind ? content : undefined;
}

/** As in perl, each mention of a node makes a new object. */
export function wrapped(node: XmlNode | undefined): Value {
  return node && objectFor(node, CLASSES[node.type].replace("-", "Node"), node.id);
}

export function nodeIn(object: Value): XmlNode {
  return contentOf(object, XmlNode) ?? fail(`${HOME}: not a node`);
}

/** A string without the UTF8 flag is in the document's encoding. */
export function textFor(node: XmlNode | undefined, value: Value): string {
  const text = toText(value ?? "");
  if (typeof text !== "string") return text.characters;
  if (isAscii(text)) return text;
  const name = node?.document?.encoding;
  const encoding = name === undefined || /^utf/i.test(name) ? undefined : findEncoding(name);
  return encoding?.decoder().convert(text) ?? decodeUtf8(text) ?? text;
}

export function checkedName(name: string): string {
  return name !== "" && new Source(name).match(NAME) === name ? name : fail("bad name");
}

/** A result that is not to get the UTF8 flag. */
export class Bytes {
  constructor(readonly bytes: string) {}
}

export type Outcome = Result | Bytes | XmlNode | readonly XmlNode[] | void;

/** Strings get the UTF8 flag, and true and false become 1 and 0. */
function perlValue(outcome: Value | Bytes | XmlNode | void): Value {
  if (outcome instanceof Bytes) return outcome.bytes;
  if (outcome instanceof XmlNode) return wrapped(outcome);
  return typeof outcome === "string" ? utf8(outcome) : typeof outcome === "boolean" ? +outcome : (outcome as Value);
}

/** Defines the methods of a class of nodes. A key lists the names of one. */
export function defineMethods<Self extends XmlNode = XmlNode>(
  name: string,
  methods: Record<string, (self: Self, ...operands: Value[]) => Outcome>,
): void {
  for (const [names, body] of Object.entries(methods)) {
    const native: Native = ([self, ...operands]) => {
      const outcome = body(nodeIn(self) as Self, ...operands);
      return Array.isArray(outcome) ? outcome.map(perlValue) : perlValue(outcome as Value);
    };
    for (const alias of names.split(" ")) defineNatives(`${HOME}::${name}`, { [alias]: native });
  }
}

export function unsupported(what: string): never {
  fail(`XML::LibXML's ${what} is not supported by pl2js`);
}

/** Dies with an XML::LibXML::Error. `domain` is 1 for the parser, and 12 for XPath. */
export function raiseError(fields: Record<string, Value> & { domain: number; message: string }): never {
  const pairs = Object.entries({ level: 3, code: 1, __prev_depth: 0, ...fields }).flat();
  raise(blessInto(anonymousHash(pairs), stashNamed(`${HOME}::Error`)));
}
