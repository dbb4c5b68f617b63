import { from, only } from "../../runtime/values/convention.ts";
import type * as ir from "../ir/index.ts";
import { contains, type Node, type Rewriter, rewriteChildren } from "../ir/walk.ts";

/** The operations that take an element, and which of their operands is its container. */
const ELEMENT_OPERATIONS: Partial<Record<ir.RuntimeName, number>> = {
  elementAlias: 0,
  fetchedAlias: 0,
  lendElement: 2,
  lendFetched: 2,
  noteElement: 0,
  storedItem: 0,
};

/** These change no scalar, and run no Perl. */
const HARMLESS = new Set<ir.RuntimeName>([
  "checkSignature",
  "keep",
  "listed",
  "noteElement",
  "noteUndefined",
  "temporary",
  "valueIn",
]);

type Use = "copies" | "touches" | "changes";

function isShift(node: Node): boolean {
  if (node.kind === "Operation") return node.name === "shiftAlias";
  return node.kind === "Method" && node.target.kind === "Arguments" && node.name === "shift";
}

/** `@_` as a test. */
function asksForMore(test: ir.Expression): boolean {
  if (test.kind !== "Binary" || test.operator !== ">" || test.right.kind !== "Literal" || test.right.value !== 0)
    return false;
  return test.left.kind === "Method" && test.left.target.kind === "Arguments" && test.left.name === "size";
}

/** Whether running the node itself may change a scalar that was passed. */
function disturbs(node: ir.Expression): boolean {
  if (node.kind === "Operation") return !HARMLESS.has(node.name);
  if (node.kind === "Method")
    return !(node.name === "size" || (node.name === "assign" && node.target.kind === "Lexical"));
  return node.kind === "Write" ? !node.fresh : node.kind === "Call" || node.kind === "Invoke" || node.kind === "Append";
}

/** What a sub does with its `@_`, found by going through its body in the order in which it runs. */
export class ArgumentUses implements Rewriter {
  /** As in a `Convention`. */
  watches = 0;
  touches = 0;
  changes = 0;
  shifts = 0;
  /** Parameters cannot stand for its `@_`. */
  needsArray = false;
  /** The nodes that use one argument, with its position. */
  readonly positions = new Map<ir.Expression, number>();
  /** Those that ask for the size of `@_`, with how many `shift`s came before. */
  readonly sizes = new Map<ir.Expression, number>();

  /** `shifts` is how many there have been, and not just the least. */
  private isExact = true;
  private isDisturbed = false;
  /** What comes now may not run. */
  private isOptional = false;
  private hasReturned = false;

  private note(set: number, use: Use): void {
    if (this.isDisturbed) this.watches |= set;
    if (use === "touches") this.touches |= set;
    if (use === "changes") this.changes |= set;
  }

  private useAny(use: Use): void {
    this.needsArray = true;
    this.note(from(this.shifts), use);
  }

  private useElement(node: ir.Expression, key: ir.Element, use: Use): void {
    const index = key.kind === "Literal" ? key.value : undefined;
    if (typeof index !== "number" || !Number.isInteger(index) || index < 0 || !this.isExact) {
      if (key.kind !== "Spread") this.expression(key);
      return this.useAny(use);
    }
    this.positions.set(node, this.shifts + index);
    this.note(only(this.shifts + index), use);
  }

  private shift(node: ir.Expression): void {
    const use = node.kind === "Operation" ? "changes" : "copies";
    if (!this.isExact || this.isOptional) {
      this.isExact = false;
      return this.useAny(use);
    }
    // A caller that shares its `@_` would find it shifted too early.
    this.needsArray ||= this.isDisturbed;
    this.positions.set(node, this.shifts);
    this.note(only(this.shifts++), use);
  }

  /** False if the node is no use of `@_` that is known. */
  private use(node: ir.Expression): boolean {
    if (isShift(node)) this.shift(node);
    else if (node.kind === "Method" && node.target.kind === "Arguments") {
      if (node.name === "size") {
        this.sizes.set(node, this.shifts);
        this.needsArray ||= !this.isExact;
      } else if (node.name === "rest" || node.name === "values") this.useAny("copies");
      else return false;
    } else if (node.kind === "Read" || node.kind === "Vivify") {
      if (node.place.kind !== "Element" || node.place.container.kind !== "Arguments") return false;
      this.useElement(node, node.place.key, node.kind === "Vivify" || node.numeric ? "touches" : "copies");
    } else if (node.kind === "Operation" && node.name === "blamedArguments") {
      this.expression(node.operands[0] as ir.Expression);
      this.useAny("copies");
    } else if (node.kind === "Operation") {
      const first = ELEMENT_OPERATIONS[node.name];
      if (first === undefined || node.operands[first].kind !== "Arguments") return false;
      const isRead = node.name === "storedItem" || node.name === "noteElement";
      this.useElement(node, node.operands[first + 1], isRead ? "copies" : "changes");
    } else return false;
    return true;
  }

  private optionally(visit: () => void): void {
    const { isOptional } = this;
    this.isOptional = true;
    visit();
    this.isOptional = isOptional || this.hasReturned;
  }

  /** `shift if @_` is as good as `shift`, which does nothing to an empty array. */
  private choice(test: ir.Expression, consequent: () => void, alternate: () => void): void {
    this.expression(test);
    if (asksForMore(test)) consequent();
    else this.optionally(consequent);
    this.isOptional ||= this.hasReturned;
    this.optionally(alternate);
  }

  private repeatedly(node: Node): void {
    this.isDisturbed = true;
    this.isExact &&= !contains(node, isShift);
    this.optionally(() => rewriteChildren(node, this));
  }

  expression(node: ir.Expression): ir.Expression {
    if (node.kind === "Sub" || this.use(node)) return node;
    if (node.kind === "Arguments") {
      this.useAny("changes");
      this.isExact = false;
    } else if (node.kind === "Block") this.repeatedly(node);
    else if (node.kind === "Logical") {
      this.expression(node.left);
      this.optionally(() => this.expression(node.right));
    } else if (node.kind === "Conditional") {
      this.choice(
        node.test,
        () => this.expression(node.consequent),
        () => this.expression(node.alternate),
      );
    } else rewriteChildren(node, this);
    this.isDisturbed ||= disturbs(node);
    return node;
  }

  statements(nodes: ir.Statement[]): ir.Statement[] {
    for (const node of nodes) {
      if (node.kind === "Loop" || node.kind === "Foreach") this.repeatedly(node);
      else if (node.kind === "If") {
        this.choice(
          node.test,
          () => this.statements(node.consequent),
          () => this.statements(node.alternate),
        );
      } else if (node.kind === "Try" || node.kind === "Labelled") this.optionally(() => rewriteChildren(node, this));
      else rewriteChildren(node, this);
      this.hasReturned ||= node.kind === "Return";
    }
    return nodes;
  }
}
