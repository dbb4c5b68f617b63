import type { ContentModel, Identifiers } from "./events.ts";
import type { Token } from "./prolog-tokens.ts";
import { NAME, Source } from "./source.ts";

/** The grammar of one declaration in a DTD, over its tokens. */
export class DeclarationReader {
  private readonly tokens: Token[];
  private index = 1;

  constructor(
    tokens: readonly Token[],
    private readonly source: Source,
  ) {
    this.tokens = tokens.filter(({ kind }) => kind !== "space");
  }

  get next(): Token {
    return this.tokens[Math.min(this.index, this.tokens.length - 1)];
  }

  get previous(): Token {
    return this.tokens[this.index - 1];
  }

  private refuse(): never {
    this.source.fail(this.next.kind === "parameter" ? "parameterReference" : "syntax", this.next.at);
  }

  /** Takes the next token if it is one of these. */
  accept(...texts: string[]): string | undefined {
    return texts.includes(this.next.text) ? this.tokens[this.index++].text : undefined;
  }

  expect(...texts: string[]): string {
    return this.accept(...texts) ?? this.refuse();
  }

  private word(pattern: RegExp): string {
    return this.next.kind === "word" && pattern.test(this.next.text) ? this.tokens[this.index++].text : this.refuse();
  }

  name(): string {
    return new Source(this.next.text).match(NAME) === this.next.text ? this.word(/./) : this.refuse();
  }

  literal(): string {
    return this.next.kind === "literal" ? this.tokens[this.index++].text.slice(1, -1) : this.refuse();
  }

  /** A notation may have only a public one. */
  identifiers(needsSystem = true): Identifiers {
    if (this.expect("SYSTEM", "PUBLIC") === "SYSTEM") return { system: this.literal() };
    const written = this.literal();
    const fault = written.search(/[^-\w \r\n'()+,./:=?;!*#@$%]/);
    if (fault >= 0) this.source.fail("publicId", this.previous.at + 1 + fault);
    const system = needsSystem || this.next.kind === "literal" ? this.literal() : undefined;
    return { public: written.trim().replace(/\s+/g, " "), system };
  }

  attributeType(): string {
    const keyword = this.accept("CDATA", "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS");
    if (keyword) return keyword;
    const notation = this.accept("NOTATION") ?? "";
    const choices: string[] = [];
    this.expect("(");
    do choices.push(this.word(/^[^#]+(?<![?*+])$/));
    while (this.expect("|", ")") === "|");
    return `${notation}(${choices.join("|")})`;
  }

  contentModel(): ContentModel {
    const type = this.expect("EMPTY", "ANY", "(");
    if (type === "EMPTY" || type === "ANY") return { type };
    if (!this.accept("#PCDATA")) return this.group();
    const children: ContentModel[] = [];
    while (this.accept("|")) children.push({ type: "NAME", name: this.name() });
    return {
      type: "MIXED",
      children,
      quantifier: (children.length > 0 ? this.expect(")*") : this.expect(")", ")*"))[1],
    };
  }

  /** After its `(`. */
  private group(): ContentModel {
    const children = [this.particle()];
    const separator = this.next.text === "|" ? "|" : ",";
    while (this.accept(separator)) children.push(this.particle());
    return { type: separator === "|" ? "CHOICE" : "SEQ", children, quantifier: this.expect(")", ")?", ")*", ")+")[1] };
  }

  private particle(): ContentModel {
    if (this.accept("(")) return this.group();
    const [, name, quantifier] = /^(.*?)([?*+])?$/.exec(this.word(/^[^#\d.-]/)) as RegExpExecArray;
    return { type: "NAME", name, quantifier };
  }
}
