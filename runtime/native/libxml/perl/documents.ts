import { O_CREAT, O_TRUNC, O_WRONLY } from "../../../host/constants.ts";
import { files } from "../../../host/platform.ts";
import { callScalar } from "../../../symbols/calls.ts";
import { glob } from "../../../symbols/stash.ts";
import { defineNatives } from "../../../symbols/subs.ts";
import { isTrue, toCharacters, toInteger } from "../../../values/convert.ts";
import { fail } from "../../../values/errors.ts";
import type { Value } from "../../../values/value.ts";
import { internalBytes } from "../../internal-bytes.ts";
import {
  ATTRIBUTE,
  CDATA,
  COMMENT,
  DOCUMENT,
  ELEMENT,
  ENTITY_REFERENCE,
  FRAGMENT,
  INSTRUCTION,
  NAMESPACE,
  TEXT,
  XmlDocument,
  XmlDtd,
  XmlNode,
} from "../node.ts";
import { serialize } from "../serialize.ts";
import { clone, insert, remove, settle } from "../tree.ts";
import { elementsWithIds } from "../xpath/functions.ts";
import { namedNode } from "./elements.ts";
import { encoded, layoutFor } from "./nodes.ts";
import { Bytes, defineMethods, HOME, nodeIn, textFor, wrapped } from "./objects.ts";

function bytesOf(document: XmlDocument, format: Value): string {
  return encoded(serialize(document, layoutFor(format)), document.encoding);
}

function toFile(document: XmlDocument, path: Value, format: Value): number {
  const bytes = bytesOf(document, format);
  const channel = files.open(internalBytes(path), O_WRONLY | O_CREAT | O_TRUNC, 0o666);
  const written = channel?.write(bytes);
  const isClosed = channel?.close?.();
  return written === bytes.length && isClosed !== false ? 1 : fail(`I/O error : cannot write ${toCharacters(path)}`);
}

function attribute(owner: XmlNode | undefined, name: Value, value: Value, uri?: Value): XmlNode {
  return Object.assign(namedNode(ATTRIBUTE, owner, name, uri), { value: textFor(owner, value) });
}

function leaf(type: number, owner: XmlNode | undefined, value: Value, name?: Value): XmlNode {
  return new XmlNode(type, owner?.document, textFor(owner, name), textFor(owner, value));
}

function doctype(document: XmlDocument, name: Value, ...identifiers: Value[]): XmlDtd {
  const [publicId, systemId] = identifiers.map((given) => textFor(document, given) || undefined);
  return Object.assign(new XmlDtd(document, textFor(document, name)), { publicId, systemId });
}

function setDoctype(document: XmlDocument, dtd: XmlNode): XmlNode | undefined {
  if (document.dtd) remove(document.dtd);
  return insert(document, dtd, document.element);
}

function movable(node: Value, method: string): XmlNode {
  return nodeIn(node).type === DOCUMENT ? fail(`Can't ${method} Documents!`) : nodeIn(node);
}

function setter(field: "version" | "encoding" | "uri"): (document: XmlDocument, value: Value) => void {
  return (document, value) => void Object.assign(document, { [field]: toCharacters(value ?? "") || undefined });
}

/** Offsets count characters. */
function splice(node: XmlNode, offset: Value, length: Value, text: Value): void {
  const characters = [...node.value];
  if (toInteger(offset) >= 0) characters.splice(toInteger(offset), toInteger(length), textFor(node, text));
  node.value = characters.join("");
}

function setData(node: XmlNode, text: Value): void {
  node.value = textFor(node, text);
}

const CONSTRUCTORS: Record<string, (...operands: Value[]) => XmlNode> = {
  Document: (version, encoding) =>
    Object.assign(new XmlDocument(), {
      version: toCharacters(version ?? "1.0"),
      encoding: toCharacters(encoding ?? "") || undefined,
    }),
  DocumentFragment: () => new XmlNode(FRAGMENT, undefined),
  Element: (name) => namedNode(ELEMENT, undefined, name),
  Attr: (name, value) => attribute(undefined, name, value),
  Text: (text) => leaf(TEXT, undefined, text),
  Comment: (text) => leaf(COMMENT, undefined, text),
  CDATASection: (text) => leaf(CDATA, undefined, text),
  Namespace: (uri, prefix) => leaf(NAMESPACE, undefined, uri, prefix),
};

export function defineDocuments(): void {
  for (const [name, make] of Object.entries(CONSTRUCTORS))
    for (const method of name === "Document" ? ["new", "createDocument"] : ["new"])
      defineNatives(`${HOME}::${name}`, { [method]: ([, ...operands]) => wrapped(make(...operands)) });
  defineMethods<XmlDocument>("Document", {
    "documentElement getDocumentElement": ({ element }) => element,
    _setDocumentElement(document, element) {
      if (nodeIn(element).type !== ELEMENT) fail("setDocumentElement: ELEMENT node required");
      insert(document, nodeIn(element));
    },
    "version getVersion xmlVersion": ({ version }) => version,
    "encoding getEncoding xmlEncoding": ({ encoding }) => encoding,
    "standalone xmlStandalone": ({ standalone }) => standalone,
    "URI documentURI": ({ uri }) => uri,
    setVersion: setter("version"),
    setEncoding: setter("encoding"),
    setURI: setter("uri"),
    setStandalone(document, value) {
      document.standalone = Math.sign(toInteger(value ?? 0));
    },
    _toString: (document, format) => new Bytes(bytesOf(document, format)),
    toFile,
    toFH(document, handle, format) {
      const bytes = bytesOf(document, format);
      return isTrue(callScalar(glob(`${HOME}::__write`).slots.code, [handle, bytes, bytes.length])) ? bytes.length : -1;
    },
    "createElement createRawElement": (document, name) => namedNode(ELEMENT, document, name),
    "createElementNS createRawElementNS": (document, uri, name) => namedNode(ELEMENT, document, name, uri),
    createAttribute: attribute,
    createAttributeNS: (document, uri, name, value) => attribute(document, name, value, uri),
    createTextNode: (document, text) => leaf(TEXT, document, text),
    createComment: (document, text) => leaf(COMMENT, document, text),
    createCDATASection: (document, text) => leaf(CDATA, document, text),
    "createProcessingInstruction createPI": (document, target, data) => leaf(INSTRUCTION, document, data, target),
    createEntityReference: (document, name) => leaf(ENTITY_REFERENCE, document, "", name),
    createDocumentFragment: (document) => new XmlNode(FRAGMENT, document),
    createDTD: doctype,
    createInternalSubset: (document, name, ...identifiers) =>
      setDoctype(document, doctype(document, name, ...identifiers)),
    setInternalSubset: (document, dtd) => void setDoctype(document, nodeIn(dtd)),
    externalSubset: ({ externalSubset }) => externalSubset,
    compression: () => -1,
    internalSubset: ({ dtd }) => dtd,
    removeInternalSubset: ({ dtd }) => dtd && remove(dtd),
    importNode: (document, node) => clone(movable(node, "import"), document, true),
    adoptNode: (document, node) => settle(remove(movable(node, "adopt")), document),
    "getElementById getElementsById": (document, id) => elementsWithIds(document, [textFor(document, id)])[0],
  });
  defineMethods<XmlDtd>("Dtd", {
    "publicId getPublicId": ({ publicId }) => publicId,
    "systemId getSystemId": ({ systemId }) => systemId,
  });
  defineMethods("PI", { _setData: setData });
  defineMethods("Text", {
    data: ({ value }) => value,
    setData,
    appendData: (node, text) => splice(node, node.value.length, 0, text),
    insertData: (node, offset, text) => splice(node, offset, 0, text),
    deleteData: (node, offset, length) => splice(node, offset, length, ""),
    replaceData: splice,
    substringData: ({ value }, offset, length) =>
      toInteger(offset) > value.length ? undefined : [...value].splice(toInteger(offset), toInteger(length)).join(""),
  });
}
