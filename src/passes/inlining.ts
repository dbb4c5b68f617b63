import * as ir from "../ir/index.ts";
import type { Names } from "../ir/names.ts";
import { contains, type Rewriter, rewriteChildren } from "../ir/walk.ts";

// A `do`, `eval`, `map` or `grep` block within an expression is a function. Here it becomes statements before that expression,
// so that it needs no closure, and the variables that it uses can stay in registers. So does a jump, which then need not be thrown.

/** The step of a `Walk`, by what makes it. */
const STEPS: Partial<Record<ir.RuntimeName, string>> = { overListedRange: "nextInRange", overItems: "nextItem" };

type Caller = "invoke" | "swept" | "mapOver" | "grepOver" | "countOver";

/** What calls a block that could be inlined, and that block. */
function blockCalledBy(node: ir.Expression): [Caller, ir.Block] | undefined {
  if (node.kind === "Invoke")
    return node.block.kind === "Block" && node.operands.length === 0 ? ["invoke", node.block] : undefined;
  if (node.kind !== "Operation") return undefined;
  const { name, operands } = node;
  if (name !== "swept" && name !== "mapOver" && name !== "grepOver" && name !== "countOver") return undefined;
  const block = operands[name === "swept" ? 0 : 1];
  return block.kind === "Block" ? [name, block] : undefined;
}

/** Whether running other code first could not change its value. */
function isSettled(node: ir.Expression): boolean {
  if (node.kind === "Lexical") return !node.variable.rebound;
  return node.kind === "Literal" || node.kind === "Export" || node.kind === "Name" || node.kind === "Temporary";
}

/** A copy whose children can be replaced. Passes may have put one node in two places. */
function copyOf(node: ir.Expression): ir.Expression {
  const elements = (given: ir.Element[]): ir.Element[] =>
    given.map((each) => (each.kind === "Spread" ? ir.spread(each.list) : each));
  if (node.kind === "Operation" || node.kind === "Method") return { ...node, operands: elements(node.operands) };
  if (node.kind === "List") return ir.array(elements(node.items));
  return "place" in node ? { ...node, place: { ...node.place } } : { ...node };
}

/** The nodes that work all their children out once, in order, before they do anything else. */
const STRICT = new Set<ir.Expression["kind"]>([
  "Operation",
  "Method",
  "List",
  "Read",
  "Write",
  "Vivify",
  "Bind",
  "Member",
  "Index",
  "Unary",
  "Binary",
]);

/** The same statements, with what `leave` gives for each `return`. */
function withoutReturns(
  nodes: ir.Statement[],
  isLast: boolean,
  leave: (value: ir.Expression | undefined, isLast: boolean) => ir.Statement[],
): ir.Statement[] {
  return nodes.flatMap((node, index): ir.Statement[] => {
    const ends = isLast && index === nodes.length - 1;
    const inner = (body: ir.Statement[], last = ends): ir.Statement[] => withoutReturns(body, last, leave);
    switch (node.kind) {
      case "Return":
        return leave(node.value, ends);
      case "If":
        return [{ ...node, consequent: inner(node.consequent), alternate: inner(node.alternate) }];
      case "Scope":
      case "Labelled":
        return [{ ...node, body: inner(node.body) }];
      case "Loop":
      case "Foreach":
        return [{ ...node, body: inner(node.body, false) }];
      case "Try":
        return [{ ...node, body: inner(node.body), handler: node.handler && inner(node.handler) }];
      case "Switch":
        return [{ ...node, cases: node.cases.map(({ label, body }) => ({ label, body: inner(body, false) })) }];
      default:
        return [node];
    }
  });
}

class Inliner implements Rewriter {
  /** The expressions that have a block or a jump which can be moved out of them. */
  private readonly holders = new Set<ir.Expression>();
  /** Grows with each of them. */
  private found = 0;

  constructor(private readonly names: Names) {}

  expression(node: ir.Expression): ir.Expression {
    const { found } = this;
    rewriteChildren(node, this);
    const { kind } = node;
    const isOpen = STRICT.has(kind) || kind === "Sequence" || kind === "Logical" || kind === "Conditional";
    const holds = kind === "Call" ? this.holders.has(node.callee) : isOpen && this.found > found;
    if (holds || kind === "Escape" || blockCalledBy(node)) {
      this.holders.add(node);
      this.found++;
    } else this.found = found;
    return node;
  }

  statements(nodes: ir.Statement[]): ir.Statement[] {
    const out: ir.Statement[] = [];
    for (const node of nodes) {
      const { found } = this;
      rewriteChildren(node, this);
      if (this.found === found) out.push(node);
      else this.statement(node, out);
      this.found = found;
    }
    return out;
  }

  private statement(node: ir.Statement, out: ir.Statement[]): void {
    if (node.kind === "Evaluate") return this.effect(node.expression, out);
    if (node.kind === "Return" && node.value) node.value = this.value(node.value, out);
    else if (node.kind === "If") node.test = this.value(node.test, out);
    else if (node.kind === "Foreach" && node.source.kind === "items")
      node.source.items = this.value(node.source.items, out);
    out.push(node);
  }

  private variable(name: string, out: ir.Statement[], value?: ir.Expression): ir.Temporary {
    const made: ir.Temporary = { kind: "Temporary", name: this.names.takeUnused(name) };
    out.push(ir.declare("let", made.name, value));
    return made;
  }

  private effect(node: ir.Expression, out: ir.Statement[]): void {
    const apart = (branch: ir.Expression): ir.Statement[] => {
      const statements: ir.Statement[] = [];
      this.effect(branch, statements);
      return statements;
    };
    if (!this.holders.has(node)) out.push(...ir.effects(node));
    else if (node.kind === "Sequence") for (const step of node.steps) this.effect(step, out);
    else if (node.kind === "Conditional")
      out.push(ir.when(this.value(node.test, out), apart(node.consequent), apart(node.alternate)));
    else out.push(...ir.effects(this.value(node, out)));
  }

  /** Gives what is left of an expression once `out` has run. */
  private value(node: ir.Expression, out: ir.Statement[]): ir.Expression {
    if (!this.holders.has(node)) return node;
    const called = blockCalledBy(node);
    if (called) return this.inline(...called, node.kind === "Operation" ? (node.operands as ir.Expression[]) : [], out);
    if (node.kind === "Conditional" || node.kind === "Logical") return this.choice(node, out);
    if (node.kind === "Call") return { ...node, callee: this.value(node.callee, out) };
    if (node.kind === "Escape") {
      out.push(...node.statements);
      return ir.undefinedValue();
    }
    if (node.kind !== "Sequence") return this.operation(node, out);
    for (const step of node.steps.slice(0, -1)) this.effect(step, out);
    return this.value(node.steps[node.steps.length - 1], out);
  }

  /** What is worked out before the last block must be kept until after it. */
  private operation(node: ir.Expression, out: ir.Statement[]): ir.Expression {
    const copy = copyOf(node);
    const each = (expression: Rewriter["expression"]): void =>
      rewriteChildren(copy, { expression, statements: (nodes) => nodes });
    let ahead = 0;
    each((child) => {
      if (this.holders.has(child)) ahead++;
      return child;
    });
    each((child) => {
      if (this.holders.has(child)) ahead--;
      const left = this.value(child, out);
      return ahead === 0 || isSettled(left) ? left : this.variable("operand", out, left);
    });
    return copy;
  }

  private choice(node: ir.Conditional | ir.Logical, out: ir.Statement[]): ir.Expression {
    const into = (result: ir.Temporary, branch: ir.Expression): ir.Statement[] => {
      const statements: ir.Statement[] = [];
      const value = this.value(branch, statements);
      const last = statements.at(-1)?.kind;
      if (last !== "Return" && last !== "Jump") statements.push(ir.statement(ir.assign(result, value)));
      return statements;
    };
    if (node.kind === "Conditional") {
      const { consequent, alternate } = node;
      const test = this.value(node.test, out);
      if (!this.holders.has(consequent) && !this.holders.has(alternate))
        return ir.conditional(test, consequent, alternate);
      const result = this.variable("chosen", out);
      out.push(ir.when(test, into(result, consequent), into(result, alternate)));
      return result;
    }
    const { operator, right } = node;
    const left = this.value(node.left, out);
    if (!this.holders.has(right)) return ir.logical(left, operator, right);
    const result = this.variable("chosen", out, left);
    const goesOn = { "&&": result, "||": ir.not(result), "??": ir.binary(result, "===", ir.undefinedValue()) };
    out.push(ir.when(goesOn[operator], into(result, right)));
    return result;
  }

  /** Runs a block, and gives its result. */
  private body({ body }: ir.Block, out: ir.Statement[]): ir.Expression {
    if (body.length === 1 && body[0].kind === "Return") return body[0].value ?? ir.undefinedValue();
    const result = this.variable("result", out);
    let label: string | undefined;
    const statements = withoutReturns(body, true, (value, isLast) => [
      ...(value ? [ir.statement(ir.assign(result, value))] : []),
      ...(isLast ? [] : [ir.jump("break", (label ??= this.names.takeUnused("done")))]),
    ]);
    out.push(ir.labelled(label, statements));
    return result;
  }

  private nesting(): ir.ScopeEntry {
    return ir.nesting(this.names.takeUnused("outer"));
  }

  private inline(caller: Caller, block: ir.Block, operands: ir.Expression[], out: ir.Statement[]): ir.Expression {
    if (caller === "invoke") return this.body(block, out);
    if (caller === "swept") {
      const inner: ir.Statement[] = [];
      const result = this.variable("value", out);
      inner.push(ir.statement(ir.assign(result, ir.op("sweep", this.body(block, inner)))));
      out.push(ir.scope([this.nesting()], inner));
      return result;
    }
    return this.transform(caller, block, operands, out);
  }

  private transform(caller: Caller, block: ir.Block, operands: ir.Expression[], out: ir.Statement[]): ir.Expression {
    const [source, , givesAliases] = operands;
    const walk = this.variable("items", out, this.value(source, out));
    const inner: ir.Statement[] = [];
    const result = this.body(block, inner);
    let results: ir.Expression;
    if (caller === "mapOver") {
      const mapped = this.variable("mapped", out, ir.construct(ir.runtime("Mapped"), walk, ...operands.slice(2)));
      inner.push(ir.statement(ir.method(mapped, "add", result)));
      results = ir.method(mapped, "list");
    } else {
      const found = this.variable("found", out, caller === "countOver" ? ir.literal(0) : ir.array([]));
      const count = ir.assign(found, ir.binary(found, "+", ir.literal(1)));
      const taking = caller === "countOver" ? count : ir.op("pick", found, walk, givesAliases);
      inner.push(ir.when(ir.op("passes", result), [ir.statement(taking)]));
      results = found;
    }
    const loop = ir.loop(inner, ir.method(walk, (source.kind === "Operation" && STEPS[source.name]) || "next"));
    const body = contains(block, ({ kind }) => kind === "Line") ? ir.scope([this.nesting()], [loop]) : loop;
    out.push(ir.attempt([body], undefined, [ir.statement(ir.method(walk, "end"))]));
    return results;
  }
}

export function inlineBlocks(unit: ir.Unit): void {
  unit.body = new Inliner(unit.names).statements(unit.body);
}
