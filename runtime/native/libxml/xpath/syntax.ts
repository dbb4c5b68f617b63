export class XPathError {
  constructor(
    readonly message: string,
    readonly position?: number,
  ) {}
}

export interface Step {
  axis: string;
  /** A name, perhaps with a prefix or a `*`; or with `kind`, the target of a processing instruction. */
  name?: string;
  kind?: string;
  predicates: Expression[];
}

export type Expression =
  | { kind: "constant"; value: string | number }
  | { kind: "variable"; name: string }
  | { kind: "call"; name: string; operands: Expression[] }
  | { kind: "operation"; operator: string; left: Expression; right: Expression }
  | { kind: "negation"; operand: Expression }
  | { kind: "filter"; base: Expression; predicates: Expression[] }
  | { kind: "path"; base: Expression | "root" | "context"; steps: Step[] };

const NAME = "[A-Za-z_\\xc0-\\uffff][\\w.\\xb7\\xc0-\\uffff-]*";
const TOKEN = new RegExp(
  `"[^"]*"|'[^']*'|(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?|\\$?${NAME}(?::(?:${NAME}|\\*))?|[!<>]=|//|::|\\.\\.|\\S`,
  "g",
);
const IS_NAME = new RegExp(`^${NAME}`);
const NODE_KINDS = ["node", "text", "comment", "processing-instruction"];
/** Loosest first. */
const OPERATORS = [["or"], ["and"], ["=", "!="], ["<", "<=", ">", ">="], ["+", "-"], ["*", "div", "mod"]];
const ANY_DEPTH: Step = { axis: "descendant-or-self", kind: "node", predicates: [] };

/** XPath 1.0 */
class Parser {
  private readonly tokens: RegExpExecArray[];
  private index = 0;

  constructor(private readonly source: string) {
    this.tokens = [...source.matchAll(TOKEN)];
  }

  private peek(ahead = 0): string {
    return this.tokens[this.index + ahead]?.[0] ?? "";
  }

  private take(): string {
    return this.tokens[this.index++]?.[0] ?? "";
  }

  private accept(token: string): boolean {
    return this.peek() === token && this.take() === token;
  }

  private refuse(): never {
    throw new XPathError("Invalid expression", this.tokens[this.index]?.index ?? this.source.length);
  }

  private expect(token: string): void {
    if (!this.accept(token)) this.refuse();
  }

  whole(): Expression {
    const expression = this.expression();
    this.expect("");
    return expression;
  }

  private chain(operators: string[], operand: () => Expression): Expression {
    let left = operand();
    while (operators.includes(this.peek())) left = { kind: "operation", operator: this.take(), left, right: operand() };
    return left;
  }

  private expression(level = 0): Expression {
    if (level < OPERATORS.length) return this.chain(OPERATORS[level], () => this.expression(level + 1));
    return this.accept("-")
      ? { kind: "negation", operand: this.expression(level) }
      : this.chain(["|"], () => this.path());
  }

  private predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.accept("[")) {
      predicates.push(this.expression());
      this.expect("]");
    }
    return predicates;
  }

  private primary(): Expression | undefined {
    const token = this.peek();
    if (/^["']./s.test(token)) return { kind: "constant", value: this.take().slice(1, -1) };
    if (/^\.?\d/.test(token)) return { kind: "constant", value: +this.take() };
    if (/^\$./.test(token)) return { kind: "variable", name: this.take().slice(1) };
    if (this.accept("(")) {
      const inner = this.expression();
      this.expect(")");
      return inner;
    }
    if (!IS_NAME.test(token) || this.peek(1) !== "(" || NODE_KINDS.includes(token)) return undefined;
    const operands: Expression[] = [];
    for (this.index += 2; !this.accept(")"); operands.push(this.expression()))
      if (operands.length > 0) this.expect(",");
    return { kind: "call", name: token, operands };
  }

  private path(): Expression {
    const primary = this.primary();
    const predicates = primary ? this.predicates() : [];
    const filter: Expression | undefined =
      primary && predicates.length > 0 ? { kind: "filter", base: primary, predicates } : primary;
    const isSlash = (): boolean => this.peek()[0] === "/";
    if (filter && !isSlash()) return filter;
    const base = filter ?? (isSlash() ? "root" : "context");
    const steps = base === "context" ? [this.step()] : [];
    const isBareRoot =
      base === "root" && this.peek() === "/" && !IS_NAME.test(this.peek(1)) && !/^[*@.]/.test(this.peek(1));
    if (isBareRoot) this.take();
    else
      while (isSlash()) {
        const [isDeep, step] = [this.take() === "//", this.step()];
        const isOneWalk = isDeep && step.axis === "child" && step.predicates.length === 0;
        steps.push(...(isOneWalk ? [{ ...step, axis: "descendant" }] : isDeep ? [ANY_DEPTH, step] : [step]));
      }
    return { kind: "path", base, steps };
  }

  private step(): Step {
    if (this.accept(".")) return { axis: "self", kind: "node", predicates: [] };
    if (this.accept("..")) return { axis: "parent", kind: "node", predicates: [] };
    const axis = this.accept("@") ? "attribute" : this.peek(1) === "::" ? this.take() : "child";
    this.accept("::");
    if (this.peek() !== "*" && !IS_NAME.test(this.peek())) this.refuse();
    const name = this.take();
    if (!NODE_KINDS.includes(name) || !this.accept("(")) return { axis, name, predicates: this.predicates() };
    const target = /^["']/.test(this.peek()) ? this.take().slice(1, -1) : undefined;
    this.expect(")");
    return { axis, kind: name, name: target, predicates: this.predicates() };
  }
}

const MOST_CACHED = 500;
const cache = new Map<string, Expression>();

export function parseXPath(source: string): Expression {
  const expression = cache.get(source) ?? new Parser(source).whole();
  if (cache.size >= MOST_CACHED) cache.clear();
  cache.set(source, expression);
  return expression;
}
