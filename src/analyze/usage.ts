import { isAggregate, isConstant, isListTarget, mayUsePosition, unwrap } from "../ast/forms.ts";
import type {
  Binding,
  Block,
  BuiltinCall,
  Call,
  Expression,
  Foreach,
  ListTransform,
  MethodCall,
  Statement,
  Subroutine,
  Variable,
} from "../ast/index.ts";
import { builtins, type Operand, operandsOf, type ValueType } from "../builtins/index.ts";
import { isArguments } from "./arguments.ts";
import { conditionallyDeclared, flatten, isSingle, onlyReads, skipsValues } from "./arity.ts";
import { noteTouch } from "./buffers.ts";
import { storesLength } from "./counting-formats.ts";
import { type Facts, newVariable, type Use, type VariableFacts } from "./facts.ts";
import { labelsInForeach, labelsWithin } from "./labels.ts";
import { isCopied, pairsIn } from "./lists.ts";
import { assignsToPair, parametersOf } from "./topics.ts";
import { contains, forEachChild, type Node } from "./walk.ts";

/** Built-ins that are lvalues on behalf of their first operand. */
const LVALUE_BUILTINS = new Set(["substr", "vec", "pos"]);
const OPERAND_USES: Record<Operand, Use> = {
  value: "read",
  list: "read",
  handle: "read",
  alias: "pass",
  aliases: "alias",
  cell: "alias",
  referent: "alias",
  newHandle: "alias",
};

/** The containers, elements and slices whose very items a list would hold. */
function lvaluesIn(list: Expression[]): Expression[] {
  return flatten(list).flatMap((node) => {
    if (node.kind === "Conditional") return lvaluesIn([node.consequent, node.alternate]);
    if (node.kind === "Logical" && isConstant(node.left)) return lvaluesIn([node.right]);
    if (node.kind === "Binary" && !isSingle(node)) return lvaluesIn([node.left]);
    return isAggregate(node) || node.kind === "Element" || (node.kind === "Slice" && !node.pairs) ? [node] : [];
  });
}

interface Enclosure {
  sub: Subroutine | undefined;
  /** A named sub or a phase block, made once when the unit is compiled. */
  early: boolean;
  /** The labels of the loops around the current node. */
  loops: string[][];
}

/** One pass over the tree, which finds how each lexical variable is used. */
export class UsageAnalysis {
  private readonly enclosures: Enclosure[] = [{ sub: undefined, early: false, loops: [] }];
  /** Counts what may change a variable by another name, to tell whether a loop's body does any of it. */
  private stores = 0;
  private topicWrites = 0;
  private readonly writes = new Map<Binding, number>();
  private readonly blocks: Block[] = [];
  private statementExpression: Expression | undefined;
  private passingTo: Call | MethodCall | undefined;

  constructor(private readonly facts: Facts) {}

  private get enclosure(): Enclosure {
    return this.enclosures[this.enclosures.length - 1];
  }

  private variable(binding: Binding): VariableFacts {
    let facts = this.facts.variables.get(binding);
    if (!facts) {
      facts = newVariable(binding);
      this.facts.variables.set(binding, facts);
    }
    return facts;
  }

  private declare(binding: Binding): VariableFacts {
    const { sub, loops } = this.enclosure;
    const repeated =
      binding.declarator === "my" && (sub !== undefined || loops.some((labels) => !labels.includes("{}")));

    return Object.assign(this.variable(binding), { owner: sub, declared: true, repeated });
  }

  /** Notes the closures between a use of a variable and its declaration. A string eval's closure does not hold it. */
  private reach(binding: Binding, held: boolean): VariableFacts {
    const facts = this.variable(binding);
    for (let depth = this.enclosures.length - 1; depth > 0; depth--) {
      const { sub, early } = this.enclosures[depth];
      if (sub === facts.owner || !sub) break;
      facts.captured = true;
      if (early) {
        facts.early = true;
        break;
      }
      if (held) this.facts.captures.set(sub, (this.facts.captures.get(sub) ?? new Set()).add(facts));
    }
    return facts;
  }

  private use(node: Variable, use: Use, source: Expression | ValueType): void {
    // An lvalue sub may return any variable that it mentions.
    if (use === "read" && node.binding && this.enclosure.sub?.attributes.includes("lvalue")) use = "alias";
    const modifies = use === "write" || use === "alias";
    if (!node.binding) {
      if (modifies || use === "vivify") this.stores++;
      if (node.sigil === "$" && (use === "pass" || use === "alias")) this.facts.lentGlobals.add(node.name);
      this.facts.switchesWarnings ||= modifies && node.name === "main::\x17";
      if (node.name !== "main::_") return;
      if (modifies && node.sigil !== "@") this.topicWrites++;
      if ((modifies || use === "vivify") && node.sigil === "@" && this.enclosure.sub)
        this.facts.argumentWriters.add(this.enclosure.sub.name);
      return;
    }
    const facts = this.reach(node.binding, true);
    if (use === "read") return;
    facts.lendsElements ||= use === "pass" || use === "alias";
    if (node.sigil !== "$" && (use === "vivify" || use === "alias")) this.stores++;
    facts.sources.push(use === "write" ? source : "any");
    facts.written ||= modifies || use === "vivify";
    if (modifies) this.writes.set(node.binding, (this.writes.get(node.binding) ?? 0) + 1);
    facts.aliased ||= use === "pass" || use === "alias" || this.enclosure.sub?.attributes.includes("lvalue") === true;
  }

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

  private noteArgumentUse(node: Expression, use: Use): void {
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

  private all(nodes: (Node | undefined)[], use: Use = "read"): void {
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
        return this.builtin(node, use);
      case "ListTransform":
        return this.loop(node, node.items, [node.body], inner === "alias");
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
        return this.inLoop(node, () => this.loop(node, [node.list], [node.body, node.continuation], false));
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
      isListTarget(target) ? "any" : value,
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

  private builtin(node: BuiltinCall, use: Use): void {
    const { name, arguments: operands } = node;
    const modified = use === "write" || use === "alias";
    if (name === "scalar") return this.all(operands, use === "pass" && operands.some(isAggregate) ? "read" : use);
    if (/^(push|unshift|shift|pop)$/.test(name) && operands[0]?.kind === "Variable") {
      if (isArguments(operands[0])) this.noteArgumentUse(node, use);
      // These change no element, of `@_` or of an array that a loop is going through.
      if (operands[0].binding) Object.assign(this.reach(operands[0].binding, true), { aliased: true, written: true });
      return this.all(operands.slice(1));
    }
    if (name === "undef") return this.all(operands, "write");
    if (storesLength(node)) return this.all([node.indirect, ...operands], "alias");
    if (name === "exists" || name === "defined") return this.all(operands);
    if (name === "delete") return this.all(operands, "vivify");
    if (name === "keys" || name === "each" || name === "values") return this.all(operands, modified ? "alias" : "peek");
    if (name === "reverse") return this.all(operands, modified ? "alias" : "read");
    if (name === "chomp" && node === this.statementExpression && operands.length === 1) {
      const [line] = operands;
      if (line.kind === "Variable" && line.sigil === "$") return this.visit(line, "write", "plain");
    }
    const builtin = builtins.get(name);
    const kinds = builtin ? operandsOf(builtin) : [];
    this.all([node.indirect]);
    for (const [index, operand] of operands.entries()) {
      const edited = index === 0 && LVALUE_BUILTINS.has(name) && (modified || operands.length === 4);
      const kind = kinds[Math.min(index, kinds.length - 1)] ?? "value";
      this.visit(operand, edited ? "alias" : kind === "referent" && name === "pos" ? "pass" : OPERAND_USES[kind]);
      if (edited) noteTouch(this.facts, operand, "edited");
      if (index === 0 && (name === "substr" || name === "vec")) noteTouch(this.facts, operand, "sampled");
    }
  }

  /** `foreach`, `map` and `grep`: what the body does with each item decides whether the list is made of aliases. */
  private loop(node: Foreach | ListTransform, list: Expression[], body: (Node | undefined)[], modified: boolean): void {
    const variables = node.kind === "Foreach" ? node.variables : [];
    const bindings = node.kind === "Foreach" ? variables.flatMap(({ binding }) => binding ?? []) : parametersOf(node);
    const lexicals = bindings.map((binding) => this.declare(binding));
    for (const facts of lexicals) {
      const { borrows } = facts.binding;
      if (borrows?.inFormat) facts.aliased = this.reach(borrows, true).aliased = true;
    }
    const { stores, topicWrites } = this;
    const listed = flatten(list).flatMap((item) => (item.kind === "Variable" && item.binding) || []);
    const writesToListed = (): number => listed.reduce((sum, binding) => sum + (this.writes.get(binding) ?? 0), 0);
    const writes = writesToListed();
    this.all(body);
    if (writesToListed() > writes) this.stores++;
    const only = unwrap(list[0] ?? { kind: "List", items: [], parenthesized: true, start: 0 });
    for (const facts of lexicals) {
      facts.sources.push(list.length === 1 && only.kind === "Range" && lexicals.length === 1 ? only : "any");
      facts.initialized = true;
    }
    if (lexicals.length > 0) modified ||= lexicals.some((facts) => facts.written);
    else
      modified ||= variables.some(({ name }) => name !== "main::_")
        ? this.stores > stores
        : this.topicWrites > topicWrites;
    if (lexicals.length === 0) this.topicWrites = topicWrites;
    const fresh = (list.length === 1 && only.kind === "Range") || (!modified && list.every(isCopied));
    const isOnlyRead = !modified && !lexicals.some((facts) => facts.aliased);
    const isStable = isOnlyRead && (this.stores === stores || this.facts.conventions?.isOutOfReach(node) === true);
    const byReference = node.kind === "Foreach" && node.byReference;
    if (!fresh && !byReference && !isStable) {
      this.facts.aliasing.add(node);
      for (const facts of lexicals) facts.aliased = true;
    }
    for (const facts of byReference ? lexicals : []) facts.aliased = true;
    if (modified) this.facts.modifying.add(node);
    // Even where its items are only read, the list is an lvalue, so `@$missing` and `$h{missing}` in it come to exist.
    for (const item of lvaluesIn(list)) this.facts.vivified.add(item);
    if (this.facts.aliasing.has(node)) return this.all(list, modified ? "alias" : "pass");
    for (const item of flatten(list)) this.visit(item, isAggregate(item) ? "peek" : "read");
  }
}
