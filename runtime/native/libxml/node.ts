import { XML_NAMESPACE } from "../xml/namespaces.ts";

/** libxml2's kinds of node. */
export const [ELEMENT, ATTRIBUTE, TEXT, CDATA, ENTITY_REFERENCE] = [1, 2, 3, 4, 5];
export const [INSTRUCTION, COMMENT, DOCUMENT, FRAGMENT, NOTATION, DTD] = [7, 8, 9, 11, 12, 14];
export const [ELEMENT_DECLARATION, ATTRIBUTE_DECLARATION, ENTITY_DECLARATION, NAMESPACE] = [15, 16, 17, 18];

const FIXED_NAMES: Record<number, string> = {
  [TEXT]: "#text",
  [CDATA]: "#cdata-section",
  [COMMENT]: "#comment",
  [DOCUMENT]: "#document",
  [FRAGMENT]: "#document-fragment",
};

let lastId = 0;

/** A declaration in a DTD has its markup for a value. A namespace has its prefix for a name, and its URI for a value. */
export class XmlNode {
  readonly id = ++lastId;
  /** Empty where there is none. */
  prefix = "";
  namespace = "";
  parent: XmlNode | undefined;
  first: XmlNode | undefined;
  last: XmlNode | undefined;
  previous: XmlNode | undefined;
  next: XmlNode | undefined;
  attributes: readonly XmlNode[] = NONE;
  declarations: readonly XmlNode[] = NONE;
  line = 0;
  /** Its place in the document, as of the last numbering. */
  order = 0;

  constructor(
    readonly type: number,
    public document: XmlDocument | undefined,
    public local = "",
    public value = "",
  ) {}

  get name(): string {
    return FIXED_NAMES[this.type] ?? (this.prefix ? `${this.prefix}:${this.local}` : this.local);
  }

  get children(): XmlNode[] {
    const children: XmlNode[] = [];
    for (let child = this.first; child; child = child.next) children.push(child);
    return children;
  }

  get root(): XmlNode {
    let node: XmlNode = this;
    while (node.parent) node = node.parent;
    return node;
  }

  get isText(): boolean {
    return this.type === TEXT || this.type === CDATA;
  }

  get text(): string {
    if (this.type === ENTITY_REFERENCE) return this.document?.dtd?.entityText(this.local) ?? "";
    if (this.type !== ELEMENT && this.type !== DOCUMENT && this.type !== FRAGMENT) return this.value;
    return descendants(this).reduce(
      (text, node) => (node.isText || node.type === ENTITY_REFERENCE ? text + node.text : text),
      "",
    );
  }

  attribute(local: string, namespace: string): XmlNode | undefined {
    return this.attributes.find((attribute) => attribute.local === local && attribute.namespace === namespace);
  }

  /** The declarations in force, innermost first. */
  scope(): XmlNode[] {
    const found = new Map<string, XmlNode>();
    for (let node: XmlNode | undefined = this; node; node = node.parent)
      for (const declaration of node.declarations)
        if (!found.has(declaration.local)) found.set(declaration.local, declaration);
    return [...found.values()];
  }

  lookUp(prefix: string): string | undefined {
    for (let node: XmlNode | undefined = this; node; node = node.parent)
      for (const declaration of node.declarations) if (declaration.local === prefix) return declaration.value;
    return prefix === "xml" ? XML_NAMESPACE : undefined;
  }

  declare(prefix: string, namespace: string): void {
    const declaration = new XmlNode(NAMESPACE, this.document, prefix, namespace);
    declaration.parent = this;
    this.declarations = [...this.declarations, declaration];
  }
}

const NONE: readonly XmlNode[] = [];

export class XmlDtd extends XmlNode {
  publicId: string | undefined;
  systemId: string | undefined;
  readonly entities = new Map<string, string>();
  /** By `element attribute`. */
  readonly defaults = new Map<string, string>();
  readonly identifiers = new Set<string>();

  constructor(document: XmlDocument | undefined, name: string) {
    super(DTD, document, name);
  }

  entityText(name: string, open: string[] = []): string {
    const inner = (_reference: string, other: string): string => this.entityText(other, [...open, name]);
    const predefined = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }[name];
    return (
      predefined ??
      (open.includes(name) ? "" : (this.entities.get(name) ?? "").replace(/<[^>]*>/g, "").replace(/&([^#;]+);/g, inner))
    );
  }
}

export class XmlDocument extends XmlNode {
  version = "1.0";
  encoding: string | undefined;
  /** -1 if the declaration does not say, and -2 if there is none. */
  standalone = -1;
  uri: string | undefined;
  externalSubset: XmlDtd | undefined;

  constructor() {
    super(DOCUMENT, undefined);
    this.document = this;
  }

  get dtd(): XmlDtd | undefined {
    return this.children.find((child) => child instanceof XmlDtd);
  }

  get element(): XmlNode | undefined {
    return this.children.find(({ type }) => type === ELEMENT);
  }
}

/** In document order, without attributes or what a DTD holds. */
export function descendants(top: XmlNode): XmlNode[] {
  const found: XmlNode[] = [];
  for (let node = top.first; node; ) {
    found.push(node);
    if (node.first && node.type !== DTD) node = node.first;
    else {
      while (!node.next && node.parent && node.parent !== top) node = node.parent;
      node = node.next;
    }
  }
  return found;
}

export function splitName(name: string): [prefix: string, local: string] {
  const colon = name.indexOf(":");
  return [name.slice(0, Math.max(colon, 0)), name.slice(colon + 1)];
}
