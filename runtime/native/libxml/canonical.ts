import { COMMENT, DOCUMENT, ELEMENT, INSTRUCTION, type XmlNode } from "./node.ts";
import { serialize } from "./serialize.ts";
import { AXES } from "./xpath/axes.ts";

export interface Canon {
  keepsComments: boolean;
  /** For exclusive canonical XML, the prefixes to declare even where they are not used. */
  inclusivePrefixes?: string[];
}

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#x9;",
  "\n": "&#xA;",
  "\r": "&#xD;",
};

function attribute(name: string, value: string): string {
  return ` ${name}="${value.replace(/[&<"\t\n\r]/g, (character) => ESCAPES[character])}"`;
}

function sorted(nodes: readonly XmlNode[]): XmlNode[] {
  return nodes.toSorted((left, right) =>
    `${left.namespace}\0${left.local}` < `${right.namespace}\0${right.local}` ? -1 : 1,
  );
}

/** Inclusive canonical XML gives the outermost element the `xml:` attributes of those around it. */
function attributesOf(node: XmlNode, inherits: boolean): XmlNode[] {
  const outer = inherits
    ? AXES.ancestor(node).flatMap(({ attributes }) => attributes.filter(({ prefix }) => prefix === "xml"))
    : [];
  const all = [...node.attributes, ...outer];
  return sorted(all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index));
}

/** `declared` has the namespaces that the output has in force. The outermost element has none. */
function element(node: XmlNode, canon: Canon, declared?: Map<string, string>): string {
  const { inclusivePrefixes } = canon;
  const used = inclusivePrefixes && [
    node.prefix,
    ...node.attributes.flatMap(({ prefix }) => prefix || []),
    ...inclusivePrefixes,
  ];
  const fresh = sorted(node.scope()).filter(
    ({ local, value }) => (declared?.get(local) ?? "") !== value && (used?.includes(local) ?? true),
  );
  const inner = new Map([...(declared ?? []), ...fresh.map(({ local, value }) => [local, value] as const)]);
  const parts = [
    ...fresh.map(({ local, value }) => attribute(local ? `xmlns:${local}` : "xmlns", value)),
    ...attributesOf(node, !declared && !used).map(({ name, value }) => attribute(name, value)),
  ];
  return `<${node.name}${parts.join("")}>${node.children.map((child) => canonical(child, canon, inner)).join("")}</${node.name}>`;
}

export function canonical(node: XmlNode, canon: Canon, declared?: Map<string, string>): string {
  if (node.type === DOCUMENT) return node.children.flatMap((child) => canonical(child, canon) || []).join("\n");
  if (node.type === ELEMENT) return element(node, canon, declared);
  if (node.type === COMMENT) return canon.keepsComments ? serialize(node, {}) : "";
  return node.type === INSTRUCTION
    ? serialize(node, {})
    : node.text.replace(/[&<>\r]/g, (character) => ESCAPES[character]);
}
