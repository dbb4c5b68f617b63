import { XML_NAMESPACE } from "../../xml/namespaces.ts";
import { ATTRIBUTE, descendants, ELEMENT, NAMESPACE, XmlNode } from "../node.ts";

function chain(start: XmlNode | undefined, link: "parent" | "next" | "previous"): XmlNode[] {
  const nodes: XmlNode[] = [];
  for (let node = start; node; node = node[link]) nodes.push(node);
  return nodes;
}

function subtree(node: XmlNode): XmlNode[] {
  return [node, ...descendants(node)];
}

function following(node: XmlNode): XmlNode[] {
  const inside = node.type === ATTRIBUTE && node.parent ? descendants(node.parent) : [];
  return inside.concat(chain(node, "parent").flatMap((outer) => chain(outer.next, "next").flatMap(subtree)));
}

function namespaces(node: XmlNode): XmlNode[] {
  const xml = new XmlNode(NAMESPACE, node.document, "xml", XML_NAMESPACE);
  return node.type === ELEMENT ? [xml, ...node.scope().filter(({ value }) => value !== "")] : [];
}

/** Each gives the nearest node first. */
export const AXES: Record<string, (node: XmlNode) => readonly XmlNode[]> = {
  self: (node) => [node],
  child: (node) => node.children,
  attribute: (node) => node.attributes,
  namespace: namespaces,
  descendant: descendants,
  "descendant-or-self": subtree,
  parent: ({ parent }) => (parent ? [parent] : []),
  ancestor: (node) => chain(node.parent, "parent"),
  "ancestor-or-self": (node) => chain(node, "parent"),
  "following-sibling": (node) => chain(node.next, "next"),
  "preceding-sibling": (node) => chain(node.previous, "previous"),
  following,
  preceding: (node) =>
    chain(node, "parent").flatMap((outer) =>
      chain(outer.previous, "previous").flatMap((earlier) => subtree(earlier).reverse()),
    ),
};
