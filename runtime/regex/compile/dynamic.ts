import type { Code } from "../../values/code.ts";
import { retain } from "../../values/lifetime.ts";
import { HINT_BYTES, hasHint } from "../../values/site.ts";
import { charactersOf } from "../../values/text.ts";
import type { Text, Value } from "../../values/value.ts";
import { type CodeBlock, type Engine, type Evaluator, type Outline, Pattern, Regex } from "../regex.ts";
import { splitAt, splitWords } from "../split.ts";
import { subjectOf } from "../subject.ts";
import { compileRegex, recompileRegex } from "./compile.ts";
import { joinPieces, type Part, PatternCode, type Piece, piecesOf, resolve, standFor } from "./interpolation.ts";
import { checkedEngine } from "./remembered.ts";

/** How many plain patterns one operator remembers, for a loop over a list of them. */
const MAX_REMEMBERED = 500;

export function patternCode(text: Text, code: Code): PatternCode {
  return new PatternCode(text, code);
}

/** A pattern with nothing interpolated, that the compiler has checked but could not translate. */
export function literalPattern(source: Text, flags: string): Pattern {
  return new Pattern(recompileRegex(source, flags), flags);
}

/** The same with what the compiler found out, so that it is parsed again only if it is used. */
export function checkedPattern(source: Text, flags: string, modifiers: string, outline: Outline = {}): Pattern {
  const engineFor = (flagged: boolean): Engine => checkedEngine(source, flags, flagged);
  return new Pattern(new Regex(source, modifiers, outline, engineFor), flags);
}

function areSame(parts: readonly unknown[], others: readonly unknown[]): boolean {
  if (parts.length !== others.length) return false;
  for (let index = 0; index < parts.length; index++) if (parts[index] !== others[index]) return false;
  return true;
}

/** Under `use re "eval"`, code in a pattern sees the variables of each run anew. */
function isReusable({ regex }: Pattern, evaluate: Evaluator | undefined): boolean {
  return evaluate === undefined || regex.blocks.size === 0;
}

/** The pattern of an operator that interpolates. It is compiled again only when its parts change. */
export class DynamicPattern {
  private readonly once: boolean;
  private last: Pattern | undefined = undefined;
  private lastPieces: Piece[] = [];
  private readonly remembered = new Map<string, Pattern>();

  constructor(private readonly flags: string) {
    this.once = flags.includes("o");
  }

  /** With `/o`, the pattern once it is compiled, after which its parts are not evaluated again. */
  get settled(): Pattern | undefined {
    return this.once ? this.last : undefined;
  }

  /** `evaluate` is given under `use re "eval"`. */
  compile(parts: Part[], evaluate?: Evaluator): Pattern {
    const { last } = this;
    if (last !== undefined && (this.once || (isReusable(last, evaluate) && standFor(parts, this.lastPieces))))
      return last;
    return this.change(parts, evaluate);
  }

  private change(parts: Part[], evaluate?: Evaluator): Pattern {
    const { last } = this;
    const pieces = piecesOf(parts);
    if (last !== undefined && isReusable(last, evaluate) && areSame(pieces, this.lastPieces)) return last;
    const [first] = pieces;
    this.last = pieces.length === 1 && first instanceof Regex ? this.adopt(first) : this.join(pieces, evaluate);
    this.lastPieces = pieces;
    if (this.once) for (const { code } of this.last.regex.blocks.values()) retain(code);
    return this.last;
  }

  private adopt(regex: Regex): Pattern {
    const outline = this.flags.includes("p") ? { ...regex.outline, preserves: true } : undefined;
    return new Pattern(outline ? regex.with({ outline }) : regex, this.flags, false);
  }

  private join(pieces: Piece[], evaluate?: Evaluator): Pattern {
    const blocks = new Map<number, CodeBlock>();
    const joined = joinPieces(pieces, blocks);
    const source = hasHint(HINT_BYTES) ? subjectOf(joined, "regexp compilation") : joined;
    const plain = typeof source === "string" && blocks.size === 0;
    let pattern = plain ? this.remembered.get(source) : undefined;
    if (pattern === undefined) {
      const isFull = this.remembered.size >= MAX_REMEMBERED;
      pattern = new Pattern(compileRegex(source, this.flags, blocks, evaluate, isFull), this.flags);
      if (plain && !isFull && pattern.regex.blocks.size === 0) this.remembered.set(source, pattern);
    }
    return pattern;
  }

  /** `split` at a computed separator, of which a single space means `splitWords`. */
  split(separator: Value, subject: Value, limit: Value = 0): Value[] {
    const piece = resolve(separator);
    if (piece instanceof Regex) return splitAt(new Pattern(piece, ""), subject, limit);
    return charactersOf(piece) === " " ? splitWords(subject, limit) : splitAt(this.compile([piece]), subject, limit);
  }
}

export function dynamicPattern(flags: string): DynamicPattern {
  return new DynamicPattern(flags);
}

/** An interpolated array's elements, with `$"` between them. */
export function interleaved(separator: Value, values: Value[]): Value[] {
  return values.flatMap((value, index) => (index === 0 ? [value] : [separator, value]));
}
