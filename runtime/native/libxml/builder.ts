import type { Document } from "../xml/document.ts";
import type { Attribute, Entity, Handlers, Name } from "../xml/events.ts";
import {
  ATTRIBUTE,
  ATTRIBUTE_DECLARATION,
  CDATA,
  COMMENT,
  ELEMENT,
  ELEMENT_DECLARATION,
  ENTITY_DECLARATION,
  ENTITY_REFERENCE,
  INSTRUCTION,
  NOTATION,
  splitName,
  TEXT,
  XmlDocument,
  XmlDtd,
  XmlNode,
} from "./node.ts";
import { MARKUP } from "./serialize.ts";
import { appendText, link } from "./tree.ts";

export interface Wishes {
  completesAttributes: boolean;
  dropsBlanks: boolean;
  dropsCdata: boolean;
  dropsRepeatedNamespaces: boolean;
  countsLines: boolean;
}

/** Builds a tree from a parser's events. */
export class Builder {
  readonly result = new XmlDocument();
  private current: XmlNode = this.result;
  private isInCdata = false;
  private text = "";
  /** The elements that have kept text which starts with a blank. libxml2 drops no more blanks from them. */
  private readonly spacious = new Set<XmlNode>();
  /** For each element that the DTD declares, whether it holds only elements. */
  private readonly holdsElements = new Map<string, boolean>();
  private namespaces: [string, string][] = [];

  constructor(
    private readonly source: Document,
    private readonly wishes: Wishes,
  ) {}

  private add(type: number, name = "", value = ""): XmlNode {
    this.flush();
    const node = link(this.current, new XmlNode(type, this.result, name, value));
    const { input } = this.source;
    if (this.wishes.countsLines) node.line = input.locate(input.position).line;
    return node;
  }

  /** Unless `xml:space` or the DTD says, blanks count in an element that has nothing else, or starts or goes on with text. */
  private isIgnorable(isLast: boolean): boolean {
    const { first, last, name } = this.current;
    if (!/^[ \t\r\n]*$/.test(this.text) || this.preservesSpace()) return false;
    return this.holdsElements.get(name) ?? !((isLast && !first) || first?.type === TEXT || last?.type === TEXT);
  }

  private preservesSpace(): boolean {
    if (this.spacious.has(this.current)) return true;
    for (let node: XmlNode | undefined = this.current; node; node = node.parent) {
      const space = node.attributes.find(({ name }) => name === "xml:space");
      if (space) return space.value === "preserve";
    }
    return false;
  }

  private flush(isLast = false): void {
    const { text, current, wishes } = this;
    if (text !== "" && !(wishes.dropsBlanks && this.isIgnorable(isLast))) {
      appendText(current, text);
      if (wishes.dropsBlanks && /^[ \t\r\n]/.test(text)) this.spacious.add(current);
    }
    this.text = "";
  }

  private named(node: XmlNode, { qualified, namespace = "" }: Name): XmlNode {
    [node.prefix, node.local] = splitName(qualified);
    node.namespace = namespace;
    return node;
  }

  private start(name: Name, attributes: Attribute[]): void {
    const element = this.named(this.add(ELEMENT), name);
    for (const [prefix, namespace] of this.namespaces.splice(0))
      if (!this.wishes.dropsRepeatedNamespaces || element.lookUp(prefix) !== namespace)
        element.declare(prefix, namespace);
    const wanted = attributes.filter(({ isDefault }) => !isDefault || this.wishes.completesAttributes);
    element.attributes = wanted.map(({ name, value }) =>
      this.named(new XmlNode(ATTRIBUTE, this.result, "", value), name),
    );
    for (const attribute of element.attributes) attribute.parent = element;
    this.current = element;
  }

  private leave(): void {
    this.flush(true);
    this.current = this.current.parent ?? this.result;
  }

  /** What a DTD has from other files makes up the external subset. */
  private remark(type: number, name: string, value: string): void {
    const { current, result } = this;
    if (!(current instanceof XmlDtd) || this.source.input === this.source.root) this.add(type, name, value);
    else {
      const { publicId, systemId } = current;
      result.externalSubset ??= Object.assign(new XmlDtd(result, current.name), { publicId, systemId });
      link(result.externalSubset, new XmlNode(type, result, name, value));
    }
  }

  private entity(entity: Entity): void {
    if (!entity.isParameter) this.result.dtd?.entities.set(entity.name, entity.value ?? "");
    this.remark(ENTITY_DECLARATION, entity.name, MARKUP.entity(entity));
  }

  handlers(): Handlers {
    const { result } = this;
    return {
      XMLDecl: ({ version = "1.0", encoding, standalone }) => {
        if (this.source.input === this.source.root)
          Object.assign(result, { version, encoding, standalone: standalone ? +(standalone === "yes") : -2 });
      },
      Doctype: (name, { public: publicId, system: systemId }) => {
        this.current = link(result, Object.assign(new XmlDtd(result, name), { publicId, systemId }));
      },
      DoctypeFin: () => this.leave(),
      Element: (name, model) => {
        this.holdsElements.set(name, model.type === "SEQ" || model.type === "CHOICE");
        this.remark(ELEMENT_DECLARATION, name, MARKUP.element(name, model));
      },
      Notation: (name, identifiers) => this.remark(NOTATION, name, MARKUP.notation(name, identifiers)),
      Entity: (entity) => this.entity(entity),
      Attlist: (element, definition) => {
        const key = `${element} ${definition.name}`;
        if (definition.type === "ID") result.dtd?.identifiers.add(key);
        if (definition.value !== undefined) result.dtd?.defaults.set(key, definition.value);
        this.remark(ATTRIBUTE_DECLARATION, definition.name, MARKUP.attribute(element, definition));
      },
      NamespaceStart: (prefix, namespace) => void this.namespaces.push([prefix, namespace]),
      Start: (name, attributes) => this.start(name, attributes),
      End: () => this.leave(),
      Char: (text) => {
        if (this.isInCdata && this.current.last) this.current.last.value += text;
        else this.text += text;
      },
      CdataStart: () => {
        this.isInCdata = !this.wishes.dropsCdata;
        if (this.isInCdata && (this.text !== "" || this.current.last?.type !== CDATA)) this.add(CDATA);
      },
      CdataEnd: () => {
        this.isInCdata = false;
      },
      Comment: (text) => this.remark(COMMENT, "", text),
      Proc: (target, data) => this.remark(INSTRUCTION, target, data),
      Default: (text) => {
        if (text[0] === "&") this.add(ENTITY_REFERENCE, text.slice(1, -1));
      },
    };
  }
}
