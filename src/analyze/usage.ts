import { isAggregate, isListTarget, mayUsePosition, unwrap } from "../ast/forms.ts";
import type { Block, Call, Expression, MethodCall, Statement, Subroutine, Variable } from "../ast/index.ts";
import type { ValueType } from "../builtins/index.ts";
import { isArguments } from "./arguments.ts";
import { conditionallyDeclared, onlyReads, skipsValues } from "./arity.ts";
import { noteTouch } from "./buffers.ts";
import { visitBuiltin } from "./builtin-usage.ts";
import type { Use } from "./facts.ts";
import { labelsInForeach, labelsWithin } from "./labels.ts";
import { Ledger } from "./ledger.ts";
import { lvaluesIn, pairsIn } from "./lists.ts";
import { visitLoop } from "./loop-usage.ts";
import { assignsToPair, parametersOf } from "./topics.ts";
import { contains, forEachChild, type Node } from "./walk.ts";

/** One pass over the tree, which finds how each lexical variable is used. */
export class UsageAnalysis extends Ledger {
  private readonly blocks: Block[] = [];
  statementExpression: Expression | undefined;
  private passingTo: Call | MethodCall | undefined;

  subroutine(sub: Subroutine, early: boolean): void {
    this.enclosures.push({ sub, early, loops: [] });
    this.facts.lvalueSubs ||= sub.attributes.includes("lvalue");
    for (const { variable, fallback } of sub.signature ?? []) {
      if (fallback) this.visit(fallback);
      if (variable?.binding) this.declare(variable.binding).sources.push("any");
    }
    const parameters = this.facts.conventions?.positional.get(sub);
    for (const binding of parameters?.bindings ?? []) if (binding) this.declare(binding).sources.push("any");
    if (sub.body)
      this.visit(parameters ? { ...sub.body, statements: sub.body.statements.slice(parameters.prologue) } : sub.body);
    this.enclosures.pop();
  }

  private lendElements(container: Expression): void {
    if (container.kind === "Variable" && container.binding) this.variable(container.binding).lendsElements = true;
  }

  noteArgumentUse(node: Expression, use: Use): void {
    const { sub } = this.enclosure;
    if (!sub) return;
    const uses = this.facts.argumentUses.get(sub) ?? [];
    uses.push({ node, use, call: this.passingTo });
    this.facts.argumentUses.set(sub, uses);
  }

  private call(node: Call | MethodCall): void {
    const { facts, passingTo } = this;
    const items = [...(node.kind === "MethodCall" ? [node.invocant] : []), ...(node.arguments ?? [])];
    this.stores++;
    this.all([node.kind === "Call" ? node.callee : typeof node.method === "string" ? undefined : node.method]);
    this.passingTo = node;
    if (!facts.conventions?.passesValues(node)) this.all(items, "pass");
    else {
      // The arguments are lvalues all the same, so `@$missing` among them comes to exist.
      for (const item of lvaluesIn(items)) if (item.kind !== "Element") facts.vivified.add(item);
      this.all(items);
      for (const item of lvaluesIn(items)) if (item.kind === "Dereference") this.vivify(item.reference);
    }
    this.passingTo = passingTo;
  }

  private vivify(reference: Expression): void {
    const node = unwrap(reference);
    if (node.kind === "Variable") this.use(node, "peek", "any");
  }

  all(nodes: (Node | undefined)[], use: Use = "read"): void {
    for (const node of nodes) if (node) this.visit(node, use);
  }

  private children(node: Node): void {
    forEachChild(node, (child) => this.visit(child));
  }

  /** `source` is what a `write` stores. */
  visit(node: Node, use: Use = "read", source: Expression | ValueType = "any"): void {
    const inner = use === "read" || use === "peek" ? "read" : use === "pass" ? "pass" : "alias";
    switch (node.kind) {
      case "Variable":
        if (isArguments(node)) this.noteArgumentUse(node, use);
        return this.use(node, use, source);
      case "Dereference":
        if (use === "write" || use === "alias") this.stores++;
        if (use === "write" || use === "alias" || use === "vivify") this.facts.changed.add(node);
        return this.visit(
          node.reference,
          use === "read" ? "read" : use === "peek" || use === "pass" ? "peek" : "vivify",
        );
      case "Element":
      case "Slice":
      case "LastIndex":
        if (inner === "alias") this.stores++;
        if (node.kind !== "LastIndex" && (use === "pass" || use === "alias")) this.lendElements(node.container);
        if (node.kind !== "LastIndex" && isArguments(node.container)) {
          this.noteArgumentUse(node, use);
          this.use(node.container as Variable, inner === "alias" ? "vivify" : "peek", "any");
        } else
          this.visit(node.kind === "LastIndex" ? node.array : node.container, inner === "alias" ? "vivify" : "peek");
        return this.all([node.kind === "Element" ? node.key : node.kind === "Slice" ? node.keys : undefined]);
      case "List":
        return node.items.length === 1 ? this.visit(node.items[0], use, source) : this.all(node.items, use);
      case "ListSlice":
        this.visit(node.indexes);
        return this.visit(node.list, inner === "alias" ? "alias" : "read");
      case "Declaration":
        for (const item of node.target.kind === "List" ? node.target.items : [node.target]) {
          const variable = item.kind === "Reference" ? item.operand : item;
          if (variable.kind === "Variable" && variable.binding) this.declare(variable.binding);
        }
        return this.visit(node.target, node.attributes.length > 0 ? "alias" : use, source);
      case "Local":
        return this.visit(node.target, "write");
      case "Assignment":
        return this.assignment(node, inner);
      case "CompoundAssignment":
        this.visit(node.value);
        this.watchNumericUse(node.operator, node.target);
        this.visit(node.target, inner === "alias" ? "alias" : "write", node);
        if (node.operator === ".") noteTouch(this.facts, node.target, "edited");
        return;
      case "Increment":
        this.watchNumericUse(node.operator, node.target);
        return this.visit(node.target, inner === "alias" && node.prefix ? "alias" : "write", node);
      case "Binary":
        this.watchNumericUse(node.operator, node.left, node.right);
        return this.all([node.left, node.right]);
      case "Conditional":
        this.visit(node.test);
        return this.all([node.consequent, node.alternate], inner);
      case "Logical":
        for (const side of [node.left, node.right])
          this.visit(side, inner === "alias" && (side === node.right || !isAggregate(unwrap(side))) ? "alias" : "read");
        return;
      case "Reference":
        this.visit(node.operand, "alias");
        if (use === "write") contains(node, (part) => this.rebind(part));
        return;
      case "Call":
      case "MethodCall":
        return this.call(node);
      case "Builtin":
        return visitBuiltin(this, node, use);
      case "ListTransform":
        return visitLoop(this, node, node.items, [node.body], inner === "alias");
      case "Sort":
        for (const binding of parametersOf(node)) this.declare(binding).sources.push("any");
        this.all([node.comparator]);
        return this.all(node.items, inner === "alias" || assignsToPair(node) ? "alias" : "read");
      case "Match":
      case "Substitution":
      case "Transliteration": {
        const flags = node.kind === "Transliteration" ? node.flags : node.pattern.flags;
        if (node.kind === "Match" && mayUsePosition(node.pattern) && contains(node.subject, isArguments))
          this.noteArgumentUse(node.subject, "alias");
        const counts = node.kind === "Transliteration" && onlyReads(node);
        const reads = node.kind === "Match" ? !flags.includes("g") : flags.includes("r") || counts;
        return forEachChild(node, (child) =>
          this.visit(child, child !== node.subject || reads ? "read" : node.kind === "Match" ? "pass" : "alias"),
        );
      }
      case "EvalString":
        this.stores++;
        this.topicWrites++;
        this.facts.farLoopLabels.add("");
        for (const binding of node.visible) {
          if (binding.declarator !== "our") Object.assign(this.reach(binding, false), { aliased: true, written: true });
        }
        return this.children(node);
      case "LoopJump": {
        const label = typeof node.label === "string" ? node.label : "";
        const near =
          typeof node.label !== "object" && this.enclosure.loops.some((labels) => !label || labels.includes(label));
        if (!near) this.facts.farLoopLabels.add(label);
        return this.children(node);
      }
      case "Goto":
        if (typeof node.target === "string") this.gotoLabel(node.target);
        else if (!("sigil" in node.target && node.target.sigil === "&")) this.facts.gotoLabels.add("");
        return this.children(node);
      case "Subroutine":
        return this.subroutine(node, false);
      default:
        return this.statement(node);
    }
  }

  private statement(node: Node): void {
    switch (node.kind) {
      case "Block":
        this.blocks.push(node);
        this.children(node);
        this.blocks.pop();
        return;
      case "ExpressionStatement":
        // What a statement with a modifier declares is seen after it too, without the value.
        this.statementExpression =
          this.blocks.at(-1)?.modified &&
          node.expression.kind === "Assignment" &&
          node.expression.target.kind === "Declaration"
            ? undefined
            : node.expression;
        this.visit(node.expression);
        return this.noteLingering(node.expression);
      case "While":
        this.statementExpression = node.initial;
        this.all([node.initial]);
        return this.inLoop(node, () => this.all([node.test, node.step, node.body, node.continuation]));
      case "BareBlock":
        return this.inLoop(node, () => this.children(node));
      case "Foreach":
        return this.inLoop(node, () => visitLoop(this, node, [node.list], [node.body, node.continuation], false));
      case "Given":
        this.visit(node.topic, "pass");
        return this.visit(node.body);
      case "Try":
        this.visit(node.variable, "write");
        return this.all([node.body, node.handler, node.finalizer]);
      case "LexicalSub":
        if (!this.facts.variables.get(node.binding)?.declared) this.declare(node.binding);
        return this.subroutine(node.sub, false);
      case "SubDefinition":
      case "PhaseBlock":
      case "Format":
      case "Use":
        return forEachChild(node, (sub) => this.subroutine(sub as Subroutine, true));
      case "Require":
        this.stores++;
        return this.children(node);
      default:
        return this.children(node);
    }
  }

  private noteLingering(statement: Expression): void {
    for (const binding of conditionallyDeclared(statement)) {
      const facts = this.variable(binding);
      if (!facts.repeated) continue;
      facts.lingers = facts.aliased = true;
      facts.sources.push("any");
    }
  }

  /** A bare block is marked `{}`, since it runs once. */
  private inLoop(node: Statement, visit: () => void): void {
    const { loops } = this.enclosure;
    loops.push([...(node.labels ?? []), ...(node.kind === "BareBlock" ? ["{}"] : [])]);
    visit();
    loops.pop();
  }

  private assignment(node: Extract<Expression, { kind: "Assignment" }>, use: Use): void {
    const { target, value } = node;
    const whole = node === this.statementExpression;
    this.visit(value, use === "alias" && skipsValues(node) ? "alias" : "read");
    if (target.kind === "Conditional")
      contains(target, (leg) => leg.kind === "Reference" && contains(leg, (part) => this.rebind(part)));
    const pairs = whole ? pairsIn(node) : undefined;
    if (pairs) return this.pairwise(target, pairs);
    this.visit(
      target,
      use === "alias" || (use === "pass" && !isListTarget(target)) ? "alias" : "write",
      // As a source, a range stands for its items, and this one is a flip-flop.
      isListTarget(target) || value.kind === "Range" ? "any" : value,
    );
    if (whole && target.kind === "Declaration" && target.target.kind === "Variable" && target.target.binding) {
      this.variable(target.target.binding).initialized = true;
    }
  }

  /** `my ($x, $y) = (1, 2)` gives each variable a source of its own. */
  private pairwise(target: Expression, pairs: [Variable, Expression][]): void {
    for (const [variable, source] of pairs) {
      if (target.kind === "Declaration" && variable.binding) this.declare(variable.binding).initialized = true;
      this.visit(variable, "write", source);
    }
  }

  private gotoLabel(label: string): void {
    this.facts.gotoLabels.add(label);
    const wanted = new Set([label]);
    const nearest = this.blocks.findLast(
      (block) => labelsWithin([block], wanted).length > 0 || labelsInForeach(block, wanted).length > 0,
    );
    if (!nearest?.statements.some(({ labels }) => labels?.includes(label))) this.facts.inwardLabels.add(label);
  }

  private rebind(node: Node): false {
    if (node.kind === "Variable" && node.binding) this.variable(node.binding).rebound = true;
    return false;
  }

  private watchNumericUse(operator: string, ...operands: Expression[]): void {
    if (operator !== "++" && operator !== "&" && operator !== "|" && operator !== "^") return;
    for (const operand of operands) {
      if (operand.kind === "Variable" && operand.binding) this.variable(operand.binding).watchesNumericUse = true;
    }
  }
}
