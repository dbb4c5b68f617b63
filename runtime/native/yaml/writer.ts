import { encodeUtf8 } from "../../encodings/utf8.ts";

// Lays out YAML as libyaml does: in blocks, with long scalars folded.

export type Style = "plain" | "single" | "double" | "literal";

export type YamlNode = { anchor?: string; tag?: string } & (
  | { kind: "alias" }
  | { kind: "scalar"; text: string; style: Style }
  | { kind: "sequence"; items: YamlNode[] }
  | { kind: "mapping"; pairs: [YamlNode, YamlNode][] }
);

const WIDTH = 80;
const LONGEST_SIMPLE_KEY = 128;
const UNPRINTABLE = /[^\n -~\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd]/u;
const LOOKS_LIKE_SYNTAX = /^(?:[#,[\]{}&*!|>'"%@` ]|[-?](?: |$)|---|\.\.\.|$)|:(?: |$)| #| $|\n/;
const ESCAPES = new Map(
  [...'\0\x07\b\t\n\v\f\r\x1b"\\\x85\u2028\u2029'].map((key, index) => [key, '0abtnvfre"\\NLP'[index]]),
);

function escaped(character: string): string {
  const digits = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
  const [letter, width] = digits.length <= 2 ? ["x", 2] : digits.length <= 4 ? ["u", 4] : ["U", 8];
  return `\\${ESCAPES.get(character) ?? letter + digits.padStart(width, "0")}`;
}

/** The wanted style, or the next that can hold the text. */
function styleFor(text: string, wanted: Style): Style {
  if (UNPRINTABLE.test(text) || wanted === "double") return "double";
  if (wanted === "literal") return / \n| $/.test(text) ? "double" : wanted;
  if (text.includes("\n")) return "double";
  return wanted === "plain" && !LOOKS_LIKE_SYNTAX.test(text) ? wanted : "single";
}

export class YamlWriter {
  private output = "";
  private column = 0;
  /** Whether the line has only blanks and the `-`, `?` and `:` of enclosing nodes, so that a collection can start on it. */
  private isAtStart = true;
  private isPadded = false;
  /** A literal that keeps its last line breaks must be closed. */
  private isOpenEnded = false;

  constructor(private readonly step: number) {}

  get text(): string {
    return this.isOpenEnded ? `${this.output}...\n` : this.output;
  }

  document(root: YamlNode): void {
    this.isOpenEnded = false;
    this.word("---");
    this.node(root, -1);
    this.indent(0);
  }

  private write(text: string): void {
    this.output += text;
    this.column += text.length;
  }

  private word(text: string): void {
    this.write(this.column > 0 && !this.isPadded ? ` ${text}` : text);
    this.isAtStart = this.isPadded = false;
  }

  private newLine(): void {
    this.output += "\n";
    this.column = 0;
    this.isAtStart = true;
  }

  private indent(depth: number): void {
    if (!this.isAtStart || this.column > depth) this.newLine();
    this.write(" ".repeat(depth - this.column));
    this.isPadded = true;
  }

  private indicator(depth: number, sign: string): void {
    this.indent(depth);
    this.word(sign);
    this.isAtStart = true;
  }

  /** `outer` is the indentation of the collection that it is in. A sequence that is a key's value is not indented. */
  private node(node: YamlNode, outer: number, role?: "key" | "value"): void {
    const depth = outer < 0 ? 0 : outer + this.step;
    if (node.anchor) this.word((node.kind === "alias" ? "*" : "&") + node.anchor);
    if (node.tag) this.word(node.tag);
    if (node.kind === "scalar") this.scalar(node.text, node.style, depth || this.step, role !== "key");
    else if (node.kind === "sequence") this.sequence(node.items, role === "value" && !this.isAtStart ? outer : depth);
    else if (node.kind === "mapping") this.mapping(node.pairs, depth);
  }

  private sequence(items: YamlNode[], depth: number): void {
    if (items.length === 0) this.word("[]");
    for (const item of items) {
      this.indicator(depth, "-");
      this.node(item, depth);
    }
  }

  private mapping(pairs: [YamlNode, YamlNode][], depth: number): void {
    if (pairs.length === 0) this.word("{}");
    for (const [key, value] of pairs) {
      if (
        key.kind === "scalar" &&
        encodeUtf8(key.text).length <= LONGEST_SIMPLE_KEY &&
        !/[\n\r\x85\u2028\u2029]/.test(key.text)
      ) {
        this.indent(depth);
        this.node(key, depth, "key");
        this.write(":");
      } else {
        this.indicator(depth, "?");
        this.node(key, depth);
        this.indicator(depth, ":");
      }
      this.node(value, depth, "value");
    }
  }

  private scalar(text: string, wanted: Style, depth: number, folds: boolean): void {
    const style = styleFor(text, wanted);
    if (style === "literal") this.literal(text, depth);
    else if (style === "plain") this.flowing("", text, depth, folds);
    else if (style === "single") this.flowing("'", text.replaceAll("'", "''"), depth, folds);
    else this.flowing('"', text.replace(new RegExp(`["\\\\\\n]|${UNPRINTABLE.source}`, "gu"), escaped), depth, folds);
  }

  /** Past the width, a blank becomes a line break. Only within double quotes may another blank follow it. */
  private flowing(quote: string, text: string, depth: number, folds: boolean): void {
    const [first, ...others] = folds ? text.split(quote === '"' ? /(?<=[^ ]) (?!$)/ : /(?<=[^ ]) (?=[^ ])/) : [text];
    this.word(quote + first);
    for (const piece of others) {
      if (this.column <= WIDTH) this.write(" ");
      else {
        this.indent(depth);
        this.isAtStart = this.isPadded = false;
        if (piece[0] === " ") this.write("\\");
      }
      this.write(piece);
    }
    this.write(quote);
  }

  private literal(text: string, depth: number): void {
    const keeps = /(?:^|\n)\n$/.test(text);
    this.word(`|${/^[ \n]/.test(text) ? this.step : ""}${keeps ? "+" : text.endsWith("\n") ? "" : "-"}`);
    for (const line of text.replace(/\n$/, "").split("\n")) {
      this.newLine();
      if (line !== "") this.write(" ".repeat(depth) + line);
    }
    this.newLine();
    this.isOpenEnded = keeps;
  }
}
