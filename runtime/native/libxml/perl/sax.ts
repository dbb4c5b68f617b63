import { callMethod } from "../../../symbols/methods.ts";
import { anonymousHash } from "../../../values/hash.ts";
import { swept } from "../../../values/lifetime.ts";
import { utf8 } from "../../../values/text.ts";
import { type Value, VOID } from "../../../values/value.ts";
import type { Attribute, Handlers, Name } from "../../xml/events.ts";
import { XMLNS_NAMESPACE } from "../../xml/namespaces.ts";
import { splitName } from "../node.ts";

type Fields = Record<string, Value>;

function record(fields: Fields): Value {
  const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
  return anonymousHash(entries.flatMap(([key, value]) => [key, typeof value === "string" ? utf8(value) : value]));
}

function nameFields({ qualified, namespace = "" }: Name): Fields {
  const [Prefix, LocalName] = splitName(qualified);
  return { Name: qualified, Prefix, LocalName, NamespaceURI: namespace };
}

/** Passes a parser's events to a handler of Perl SAX 2. Text is gathered from line to line. */
export class SaxDriver {
  private text = "";
  private hasStarted = false;
  private depth = 0;
  private pending: [string, string][] = [];
  private readonly mappings: [string, string][][] = [];

  /** A chunk is parsed within an element that is not reported. */
  constructor(
    private readonly handler: Value,
    private readonly isChunk: boolean,
  ) {}

  private send(method: string, fields?: () => Fields): void {
    this.begin();
    this.flush();
    swept(() => void callMethod(method, fields ? [this.handler, record(fields())] : [this.handler], VOID));
  }

  private begin(version = "1.0", encoding?: string): void {
    if (this.hasStarted || this.isChunk) return;
    this.hasStarted = true;
    this.send("set_document_locator", () => ({ XMLVersion: version, Encoding: encoding }));
    this.send("start_document", () => ({}));
    this.send("xml_decl", () => ({
      Version: version,
      Encoding: /^utf-8$/i.test(encoding ?? "") ? undefined : encoding,
    }));
  }

  private map(method: string, mappings: [string, string][]): void {
    for (const [Prefix, NamespaceURI] of mappings) this.send(method, () => ({ Prefix, NamespaceURI }));
  }

  private start(name: Name, given: Attribute[]): void {
    const mappings = this.pending.splice(0);
    if (this.depth++ === 0 && this.isChunk) return;
    const declarations = mappings.map(([prefix, value]) => ({
      name: prefix
        ? { qualified: `xmlns:${prefix}`, local: prefix, namespace: XMLNS_NAMESPACE }
        : { qualified: "xmlns", local: "xmlns" },
      value,
    }));
    const entries = (): [string, Value][] =>
      [...declarations, ...given].map(({ name, value }) => [
        `{${name.namespace ?? ""}}${name.local}`,
        record({ ...nameFields(name), Value: value }),
      ]);
    this.mappings.push(mappings);
    this.map("start_prefix_mapping", mappings);
    this.send("start_element", () => ({
      ...nameFields(name),
      Attributes: anonymousHash(entries().flatMap(([key, value]) => [utf8(key), value])),
    }));
  }

  private end(name: Name): void {
    if (--this.depth > 0 || !this.isChunk) this.send("end_element", () => nameFields(name));
    else this.flush();
    this.map("end_prefix_mapping", this.mappings.pop() ?? []);
  }

  private flush(): void {
    const { text } = this;
    this.text = "";
    if (text !== "") this.send("characters", () => ({ Data: text }));
  }

  handlers(): Handlers {
    return {
      XMLDecl: ({ version, encoding }) => this.begin(version, encoding),
      Doctype: (Name, identifiers) =>
        this.send("start_dtd", () => ({ Name, PublicId: identifiers.public, SystemId: identifiers.system })),
      DoctypeFin: () => this.send("end_dtd", () => ({})),
      NamespaceStart: (prefix, namespace) => void this.pending.push([prefix, namespace]),
      Start: (name, attributes) => this.start(name, attributes),
      End: (name) => this.end(name),
      Char: (text) => {
        this.text += text;
      },
      CdataStart: () => this.send("start_cdata"),
      CdataEnd: () => this.send("end_cdata"),
      Comment: (Data) => this.send("comment", () => ({ Data })),
      Proc: (Target, Data) => this.send("processing_instruction", () => ({ Target, Data })),
    };
  }
}
