import { collapsed, type Document, PREDEFINED } from "./document.ts";
import { NEEDS_MORE } from "./errors.ts";
import type { Attribute, Name } from "./events.ts";
import { Namespaces } from "./namespaces.ts";
import { NAME, NAME_WITHOUT_COLON, type Source } from "./source.ts";

const TEXT = /[^<&\r\n\0-\x08\v\f\x0e-\x1f\ufffe\uffff]+/y;
const CDATA = /[^\]\r\n\0-\x08\v\f\x0e-\x1f\ufffe\uffff]*(?:\](?!\]>)[^\]\r\n\0-\x08\v\f\x0e-\x1f\ufffe\uffff]*)*/y;

/** Reads elements and what is in them. As in Expat, text is reported a line at a time. */
export class Content {
  readonly open: Name[] = [];
  isInCdata = false;
  /** How many elements were open when the current entity began. It may not close those. */
  private floor = 0;
  private readonly namespaces: Namespaces | undefined;

  constructor(private readonly document: Document) {
    this.namespaces = document.settings.namespaces ? new Namespaces(document) : undefined;
  }

  step(): void {
    const { source } = this.document;
    const first = source.peek();
    if (first === "\n" || first === "\r") this.newline(source);
    else if (this.isInCdata) this.cdata(source);
    else if (first === "&") this.reference(source);
    else if (first !== "<") this.text(source, source.match(TEXT));
    else if (source.peek(1) === "/") this.endTag(source);
    else if (this.document.readRemark()) return;
    else if (source.peek(1) === "!") this.startCdata(source);
    else this.startTag(source);
  }

  private newline(source: Source): void {
    if (!source.isFinal && source.peek() === "\r") source.peek(1);
    source.position += source.text.startsWith("\r\n", source.position) ? 2 : 1;
    this.document.report("Char", "\n");
  }

  private text(source: Source, run: string): void {
    if (run === "") source.fail("invalidToken");
    const closer = this.isInCdata ? -1 : run.indexOf("]]>");
    if (closer >= 0) source.fail("invalidToken", source.eventStart + closer + 2);
    // The next chunk may make `]]>` of brackets at the end.
    const held = source.isAtEnd && !source.isFinal ? (/\]\]?$/.exec(run.slice(-2))?.[0].length ?? 0) : 0;
    if (held === run.length) throw NEEDS_MORE;
    source.position -= held;
    this.document.report("Char", run.slice(0, run.length - held));
  }

  private startCdata(source: Source): void {
    source.expect("<![");
    source.peek("CDATA".length);
    source.expect("CDATA[");
    this.isInCdata = true;
    this.document.report("CdataStart");
  }

  private cdata(source: Source): void {
    if (source.text.startsWith("]]>", source.position)) {
      source.position += 3;
      this.isInCdata = false;
      this.document.report("CdataEnd");
    } else this.text(source, source.match(CDATA));
  }

  private reference(source: Source): void {
    const { document } = this;
    const name = source.reference();
    const character = name[0] === "#" ? document.character(name, source.eventStart) : PREDEFINED.get(name);
    const entity = character === undefined ? document.entity(name, source.eventStart) : undefined;
    source.eventEnd = source.position;
    if (character !== undefined) document.report("Char", character);
    else if (entity?.value !== undefined && document.expandsEntities)
      document.withinInternal(entity, () => this.entity());
    else if (entity?.system === undefined || !document.withinExternal(entity, () => this.entity())) document.passOn();
  }

  private entity(): void {
    const { floor, document } = this;
    this.floor = this.open.length;
    document.readAll(() => this.step());
    if (this.isInCdata) document.source.fail("unclosedCdata");
    if (this.open.length > this.floor) document.source.fail("asynchronousEntity");
    this.floor = floor;
  }

  private name(source: Source): Name {
    let qualified = source.take(this.namespaces ? NAME_WITHOUT_COLON : NAME);
    if (source.peek() === ":") {
      source.position++;
      qualified += `:${source.take(NAME_WITHOUT_COLON)}`;
    }
    return { qualified, local: qualified };
  }

  /** Up to the `>` or `/>`. Each comes with where its name and its value start. */
  private writtenAttributes(source: Source): [Name, literal: string, number, number][] {
    const written: [Name, string, number, number][] = [];
    while (source.skipSpace() && source.peek() !== ">" && source.peek() !== "/") {
      const start = source.position;
      const name = this.name(source);
      source.skipSpace();
      source.expect("=");
      source.skipSpace();
      const quote = source.peek() === "'" ? "'" : '"';
      source.expect(quote);
      const at = source.position;
      const bracket = source.match(quote === '"' ? /[^"<]*</y : /[^'<]*</y);
      if (bracket) source.fail("invalidToken", source.position - 1);
      written.push([name, source.until(quote), start, at]);
      source.position++;
    }
    return written;
  }

  private startTag(source: Source): void {
    const { document } = this;
    source.position++;
    const tag = this.name(source);
    const written = this.writtenAttributes(source);
    const isEmpty = source.peek() === "/";
    source.expect(isEmpty ? "/>" : ">");
    source.eventEnd = source.position;
    const definitions = document.attributes.get(tag.qualified);
    const given = new Map<string, Attribute>();
    for (const [name, literal, start, at] of written) {
      if (given.has(name.qualified)) source.fail("duplicateAttribute", start);
      const value = document.attributeValue(literal, at);
      const isCdata = (definitions?.get(name.qualified)?.type ?? "CDATA") === "CDATA";
      given.set(name.qualified, { name, value: isCdata ? value : collapsed(value) });
    }
    for (const { name, value } of definitions?.values() ?? [])
      if (value !== undefined && !given.has(name))
        given.set(name, { name: { qualified: name, local: name }, value, isDefault: true });
    const [name, attributes] = this.namespaces?.enter(tag, [...given.values()]) ?? [tag, [...given.values()]];
    this.open.push(name);
    document.handlers.Start?.(name, attributes);
    if (!isEmpty) return;
    source.eventStart = source.position;
    this.close();
  }

  private endTag(source: Source): void {
    source.position += 2;
    const name = source.take(NAME);
    source.skipSpace();
    source.expect(">");
    source.eventEnd = source.position;
    if (this.open.length === this.floor) source.fail("asynchronousEntity", source.eventStart);
    if (name !== this.open.at(-1)?.qualified) source.fail("mismatchedTag", source.eventStart + 2);
    this.close();
  }

  private close(): void {
    const name = this.open.pop() as Name;
    this.document.handlers.End?.(name);
    this.namespaces?.leave();
  }
}
