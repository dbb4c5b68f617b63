import { builtins, type ValueType } from "../builtins/index.ts";
import type * as ir from "../ir/index.ts";
import { walk } from "../ir/walk.ts";

/** What holds values: a variable without a cell, or a temporary. */
export type Holder = ir.Variable | ir.Temporary;

/** `none` is the type of what has not been given a value yet. */
type Type = ValueType | "none";

function named(type: Type, names: string): [string, Type][] {
  return names.split(/\s+/).map((name) => [name, type]);
}

const RESULTS = new Map<string, Type>([
  ...[...builtins].flatMap(([name, { result, context }]): [string, Type][] =>
    result && !context ? [[name, result]] : [],
  ),
  ...named(
    "boolean",
    "atLeast atMost differentText equal greater hasKeys isTrue less match matchNext sameText unequal",
  ),
  ...named("number", "argumentCount countOver differenceOf lastOfRange productOf quotientOf sumOf temporaryCount"),
  ...named("plain", "capture lengthIn sprintfPlain stringify substitute wantarrayIn"),
]);

/** Those of operators that a class can overload, where no operand is an object. */
const PLAIN_RESULTS = new Map<string, Type>([
  ...named(
    "number",
    `abs add atan2 cos divide exp int integerAdd integerDivide integerModulo integerMultiply integerSubtract log
    modulo multiply power productMasked productModulo shiftLeft shiftRight shiftWordLeft sin sqrt subtract`,
  ),
  ...named("boolean", "not"),
  ...named(
    "plain",
    "bitwise compareNumbers compareTexts compared complement complementAnd complementWord concat interpolate repeat",
  ),
]);

/** An expression is not followed further down than this. */
const MAX_DEPTH = 48;

function union(left: Type, right: Type): Type {
  if (left === right || right === "none") return left;
  return left === "none" ? right : left === "any" || right === "any" ? "any" : "plain";
}

/** The narrowest type of each holder that covers all that it is ever given. */
export class Types {
  /** `any` stands for a value that no expression shows. */
  readonly sources = new Map<Holder, (ir.Expression | "any")[]>();
  private readonly types = new Map<Holder, Type>();

  constructor(unit: ir.Unit) {
    walk(unit, (node) => {
      if (node.kind === "Bind" && node.target.kind === "Temporary") this.give(node.target, node.value);
      else if (node.kind === "Write" && node.place.kind === "Lexical") this.give(node.place.variable, node.value);
      else if (node.kind === "Vivify" && node.place.kind === "Lexical") this.give(node.place.variable, "any");
      else if (node.kind === "Append") {
        const old: ir.Expression = {
          kind: "Read",
          place: { kind: "Lexical", variable: node.variable },
          numeric: false,
        };
        this.give(node.variable, { kind: "Operation", name: "concat", operands: [old, node.value], start: -1 });
      } else if (node.kind === "Scope")
        for (const entry of node.entries) if (entry.kind === "Own" && entry.parameter) this.give(entry.variable, "any");
    });
    for (let open = [...this.sources.keys()], changed = true; changed; ) {
      changed = false;
      for (const holder of open) changed = this.widen(holder) || changed;
      open = open.filter((holder) => this.types.get(holder) !== "any");
    }
  }

  private give(holder: Holder, source: ir.Expression | "any"): void {
    if (!("kind" in holder) && holder.storage !== "value") return;
    if (!this.sources.get(holder)?.push(source)) this.sources.set(holder, [source]);
  }

  private known(holder: Holder): Type {
    if ("kind" in holder) return this.types.get(holder) ?? (this.sources.has(holder) ? "none" : "any");
    if (holder.storage !== "value") return "any";
    return this.types.get(holder) ?? (holder.initialized && this.sources.has(holder) ? "none" : "plain");
  }

  private widen(holder: Holder): boolean {
    const before = this.known(holder);
    let type = before;
    for (const source of this.sources.get(holder) ?? [])
      if (type !== "any") type = union(type, source === "any" ? source : this.infer(source, 0));
    this.types.set(holder, type);
    return type !== before;
  }

  ofVariable(variable: ir.Variable): ValueType {
    const type = this.known(variable);
    return type === "none" ? "plain" : type;
  }

  of(node: ir.Element): ValueType {
    const type = this.infer(node, 0);
    return type === "none" ? "plain" : type;
  }

  private infer(node: ir.Element, depth: number): Type {
    if (depth > MAX_DEPTH) return "any";
    const of = (part: ir.Element): Type => this.infer(part, depth + 1);
    switch (node.kind) {
      case "Literal":
        if (typeof node.value === "number" || typeof node.value === "bigint") return "number";
        return typeof node.value === "boolean" ? "boolean" : "plain";
      case "Temporary":
        return this.known(node);
      case "Read":
        return node.place.kind === "Lexical" ? this.known(node.place.variable) : "any";
      case "Stored":
        return this.known(node.variable);
      case "Write":
        return node.place.kind === "Lexical" && node.place.variable.storage === "item" ? "any" : of(node.value);
      case "Bind":
        return of(node.value);
      case "Sequence":
        return of(node.steps[node.steps.length - 1]);
      case "Conditional":
        return union(of(node.consequent), of(node.alternate));
      case "Logical": {
        const left = of(node.left);
        return node.operator === "??" && left !== "plain" ? left : union(left, of(node.right));
      }
      case "Unary":
        return node.operator === "!" ? "boolean" : "number";
      case "Binary":
        return /^(?:[<>]=?|[=!]==|instanceof)$/.test(node.operator) ? "boolean" : "number";
      case "Member":
        return node.name === "length" ? "number" : "any";
      case "Method":
        return node.name === "size" ? "number" : node.name === "has" || node.name === "hasField" ? "boolean" : "any";
      case "Current": {
        const { source } = node.loop;
        if (source.kind !== "range") return source.kind === "count" ? "number" : "any";
        const ends = [of(source.first), of(source.last)];
        return ends.includes("number") ? "number" : ends.includes("none") ? "none" : "plain";
      }
      case "Operation":
        return this.ofOperation(node, of);
      default:
        return "any";
    }
  }

  private ofOperation({ name, operands }: ir.Operation, of: (part: ir.Element) => Type): Type {
    const result = RESULTS.get(name);
    if (result) return result;
    if (name === "keep" || name === "temporary" || name === "returned") return of(operands[0]);
    if (name === "noteUndefined" || name === "noteElement") return "plain";
    const isBits = name === "bitAnd" || name === "bitOr" || name === "bitXor";
    const keepsNumber = isBits || name === "increment" || name === "decrement" || name === "negate";
    if (!keepsNumber && !PLAIN_RESULTS.has(name)) return "any";
    const given: Type[] = [];
    // A long chain nests to the left.
    for (let index = operands.length - 1; index >= 0; index--)
      if (given[given.push(of(operands[index])) - 1] === "any") return "any";
    if (!keepsNumber) return PLAIN_RESULTS.get(name) as Type;
    // A bit operator works on strings unless an operand is a number.
    return given.includes("number") ? "number" : given.includes("none") ? "none" : "plain";
  }
}

const found = new WeakMap<ir.Unit, Types>();

/** They are inferred once variables have been unboxed, and later passes keep them true. */
export function typesOf(unit: ir.Unit): Types {
  if (!found.has(unit)) found.set(unit, new Types(unit));
  return found.get(unit) as Types;
}
