import { findEncoding } from "../../../encodings/registry.ts";
import { findGlob } from "../../../symbols/stash.ts";
import { ArrayValue } from "../../../values/array.ts";
import { isTrue, toInteger } from "../../../values/convert.ts";
import { fail, raise } from "../../../values/errors.ts";
import type { Value } from "../../../values/value.ts";
import { canonical } from "../canonical.ts";
import {
  ATTRIBUTE,
  CDATA,
  COMMENT,
  DOCUMENT,
  ELEMENT,
  ENTITY_REFERENCE,
  FRAGMENT,
  INSTRUCTION,
  splitName,
  TEXT,
  XmlNode,
} from "../node.ts";
import { type Layout, serialize } from "../serialize.ts";
import { appendText, clone, contains, insert, link, normalize, remove, setAttribute } from "../tree.ts";
import { Bytes, checkedName, contentOf, defineMethods, HOME, nodeIn, textFor, unsupported } from "./objects.ts";

const HAS_VALUE = [ATTRIBUTE, TEXT, CDATA, COMMENT, INSTRUCTION, ENTITY_REFERENCE];

export function layoutFor(format: Value): Layout {
  const isSet = (name: string): boolean => isTrue(findGlob(`${HOME}::${name}`)?.scalar.get());
  return { indents: toInteger(format ?? 0) > 0, spellsEmpty: isSet("setTagCompression"), skipsDtd: isSet("skipDTD") };
}

/** A character that the encoding lacks becomes a reference. */
export function encoded(text: string, name = "UTF-8"): string {
  const encoding = findEncoding(name) ?? fail(`XML::LibXML does not know the encoding ${name}`);
  return encoding.encoder((character) => `&#${character.codePointAt(0)};`).convert(text);
}

/** A node that is in no tree is in a fragment of its own. */
function parentOf(node: XmlNode): XmlNode | undefined {
  if (!node.parent && ![DOCUMENT, FRAGMENT, ATTRIBUTE].includes(node.type))
    link(new XmlNode(FRAGMENT, node.document), node);
  return node.parent;
}

function isBlank({ isText, value }: XmlNode): boolean {
  return isText && /^[ \t\r\n]*$/.test(value);
}

function firstNonBlank(start: XmlNode | undefined, direction: "next" | "previous"): XmlNode | undefined {
  let node = start;
  while (node && isBlank(node)) node = node[direction];
  return node;
}

function inserting(method: string, parent: XmlNode | undefined, node: XmlNode, next?: XmlNode): XmlNode | undefined {
  const isHolder = parent && [ELEMENT, DOCUMENT, FRAGMENT].includes(parent.type);
  if (
    !isHolder ||
    node.type === ATTRIBUTE ||
    node.type === DOCUMENT ||
    contains(node, parent) ||
    (next && next.parent !== parent)
  )
    raise(`${method}: HIERARCHY_REQUEST_ERR\n`);
  return insert(parent, node, next);
}

function replace(method: string, old: XmlNode, node: XmlNode): XmlNode {
  const parent = parentOf(old);
  if (old === node) return old;
  if (old.type === ATTRIBUTE && parent && node.type === ATTRIBUTE) setAttribute(parent, node);
  else inserting(method, parent, node, old);
  return remove(old);
}

/** Text joins the text before it. */
function add(method: string, parent: XmlNode | undefined, node: XmlNode): XmlNode | undefined {
  if (node.type === ATTRIBUTE && parent?.type === ELEMENT) setAttribute(parent, node);
  else if (node.type !== TEXT || parent?.last?.type !== TEXT || parent.last === node) inserting(method, parent, node);
  else appendText(parent, remove(node).value);
  return node.parent ? node : parent?.last;
}

function stepTo(node: XmlNode): string {
  if (node.type === ATTRIBUTE) return `@${node.name}`;
  const isAnonymous = node.type === ELEMENT && node.namespace !== "" && node.prefix === "";
  const testFor = ({ type, isText, name }: XmlNode): string => {
    if (type === ELEMENT) return isAnonymous ? "*" : name;
    return isText ? "text()" : type === COMMENT ? "comment()" : `processing-instruction('${name}')`;
  };
  const isPeer = (other: XmlNode): boolean =>
    testFor(other) === testFor(node) && (isAnonymous || other.namespace === node.namespace);
  const peers = node.parent?.children.filter(isPeer) ?? [];
  return peers.length > 1 ? `${testFor(node)}[${peers.indexOf(node) + 1}]` : testFor(node);
}

function pathTo(node: XmlNode | undefined): string {
  return !node || node.type === DOCUMENT || node.type === FRAGMENT ? "" : `${pathTo(node.parent)}/${stepTo(node)}`;
}

function baseOf(node: XmlNode): string | undefined {
  const own = node.attributes.find(({ name }) => name === "xml:base")?.value;
  const outer = node.parent ? baseOf(node.parent) : node.document?.uri;
  return own === undefined ? outer : resolved(own, outer);
}

export function resolved(reference: string, base: string | undefined): string {
  if (base === undefined || /^\w[\w+.-]*:/.test(reference)) return reference;
  if (/^\w[\w+.-]*:\/\//.test(base)) return new URL(reference, base).href;
  return reference[0] === "/" ? reference : base.replace(/[^/]*$/, "") + reference;
}

function rename(node: XmlNode, given: Value): void {
  const name = checkedName(textFor(node, given));
  node.local = node.namespace ? splitName(name)[1] : name;
}

function childrenNamed(parent: XmlNode, ...given: Value[]): XmlNode[] {
  const [namespace, local] = given.map((name) => textFor(parent, name));
  return parent.children.filter(
    (child) =>
      child.type === ELEMENT && ["*", child.local].includes(local) && ["*", child.namespace].includes(namespace),
  );
}

export function defineNodes(): void {
  defineMethods("Node", {
    "nodeType getType": ({ type }) => type,
    "nodeName getName": ({ name }) => name,
    "localname localName getLocalName": ({ type, local }) =>
      type === ELEMENT || type === ATTRIBUTE ? local : undefined,
    "prefix getPrefix": ({ prefix }) => prefix || undefined,
    "namespaceURI getNamespaceURI": ({ namespace }) => namespace || undefined,
    "nodeValue getValue getData": ({ type, text }) => (HAS_VALUE.includes(type) ? text : undefined),
    "textContent string_value to_literal": ({ text }) => text,
    to_number: ({ text }) => +text,
    "setNodeName setName setRawName": rename,
    unique_key: ({ id }) => id,
    line_number: ({ line }) => line,
    "isSameNode isEqual": (node, other) => node === nodeIn(other),
    nodePath: (node) => pathTo(node) || "/",
    baseURI: baseOf,
    setBaseURI(node, uri) {
      const attribute = Object.assign(new XmlNode(ATTRIBUTE, undefined, "base", textFor(node, uri)), { prefix: "xml" });
      if (node.type === ELEMENT) setAttribute(node, Object.assign(attribute, { namespace: node.lookUp("xml") }));
      else if (node.document) node.document.uri = attribute.value;
    },
    "toString serialize": (node, format, inDocumentEncoding) => {
      const text = serialize(node, layoutFor(format));
      return isTrue(inDocumentEncoding) ? new Bytes(encoded(text, node.document?.encoding)) : text;
    },
    _toStringC14N(node, keepsComments, query, mode, prefixes) {
      if (query !== undefined) unsupported("canonical XML of an XPath expression");
      const listed =
        prefixes instanceof ArrayValue
          ? prefixes.values().map((prefix) => textFor(node, prefix).replace("#default", ""))
          : [];
      return canonical(node, {
        keepsComments: isTrue(keepsComments),
        inclusivePrefixes: toInteger(mode) === 1 ? listed : undefined,
      });
    },

    "parentNode getParentNode": parentOf,
    "ownerDocument getOwnerDocument": ({ document }) => document,
    "ownerNode getOwner getOwnerElement": (node) => (parentOf(node) ?? node).root,
    "firstChild getFirstChild": ({ first }) => first,
    "lastChild getLastChild": ({ last }) => last,
    "nextSibling getNextSibling": ({ next }) => next,
    "previousSibling getPreviousSibling": ({ previous }) => previous,
    firstNonBlankChild: ({ first }) => firstNonBlank(first, "next"),
    nextNonBlankSibling: ({ next }) => firstNonBlank(next, "next"),
    previousNonBlankSibling: ({ previous }) => firstNonBlank(previous, "previous"),
    hasChildNodes: ({ first }) => first !== undefined,
    hasAttributes: ({ attributes }) => attributes.length > 0,
    "_childNodes getChildnodes": ({ children }, skipsBlanks) =>
      children.filter((child) => !(isTrue(skipsBlanks) && isBlank(child))),
    "_attributes getAttributes": ({ attributes, declarations }) => [...attributes, ...declarations],
    _getChildrenByTagNameNS: childrenNamed,
    "getNamespaces namespaces": ({ declarations }) => declarations,
    "getNamespace localNamespace localNS": (node) =>
      node.scope().find(({ local }) => node.namespace && local === node.prefix),
    lookupNamespaceURI: (node, prefix) => node.lookUp(textFor(node, prefix)) || undefined,
    lookupNamespacePrefix: (node, uri) => node.scope().find(({ value }) => value === textFor(node, uri))?.local,

    appendChild: (parent, node) => inserting("appendChild", parent, nodeIn(node)),
    addChild: (parent, node) => add("addChild", parent, nodeIn(node)),
    addSibling: (self, node) => add("addSibling", parentOf(self), nodeIn(node)),
    insertBefore: (parent, node, next) => inserting("insertBefore", parent, nodeIn(node), contentOf(next, XmlNode)),
    insertAfter: (parent, node, previous) =>
      inserting("insertAfter", parent, nodeIn(node), contentOf(previous, XmlNode)?.next),
    replaceChild: (parent, node, old) =>
      nodeIn(old).parent === parent ? replace("replaceChild", nodeIn(old), nodeIn(node)) : undefined,
    replaceNode: (old, node) => replace("replaceNode", old, nodeIn(node)),
    removeChild: (parent, node) =>
      nodeIn(node).parent === parent && nodeIn(node).type !== ATTRIBUTE ? remove(nodeIn(node)) : undefined,
    removeChildNodes: ({ children }) => children.forEach(remove),
    "unbindNode unlink unlinkNode": (node) => void remove(node),
    cloneNode: (node, isDeep) => clone(node, node.document, isTrue(isDeep)),
    normalize,
  });
}
