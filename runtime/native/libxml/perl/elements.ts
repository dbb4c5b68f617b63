import { isTrue } from "../../../values/convert.ts";
import { fail } from "../../../values/errors.ts";
import type { Value } from "../../../values/value.ts";
import { ATTRIBUTE, descendants, ELEMENT, splitName, XmlNode } from "../node.ts";
import { attributeText, serialize } from "../serialize.ts";
import { appendText, insert, remove, setAttribute, settle } from "../tree.ts";
import { isIdentifier } from "../xpath/functions.ts";
import { checkedName, defineMethods, nodeIn, textFor } from "./objects.ts";

/** An element or an attribute. Without a namespace, a colon is a part of its name like any other. */
export function namedNode(type: number, owner: XmlNode | undefined, given: Value, uri?: Value): XmlNode {
  const node = new XmlNode(type, owner?.document, checkedName(textFor(owner, given)));
  node.namespace = textFor(owner, uri);
  if (node.namespace) [node.prefix, node.local] = splitName(node.local);
  return settle(node, node.document);
}

function byName(element: XmlNode, given: Value): XmlNode | undefined {
  const name = textFor(element, given);
  const [prefix, local] = splitName(name);
  const namespace = prefix && element.lookUp(prefix);
  return element.attribute(name, "") ?? (namespace ? element.attribute(local, namespace) : undefined);
}

function byNamespace(element: XmlNode, uri: Value, name: Value): XmlNode | undefined {
  return element.attribute(textFor(element, name), textFor(element, uri));
}

function assign(element: XmlNode, attribute: XmlNode, value: Value): void {
  const old = element.attribute(attribute.local, attribute.namespace);
  (old ?? attribute).value = textFor(element, value);
  if (!old) setAttribute(element, attribute);
}

function prefixFor(element: XmlNode | undefined, namespace: string): string | undefined {
  return element?.scope().find(({ local, value }) => local !== "" && value === namespace)?.local;
}

function assignInNamespace(element: XmlNode, uri: Value, name: Value, value: Value): void {
  const attribute = namedNode(ATTRIBUTE, element, name, uri);
  if (attribute.namespace)
    attribute.prefix = prefixFor(element, attribute.namespace) ?? (attribute.prefix || fail("bad ns attribute!"));
  assign(element, attribute, value);
}

function setNamespace(element: XmlNode, uri: Value, given: Value, activates: Value = 1): boolean {
  const [namespace, prefix] = [textFor(element, uri), textFor(element, given)];
  const isKnown = (element.lookUp(prefix) ?? "") === namespace;
  if (!isKnown && element.declarations.some(({ local }) => local === prefix)) return false;
  if (!isKnown) element.declare(prefix, namespace);
  if (isTrue(activates)) Object.assign(element, { prefix, namespace });
  return true;
}

/** Changes a declaration, and with it the names that it serves. Without a namespace it goes. */
function redeclare(element: XmlNode, given: Value, change: { prefix?: string; namespace?: string }): boolean {
  const declaration = element.declarations.find(({ local }) => local === textFor(element, given));
  if (!declaration) return false;
  const { prefix = declaration.local, namespace = declaration.value } = change;
  if (prefix !== declaration.local && element.lookUp(prefix) !== undefined)
    fail(`setNamespaceDeclPrefix: prefix '${prefix}' is in use`);
  for (const node of [element, ...descendants(element)].filter((inner) => inner.scope().includes(declaration)))
    for (const named of [node, ...node.attributes])
      if (named.namespace && named.prefix === declaration.local)
        Object.assign(named, { namespace, prefix: namespace && prefix });
  Object.assign(declaration, { local: prefix, value: namespace });
  if (namespace === "") element.declarations = element.declarations.filter((other) => other !== declaration);
  return true;
}

function addNewChild(parent: XmlNode, uri: Value, name: Value): XmlNode | undefined {
  const child = namedNode(ELEMENT, parent, name, uri);
  const known = child.namespace ? parent.scope().find(({ value }) => value === child.namespace) : undefined;
  if (known) Object.assign(child, { prefix: known.local, declarations: [] });
  return insert(parent, child);
}

function attach(element: XmlNode, attribute: Value): XmlNode | undefined {
  return nodeIn(attribute).type === ATTRIBUTE ? setAttribute(element, nodeIn(attribute)) : undefined;
}

function discard(attribute: XmlNode | undefined): void {
  if (attribute) remove(attribute);
}

function sibling(attribute: XmlNode, offset: number): XmlNode | undefined {
  const attributes = attribute.parent?.attributes;
  return attributes?.[attributes.indexOf(attribute) + offset];
}

export function defineElements(): void {
  for (const name of ["Element", "DocumentFragment"])
    defineMethods(name, {
      addNewChild,
      "appendText appendTextNode": (parent, text) => appendText(parent, textFor(parent, text)),
    });
  defineMethods("Element", {
    tagName: ({ name }) => name,
    appendTextChild(parent, name, text) {
      const child = Object.assign(namedNode(ELEMENT, parent, name), {
        prefix: parent.prefix,
        namespace: parent.namespace,
      });
      appendText(child, textFor(parent, text));
      insert(parent, child);
    },
    _getAttribute: (element, name) =>
      byName(element, name)?.value ?? element.document?.dtd?.defaults.get(`${element.name} ${textFor(element, name)}`),
    _getAttributeNS: (element, uri, name) => byNamespace(element, uri, name)?.value,
    getAttributeNode: byName,
    getAttributeNodeNS: byNamespace,
    hasAttribute: (element, name) => byName(element, name) !== undefined,
    hasAttributeNS: (element, uri, name) => byNamespace(element, uri, name) !== undefined,
    _setAttribute(element, name, value) {
      const [prefix] = splitName(textFor(element, name));
      assign(element, namedNode(ATTRIBUTE, element, name, prefix && element.lookUp(prefix)), value);
    },
    _setAttributeNS: assignInNamespace,
    "setAttributeNode setAttributeNodeNS": attach,
    removeAttribute: (element, name) => discard(byName(element, name)),
    removeAttributeNS: (element, uri, name) => discard(byNamespace(element, uri, name)),
    removeAttributeNode: (element, attribute) =>
      nodeIn(attribute).parent === element ? remove(nodeIn(attribute)) : undefined,
    _setNamespace: setNamespace,
    _getNamespaceDeclURI: (element, prefix) =>
      element.declarations.find(({ local }) => local === textFor(element, prefix))?.value,
    setNamespaceDeclURI: (element, prefix, uri) => redeclare(element, prefix, { namespace: textFor(element, uri) }),
    setNamespaceDeclPrefix: (element, old, prefix) => redeclare(element, old, { prefix: textFor(element, prefix) }),
  });
  defineMethods("Attr", {
    name: ({ local }) => local,
    "value getValue": ({ value }) => value,
    setValue(attribute, value) {
      attribute.value = textFor(attribute, value);
    },
    "ownerElement getOwnerElement parentElement getParentNode": ({ parent }) => parent,
    "nextSibling getNextSibling": (attribute) => sibling(attribute, 1),
    "previousSibling getPreviousSibling": (attribute) => sibling(attribute, -1),
    "toString serialize": (attribute) => serialize(attribute, {}),
    serializeContent: attributeText,
    isId: isIdentifier,
    _setNamespace(attribute, uri) {
      const namespace = textFor(attribute, uri);
      const prefix = namespace && prefixFor(attribute.parent, namespace);
      if (prefix !== undefined) Object.assign(attribute, { prefix, namespace });
      return prefix !== undefined;
    },
  });
  defineMethods("Namespace", {
    "nodeType getType": ({ type }) => type,
    "declaredPrefix localname getLocalName": ({ local }) => local || undefined,
    "declaredURI value value2 nodeValue getData getValue href": ({ value }) => value,
    unique_key: ({ local, value }) => `${local}|${value}`,
    _isEqual: ({ local, value }, other) => local === nodeIn(other).local && value === nodeIn(other).value,
  });
}
