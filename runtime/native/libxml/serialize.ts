import type { AttributeDefinition, ContentModel, Entity, Identifiers } from "../xml/events.ts";
import {
  ATTRIBUTE,
  CDATA,
  COMMENT,
  ELEMENT,
  ENTITY_REFERENCE,
  FRAGMENT,
  INSTRUCTION,
  NAMESPACE,
  NOTATION,
  TEXT,
  XmlDocument,
  XmlDtd,
  type XmlNode,
} from "./node.ts";

export interface Layout {
  indents?: boolean;
  /** `<a></a>` for `<a/>` */
  spellsEmpty?: boolean;
  skipsDtd?: boolean;
  /** Text beyond ASCII is written as references, as in a document that names no encoding. */
  isAscii?: boolean;
}

const ESCAPES: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;", '"': "&quot;" };

function reference(character: string, isHexadecimal: boolean): string {
  const code = character.codePointAt(0) ?? 0;
  return ESCAPES[character] ?? (isHexadecimal ? `&#x${code.toString(16).toUpperCase()};` : `&#${code};`);
}

export function attributeText({ value, document }: XmlNode): string {
  const special = document?.encoding === undefined ? /[<>&"\t\n\r]|[^\0-\x7f]/gu : /[<>&"\t\n\r]/g;
  return value.replace(special, (character) => reference(character, character > "\x7f"));
}

function quoted(text: string): string {
  return !text.includes('"') ? `"${text}"` : text.includes("'") ? `"${text.replaceAll('"', "&quot;")}"` : `'${text}'`;
}

function identifiers({ public: publicId, system }: Identifiers): string {
  const location = system === undefined ? "" : ` ${quoted(system)}`;
  return publicId === undefined ? location && ` SYSTEM${location}` : ` PUBLIC ${quoted(publicId)}${location}`;
}

function model({ type, name, quantifier = "", children = [] }: ContentModel): string {
  if (type === "EMPTY" || type === "ANY") return type;
  const parts = [...(type === "MIXED" ? ["#PCDATA"] : []), ...children.map(model)];
  return (name ?? `(${parts.join(type === "SEQ" ? " , " : " | ")})`) + quantifier;
}

/** The declarations of a DTD, as libxml2 spells them. */
export const MARKUP = {
  element: (name: string, content: ContentModel): string => `<!ELEMENT ${name} ${model(content)}>\n`,
  notation: (name: string, given: Identifiers): string => `<!NOTATION ${name}${identifiers(given)} >\n`,
  attribute(element: string, { name, type, keyword, value }: AttributeDefinition): string {
    const parts = [
      element,
      name,
      type.replaceAll("|", " | ").replace("N(", "N ("),
      keyword,
      value === undefined ? value : quoted(value),
    ];
    return `<!ATTLIST ${parts.filter((part) => part !== undefined).join(" ")}>\n`;
  },
  entity(entity: Entity): string {
    const content = entity.literal === undefined ? identifiers(entity) : ` ${quoted(entity.literal)}`;
    return `<!ENTITY ${entity.isParameter ? "% " : ""}${entity.name}${content}${entity.notation ? ` NDATA ${entity.notation}` : ""}>\n`;
  },
};

function doctype(dtd: XmlDtd, layout: Layout): string {
  const children = dtd.children.sort((left, right) => +(right.type === NOTATION) - +(left.type === NOTATION));
  const subset = children.length > 0 ? ` [\n${children.map((child) => serialize(child, layout)).join("")}]` : "";
  return `<!DOCTYPE ${dtd.name}${identifiers({ public: dtd.publicId, system: dtd.systemId })}${subset}>`;
}

function wholeDocument(document: XmlDocument, layout: Layout): string {
  const encoding = document.encoding === undefined ? "" : ` encoding="${document.encoding}"`;
  const standalone = document.standalone < 0 ? "" : ` standalone="${document.standalone ? "yes" : "no"}"`;
  const children = document.children.filter((child) => !(layout.skipsDtd && child instanceof XmlDtd));
  const lines = children.map((child) => `${serialize(child, { ...layout, isAscii: encoding === "" })}\n`);
  return `<?xml version="${document.version}"${encoding}${standalone}?>\n${lines.join("")}`;
}

/** Only an element without text is indented, and nothing within one that has some. */
function element(node: XmlNode, layout: Layout, depth: number): string {
  const { children, name } = node;
  const parts = [...node.declarations, ...node.attributes].map((part) => serialize(part, layout));
  if (children.length === 0 && !layout.spellsEmpty) return `<${name}${parts.join("")}/>`;
  const indents =
    layout.indents && children.length > 0 && !children.some((child) => child.isText || child.type === ENTITY_REFERENCE);
  const inner = indents || !layout.indents ? layout : { ...layout, indents: false };
  const margin = (level: number): string => (indents ? `\n${"  ".repeat(Math.min(level, 30))}` : "");
  const content = children.map((child) => margin(depth + 1) + serialize(child, inner, depth + 1));
  return `<${name}${parts.join("")}>${content.join("")}${margin(depth)}</${name}>`;
}

export function serialize(node: XmlNode, layout: Layout, depth = 0): string {
  const { value } = node;
  if (node instanceof XmlDocument) return wholeDocument(node, layout);
  if (node instanceof XmlDtd) return doctype(node, layout);
  switch (node.type) {
    case ELEMENT:
      return element(node, layout, depth);
    case ATTRIBUTE:
      return ` ${node.name}="${attributeText(node)}"`;
    case NAMESPACE:
      return ` xmlns${node.local && `:${node.local}`}=${quoted(value.replaceAll("&", "&#38;").replaceAll("<", "&lt;"))}`;
    case TEXT:
      return value.replace(layout.isAscii ? /[<>&\r]|[^\0-\x7f]/gu : /[<>&\r]/g, (found) =>
        reference(found, layout.isAscii === true),
      );
    case CDATA:
      return `<![CDATA[${value.replaceAll("]]>", "]]]]><![CDATA[>")}]]>`;
    case COMMENT:
      return `<!--${value}-->`;
    case INSTRUCTION:
      return `<?${node.local}${value && ` ${value}`}?>`;
    case ENTITY_REFERENCE:
      return `&${node.local};`;
    case FRAGMENT:
      return node.children.map((child) => serialize(child, layout)).join("");
    default:
      return value;
  }
}
