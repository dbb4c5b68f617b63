import { DeclarationReader } from "./declarations.ts";
import { collapsed, type Document, PREDEFINED, referenceIn } from "./document.ts";
import type { AttributeDefinition, Entity } from "./events.ts";
import { prologToken, type Token } from "./prolog-tokens.ts";
import { Source, withNewlines } from "./source.ts";

/** Reads the declarations of a DTD. Those that no handler takes go to `Default` a token at a time, as in Expat. */
export class Dtd {
  /** False once a parameter entity has been passed over, which may have declared what follows otherwise. */
  private heedsDeclarations = true;
  private openSections = 0;

  constructor(private readonly document: Document) {}

  private get isExternal(): boolean {
    return this.document.input !== this.document.root;
  }

  passOn(tokens: readonly Token[]): void {
    const { document } = this;
    for (const { text, at } of tokens) {
      [document.source.eventStart, document.source.eventEnd] = [at, at + text.length];
      document.handlers.Default?.(text);
    }
  }

  step(): void {
    const { document } = this;
    const { source } = document;
    if (source.peek() === "<" && document.readRemark()) return;
    const token = prologToken(source);
    if (token.kind === "space") document.passOn();
    else if (token.kind === "parameter") this.parameter(token.text.slice(1, -1), () => this.subset(), true);
    else if (token.kind === "opener") this.declaration(token);
    else if (token.text === "<![" && this.isExternal) this.section(token);
    else if (token.text === "]]>" && this.openSections-- > 0) document.passOn();
    else source.fail("syntax", token.at);
  }

  subset(): void {
    this.document.readAll(() => this.step());
  }

  /** Has `read` read a parameter entity, if that can be done. */
  private parameter(name: string, read: () => void, showsSkipped = false): void {
    const { document } = this;
    const isParsed = document.settings.parsesParameters && !document.isStandalone;
    const entity = isParsed || this.isExternal ? document.parameters.get(name) : undefined;
    document.mayDeclareMore = true;
    if (entity?.value !== undefined) document.withinInternal(entity, read);
    else if (!entity || !document.withinExternal(entity, read)) {
      this.heedsDeclarations = document.isStandalone;
      if (showsSkipped) document.passOn();
    }
  }

  /** The tokens up to a `>` or `[`. Outside the internal subset, parameter entities among them are replaced. */
  gather(opener: Token): Token[] {
    const { document } = this;
    const tokens = [opener];
    const add = (token: Token, at: number): void => {
      const expand = (): void => document.readAll(() => add(prologToken(document.source), at));
      if (token.kind === "parameter" && this.isExternal) this.parameter(token.text.slice(1, -1), expand);
      else tokens.push({ ...token, at });
    };
    const isOver = ({ kind, text }: Token): boolean => text === ">" || text === "[" || kind === "opener";
    do {
      document.source.eventStart = document.source.position;
      const token = prologToken(document.source);
      add(token, token.at);
    } while (tokens.length === 1 || !isOver(tokens[tokens.length - 1]));
    return tokens;
  }

  private section(opener: Token): void {
    const { source } = this.document;
    const tokens = this.gather(opener);
    const reader = new DeclarationReader(tokens, source);
    const keyword = reader.expect("INCLUDE", "IGNORE");
    reader.expect("[");
    this.passOn(tokens);
    source.eventStart = source.position;
    if (keyword === "INCLUDE") this.openSections++;
    else {
      for (let depth = 1; depth > 0; )
        depth += (source.match(/.*?(?:<!\[|\]\]>)/sy) || source.fail("syntax")).endsWith("[") ? 1 : -1;
      this.document.passOn();
    }
  }

  private declaration(opener: Token): void {
    const { source } = this.document;
    const kind = opener.text.slice(2);
    if (!/^<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)$/.test(opener.text)) source.fail("syntax", opener.at);
    const tokens = this.gather(opener);
    const reader = new DeclarationReader(tokens, source);
    if (kind === "ENTITY") this.passOn(this.entity(reader, tokens));
    else if (
      !(kind === "ATTLIST"
        ? this.attributes(reader)
        : kind === "ELEMENT"
          ? this.element(reader)
          : this.notation(reader))
    )
      this.passOn(tokens);
  }

  /** An event within a declaration is at its last token, and has no text. */
  private mark({ previous }: DeclarationReader): void {
    const { source } = this.document;
    source.eventStart = source.eventEnd = previous.at;
  }

  // Each of the next three says whether a handler took the declaration.

  private element(reader: DeclarationReader): boolean {
    const [name, model] = [reader.name(), reader.contentModel()];
    const handler = this.document.handlers.Element;
    this.mark(reader);
    reader.expect(">");
    handler?.(name, model);
    return handler !== undefined;
  }

  private notation(reader: DeclarationReader): boolean {
    const [name, identifiers] = [reader.name(), reader.identifiers(false)];
    const handler = this.document.handlers.Notation;
    this.mark(reader);
    reader.expect(">");
    handler?.(name, identifiers);
    return handler !== undefined;
  }

  private attributes(reader: DeclarationReader): boolean {
    const { document } = this;
    const element = reader.name();
    const definitions = document.attributes.get(element) ?? new Map<string, AttributeDefinition>();
    document.attributes.set(element, definitions);
    while (!reader.accept(">")) {
      const definition: AttributeDefinition = { name: reader.name(), type: reader.attributeType() };
      definition.keyword = reader.accept("#REQUIRED", "#IMPLIED", "#FIXED");
      const literal = (definition.keyword ?? "#FIXED") === "#FIXED" ? reader.literal() : undefined;
      if (!this.heedsDeclarations) continue;
      this.mark(reader);
      const value = literal && document.attributeValue(literal, reader.previous.at + 1);
      definition.value = value && definition.type !== "CDATA" ? collapsed(value) : value;
      if (!definitions.has(definition.name)) definitions.set(definition.name, definition);
      document.handlers.Attlist?.(element, definition);
    }
    return this.heedsDeclarations && document.handlers.Attlist !== undefined;
  }

  /** Gives the tokens that no handler took. Of entities with one name, the first counts. */
  private entity(reader: DeclarationReader, tokens: Token[]): Token[] {
    const { document } = this;
    const { handlers } = document;
    const entity: Entity = { isParameter: reader.accept("%") !== undefined, name: reader.name(), base: document.base };
    const name = reader.previous;
    if (reader.next.kind !== "literal") Object.assign(entity, reader.identifiers());
    else {
      entity.literal = reader.literal();
      entity.value = this.entityValue(entity.literal, reader.previous.at + 1);
    }
    if (entity.value === undefined && !entity.isParameter && reader.accept("NDATA")) entity.notation = reader.name();
    const last = reader.previous;
    this.mark(reader);
    reader.expect(">");
    if (!this.heedsDeclarations) return tokens;
    const table = entity.isParameter ? document.parameters : document.entities;
    if (table.has(entity.name) || (!entity.isParameter && PREDEFINED.has(entity.name)))
      return handlers.Entity ? [name, last] : tokens;
    table.set(entity.name, entity);
    const unparsed = entity.notation === undefined ? undefined : handlers.Unparsed;
    const before = tokens.indexOf(last);
    if (unparsed && !handlers.Entity) this.passOn(tokens.slice(0, before));
    (unparsed ?? handlers.Entity)?.(entity);
    return handlers.Entity ? [] : tokens.slice(unparsed ? before + 1 : 0);
  }

  /** Characters and parameter entities are replaced now, and other entities where it is used. */
  private entityValue(literal: string, at: number): string {
    const { document } = this;
    const { source } = document;
    const reader = new Source(literal);
    const include = (): void => {
      const { text, position } = document.source;
      value += this.entityValue(text.slice(position), position);
    };
    let value = withNewlines(reader.match(/[^&%]*/y));
    while (!reader.isAtEnd) {
      const [sign, start] = [reader.peek(), at + reader.position];
      const name = referenceIn(reader, source, at);
      if (sign === "&") value += name[0] === "#" ? document.character(name, start) : `&${name};`;
      else if (this.isExternal || source.isInternal) this.parameter(name, include);
      else source.fail("parameterReference", start);
      value += withNewlines(reader.match(/[^&%]*/y));
    }
    return value;
  }
}
