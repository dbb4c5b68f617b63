import { ATTRIBUTE, descendants, ELEMENT, FRAGMENT, TEXT, XmlDocument, XmlDtd, XmlNode } from "./node.ts";

// Changes to a tree. Each leaves every prefix declared where it is used.

let changes = 0;
const numberings = new WeakMap<XmlNode, number>();

export function inDocumentOrder(nodes: Iterable<XmlNode>): XmlNode[] {
  const distinct = [...new Set(nodes)];
  if (distinct.length < 2) return distinct;
  const { root } = distinct[0];
  if (numberings.get(root) !== changes) {
    let order = 0;
    for (const node of [root, ...descendants(root)]) {
      node.order = order++;
      for (const part of node.declarations) part.order = order++;
      for (const part of node.attributes) part.order = order++;
    }
    numberings.set(root, changes);
  }
  return distinct.sort((left, right) => left.order - right.order);
}

/** Puts a node that has no parent before `next`, or last. */
export function link(parent: XmlNode, node: XmlNode, next?: XmlNode): XmlNode {
  const previous = next ? next.previous : parent.last;
  [node.parent, node.previous, node.next] = [parent, previous, next];
  if (previous) previous.next = node;
  else parent.first = node;
  if (next) next.previous = node;
  else parent.last = node;
  changes++;
  return node;
}

function unlink(node: XmlNode): void {
  const { parent, previous, next } = node;
  if (!parent) return;
  if (node.type === ATTRIBUTE) parent.attributes = parent.attributes.filter((attribute) => attribute !== node);
  if (previous) previous.next = next;
  else if (parent.first === node) parent.first = next;
  if (next) next.previous = previous;
  else if (parent.last === node) parent.last = previous;
  node.parent = node.previous = node.next = undefined;
  changes++;
}

/** A prefix that is declared for something else on the element gives way to a new one. */
function ensureDeclared(element: XmlNode, named: XmlNode): void {
  if (named.namespace === "" || element.lookUp(named.prefix) === named.namespace) return;
  const stem = named.prefix || "default";
  for (let count = 1; element.declarations.some(({ local }) => local === named.prefix); count++)
    named.prefix = stem + count;
  element.declare(named.prefix, named.namespace);
}

/** After a move: drops the declarations that the new surroundings make needless, and adds those that they lack. */
export function settle(top: XmlNode, document: XmlDocument | undefined): XmlNode {
  top.declarations = top.declarations.filter(({ local, value }) => top.parent?.lookUp(local) !== value);
  for (const node of [top, ...descendants(top)]) {
    node.document = document;
    if (node.type === ELEMENT) ensureDeclared(node, node);
    for (const attribute of node.attributes) {
      attribute.document = document;
      ensureDeclared(node, attribute);
    }
  }
  return top;
}

export function remove(node: XmlNode): XmlNode {
  unlink(node);
  return settle(node, node.document);
}

export function contains(outer: XmlNode, inner: XmlNode | undefined): boolean {
  return inner !== undefined && (inner === outer || contains(outer, inner.parent));
}

/** A fragment gives up its children. Gives the first node that was inserted, if any was. */
export function insert(parent: XmlNode, node: XmlNode, next?: XmlNode): XmlNode | undefined {
  const nodes = node.type === FRAGMENT ? node.children : [node];
  const anchor = next === node ? node.next : next;
  for (const moved of nodes) {
    unlink(moved);
    settle(link(parent, moved, anchor), parent.document);
  }
  return nodes[0] ?? node;
}

/** Gives the one that it replaces. */
export function setAttribute(element: XmlNode, attribute: XmlNode): XmlNode | undefined {
  const old = element.attribute(attribute.local, attribute.namespace);
  if (old === attribute) return undefined;
  unlink(attribute);
  element.attributes = old
    ? element.attributes.map((other) => (other === old ? attribute : other))
    : [...element.attributes, attribute];
  [attribute.parent, attribute.document] = [element, element.document];
  if (old) old.parent = undefined;
  ensureDeclared(element, attribute);
  changes++;
  return old;
}

export function appendText(parent: XmlNode, text: string): void {
  if (parent.last?.type === TEXT) parent.last.value += text;
  else if (text !== "") link(parent, new XmlNode(TEXT, parent.document, "", text));
}

export function normalize(parent: XmlNode): void {
  for (const node of descendants(parent)) {
    if (node.type !== TEXT || node.previous?.type !== TEXT) continue;
    node.previous.value += node.value;
    unlink(node);
  }
}

function copy(node: XmlNode, document: XmlDocument | undefined, isDeep: boolean): XmlNode {
  const made =
    node instanceof XmlDocument
      ? new XmlDocument()
      : node instanceof XmlDtd
        ? new XmlDtd(document, "")
        : new XmlNode(node.type, document);
  const { id, parent, first, last, previous, next, attributes, declarations, document: _owner, ...own } = node;
  Object.assign(made, own);
  for (const { local, value } of declarations) made.declare(local, value);
  made.attributes = attributes.map((attribute) => Object.assign(copy(attribute, document, false), { parent: made }));
  for (const child of isDeep || node instanceof XmlDtd ? node.children : [])
    link(made, copy(child, made.document, true));
  return made;
}

/** The copy's root declares the prefixes that came from around the original. */
export function clone(node: XmlNode, document: XmlDocument | undefined, isDeep: boolean): XmlNode {
  const made = copy(node, document, isDeep);
  for (const element of made.type === ELEMENT ? [made, ...descendants(made)] : [])
    for (const named of [element, ...element.attributes])
      if (named.namespace && element.lookUp(named.prefix) === undefined) made.declare(named.prefix, named.namespace);
  return made;
}
