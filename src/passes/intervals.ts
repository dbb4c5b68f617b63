import { BIG } from "../../runtime/values/numerals.ts";
import type * as ir from "../ir/index.ts";
import { type Holder, type Types, typesOf } from "./types.ts";

/** The bounds of an integer that is too small to be a bigint, on which JavaScript's operators agree with Perl's. */
export type Interval = readonly [least: number, most: number];

const SIZE: Interval = [0, 2 ** 32];
const WORD: Interval = [0, 2 ** 32 - 1];
/** A loop that counts by ones from a small start would take days to get this far. */
const FARTHEST_COUNT = 2 ** 48;
const MAX_DEPTH = 200;

export const OPERATORS: Partial<Record<ir.RuntimeName, "+" | "-" | "*" | "%" | "&" | "|" | "^" | "<<" | ">>">> = {
  add: "+",
  subtract: "-",
  multiply: "*",
  modulo: "%",
  bitAnd: "&",
  bitOr: "|",
  bitXor: "^",
  shiftLeft: "<<",
  shiftRight: ">>",
};

export function isWord(interval: Interval | undefined): boolean {
  return interval !== undefined && interval[0] >= 0 && interval[1] <= WORD[1];
}

function spanning(...ends: number[]): Interval | undefined {
  return ends.every((end) => Math.abs(end) < BIG) ? [Math.min(...ends), Math.max(...ends)] : undefined;
}

function combined(operator: string, left: Interval, right: Interval): Interval | undefined {
  if (operator === "+") return spanning(left[0] + right[0], left[1] + right[1]);
  if (operator === "-") return spanning(left[0] - right[1], left[1] - right[0]);
  if (operator === "*") return spanning(...left.flatMap((factor) => [factor * right[0], factor * right[1]]));
  if (left[0] < 0 || right[0] < 0) return undefined;
  if (operator === "%") return right[0] > 0 ? [0, right[1] - 1] : undefined;
  if (operator === ">>") return [0, Math.floor(left[1] / 2 ** right[0])];
  if (operator === "<<") return right[1] < 32 ? spanning(0, left[1] * 2 ** right[1]) : undefined;
  return spanning(0, 2 ** Math.max(left[1], right[1]).toString(2).length - 1);
}

export class Intervals {
  private readonly known = new Map<ir.Element, Interval | undefined>();
  /** The holders that are given more than one value, and only ever hold 32 bits. */
  private readonly words: Set<Holder>;
  private depth = 0;

  /** Supposes that all are words, and drops each that is then given anything else. */
  constructor(private readonly types: Types) {
    const changing = [...types.sources].filter(([holder, sources]) => sources.length > 1 && this.isNumber(holder));
    this.words = new Set(changing.map(([holder]) => holder));
    for (let size = -1; size !== this.words.size; this.known.clear()) {
      size = this.words.size;
      for (const [holder, sources] of changing)
        if (this.words.has(holder) && !sources.every((source) => source !== "any" && isWord(this.of(source))))
          this.words.delete(holder);
    }
  }

  private isNumber(holder: Holder): boolean {
    return ("kind" in holder ? this.types.of(holder) : this.types.ofVariable(holder)) === "number";
  }

  of(node: ir.Element): Interval | undefined {
    if (!this.known.has(node) && this.depth < MAX_DEPTH) {
      this.depth++;
      this.known.set(node, undefined).set(node, this.compute(node));
      this.depth--;
    }
    return this.known.get(node);
  }

  /** Has a node stand for one that it replaces. */
  replacing(old: ir.Expression, node: ir.Expression): ir.Expression {
    this.known.set(node, this.of(old));
    return node;
  }

  /** Whether a loop that counts up from this value can never reach a bigint. */
  isSmallStart(node: ir.Expression): boolean {
    return (this.of(node)?.[1] ?? BIG) + FARTHEST_COUNT < BIG;
  }

  private ofHolder(holder: Holder): Interval | undefined {
    if (this.words.has(holder)) return WORD;
    const [source, second] = this.types.sources.get(holder) ?? [];
    return typeof source === "object" && !second && this.isNumber(holder) ? this.of(source) : undefined;
  }

  private masked(mask: ir.Element, other: ir.Element): Interval | undefined {
    const bits = this.of(mask);
    return bits && bits[0] >= 0 && this.types.of(other) !== "any" ? [0, bits[1]] : undefined;
  }

  private ofOperation({ name, operands: [left, right] }: ir.Operation): Interval | undefined {
    if (name === "keep" || name === "temporary") return this.of(left);
    if (name === "index" || name === "rindex") return [-1, SIZE[1]];
    if (name === "argumentCount" || name === "countOver") return SIZE;
    const operator = OPERATORS[name];
    if (operator === "&") return this.masked(right, left) ?? this.masked(left, right);
    const second = operator && this.of(right);
    const first = second && this.of(left);
    return operator && first && second && combined(operator, first, second);
  }

  private compute(node: ir.Element): Interval | undefined {
    switch (node.kind) {
      case "Literal":
        return Number.isInteger(node.value) && !Object.is(node.value, -0) ? spanning(node.value as number) : undefined;
      case "Temporary":
        return this.ofHolder(node);
      case "Read":
        return node.place.kind === "Lexical" ? this.ofHolder(node.place.variable) : undefined;
      case "Bind":
        return this.of(node.value);
      case "Sequence":
        return this.of(node.steps[node.steps.length - 1]);
      case "Logical":
        return node.operator === "??" ? this.of(node.left) : undefined;
      case "Conditional": {
        const [first, second] = [this.of(node.consequent), this.of(node.alternate)];
        return first && second && spanning(...first, ...second);
      }
      case "Method":
        return node.name === "size" ? SIZE : undefined;
      case "Binary": {
        // `$#array`
        const [left, right] = node.operator === "-" ? [this.of(node.left), this.of(node.right)] : [];
        return left && right && combined("-", left, right);
      }
      case "Current": {
        const { source } = node.loop;
        const first = source.kind === "range" ? this.of(source.first) : undefined;
        return source.kind === "range" && first
          ? spanning(first[0], this.of(source.last)?.[1] ?? first[1] + FARTHEST_COUNT)
          : undefined;
      }
      case "Operation":
        return this.ofOperation(node);
      default:
        return undefined;
    }
  }
}

const found = new WeakMap<ir.Unit, Intervals>();

export function intervalsOf(unit: ir.Unit): Intervals {
  if (!found.has(unit)) found.set(unit, new Intervals(typesOf(unit)));
  return found.get(unit) as Intervals;
}
