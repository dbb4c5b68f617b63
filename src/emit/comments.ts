import { decodeUtf8 } from "../../runtime/encodings/utf8.ts";

/** The Perl that a module is made from, for one that people will read. */
export interface Listing {
  text: string;
  /** Where its comments and its documentation end, by where they start. */
  prose: ReadonlyMap<number, number>;
  /** What its POD says of a sub, as lines of Markdown. */
  documentationOf(sub: string): string[];
}

/** What would end a line or a script element, or give orders to a bundler or a debugger. */
const UNSAFE = /[\0-\x08\n-\x1f\x7f-\x9f\u2028\u2029]|<(?=[/!])|\*(?=\/)|[@#](?=__|\s*source(?:Mapping)?URL)/g;

function harmless(line: string): string {
  return line.trimEnd().replace(UNSAFE, (found) => (/[ -~]/.test(found) ? `${found}\\` : " "));
}

/** Hands each of a file's comments out once, to the code that it stands before. */
export class Comments {
  private readonly starts: number[];
  private readonly taken = new Set<number>();

  constructor(private readonly listing: Listing) {
    const { text, prose } = listing;
    const isRemark = (start: number): boolean => text[start] === "#" && !(start === 0 && text[1] === "!");
    this.starts = [...prose.keys()].filter(isRemark).sort((left, right) => left - right);
  }

  /** How many start before an offset. */
  private countBefore(offset: number): number {
    let [low, high] = [0, this.starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.starts[middle] < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Those that are left between two offsets, as lines of JavaScript. */
  between(from: number, to: number): string[] {
    const { text, prose } = this.listing;
    const left = this.starts
      .slice(this.countBefore(from), this.countBefore(to))
      .filter((start) => !this.taken.has(start));
    return left.map((start) => {
      this.taken.add(start);
      const bytes = text.slice(start + 1, prose.get(start));
      return `// ${harmless(decodeUtf8(bytes) ?? bytes).replace(/^ /, "")}`.trimEnd();
    });
  }

  /** The end of the line, where a comment is still about the statement that starts at an offset. */
  endOfLine(offset: number): number {
    const end = this.listing.text.indexOf("\n", offset);
    return end < 0 ? this.listing.text.length : end;
  }

  /** Those with nothing but white space between them and an offset, on lines of their own. */
  above(offset: number): string[] {
    const { text, prose } = this.listing;
    let from = offset;
    for (let index = this.countBefore(offset) - 1; index >= 0; index--) {
      const start = this.starts[index];
      const before = text.slice(text.lastIndexOf("\n", start) + 1, start);
      if (/\S/.test(before + text.slice(prose.get(start), from))) break;
      from = start;
    }
    return this.between(from, offset);
  }

  /** The POD of a sub, as JSDoc. */
  documentationOf(sub: string): string[] {
    const lines = this.listing.documentationOf(sub).map(harmless);
    if (lines.length < 2) return lines.map((line) => `/** ${line} */`);
    return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
  }
}
