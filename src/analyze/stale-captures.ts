import { unwrap } from "../ast/forms.ts";
import type { Foreach, Match, Subroutine, Substitution, While } from "../ast/index.ts";
import { contains, forEachChild, type Node } from "./walk.ts";

// Captures are stale where the code that reads them cannot rely on a match of its own. Only there do perl's finer rules show.

/** Whether they may be stale after an expression that gave true, and after one that gave false. Code that is not reached has neither. */
type Outcome = readonly [ifTrue: boolean, ifFalse: boolean];

export function isMatch(node: Node): node is Match | Substitution {
  return node.kind === "Match" || node.kind === "Substitution";
}

function readsCaptures(node: Node): boolean {
  if (isMatch(node)) return node.pattern.parts.every((part) => part.kind === "String" && part.value === "");
  return (
    node.kind === "EvalString" ||
    (node.kind === "Variable" &&
      /^main::(?:[1-9]\d*|[&`'+-]|\^N)$|::\^?(?:(?:PRE|POST|LAST_PAREN_)?MATCH|CAPTURE)$/.test(node.name))
  );
}

/** Follows code in the order that it runs. */
class Flow {
  hasStaleRead = false;

  constructor(private readonly spoils: (node: Node) => boolean = () => false) {}

  after(node: Node | undefined, stale: boolean): boolean {
    return node ? this.outcome(node, stale).includes(true) : stale;
  }

  outcome(node: Node, stale: boolean): Outcome {
    this.hasStaleRead ||= stale && readsCaptures(node);
    switch (node.kind) {
      case "Match":
        return [false, this.afterChildren(node, stale)];
      case "Substitution": {
        const before = this.afterChildren({ ...node, kind: "Match", once: false }, stale);
        const replaced = this.after(node.replacement, false);
        return [replaced || (before && node.pattern.flags.includes("r")), before];
      }
      case "List":
        if (node.items.length === 1) return this.outcome(node.items[0], stale);
        break;
      case "Assignment":
        if (isMatch(unwrap(node.value))) return this.outcome(node.value, this.after(node.target, stale));
        return both(this.after(node.target, this.after(node.value, stale)));
      case "Unary": {
        const [ifTrue, ifFalse] = this.outcome(node.operand, stale);
        return node.operator === "!" ? [ifFalse, ifTrue] : both(ifTrue || ifFalse);
      }
      case "Logical": {
        const [ifTrue, ifFalse] = this.outcome(node.left, stale);
        const right = this.outcome(node.right, node.operator === "&&" ? ifTrue : ifFalse);
        if (node.operator === "&&") return [right[0], ifFalse || right[1]];
        return [ifTrue || right[0], right[1] || (node.operator === "//" && ifFalse)];
      }
      case "Conditional": {
        const [ifTrue, ifFalse] = this.outcome(node.test, stale);
        return both([this.after(node.consequent, ifTrue), this.after(node.alternate, ifFalse)].includes(true));
      }
    }
    return both(this.afterOther(node, stale));
  }

  private afterOther(node: Node, stale: boolean): boolean {
    switch (node.kind) {
      case "Subroutine":
        return stale;
      case "If": {
        let [rest, taken] = [stale, false];
        for (const { test, negated, body } of node.branches) {
          const [ifTrue, ifFalse] = this.outcome(test, rest);
          taken = this.after(body, negated ? ifFalse : ifTrue) || taken;
          rest = negated ? ifTrue : ifFalse;
        }
        return this.after(node.otherwise, rest) || taken;
      }
      case "Block":
        this.afterChildren(node, stale);
        return !leaves(node.statements.at(-1)) && this.afterScope(node, stale);
      case "While":
      case "ModifierLoop":
      case "Foreach":
      case "ListTransform": {
        const left = this.afterScope(node, stale);
        if (node.kind === "While") this.pass(node, left);
        else forEachChild(node, (child) => this.after(child, left));
        return left;
      }
      default:
        return (this.afterChildren(node, stale) || this.spoils(node)) && !leaves(node);
    }
  }

  pass(node: While | Foreach, stale: boolean): void {
    const tested = node.kind === "While" && node.test ? this.outcome(node.test, stale)[0] : stale;
    this.after(node.body, tested || contains(node.body, (part) => part.kind === "LoopJump" && part.jump === "redo"));
    this.after(node.continuation, stale);
    if (node.kind === "While") this.after(node.step, stale);
  }

  /** A scope brings back the captures from before it. */
  private afterScope(node: Node, stale: boolean): boolean {
    return stale || contains(node, this.spoils);
  }

  private afterChildren(node: Node, stale: boolean): boolean {
    forEachChild(node, (child) => {
      stale = this.after(child, stale);
    });
    return stale;
  }
}

function both(stale: boolean): Outcome {
  return [stale, stale];
}

function leaves(node: Node | undefined): boolean {
  if (node?.kind === "ExpressionStatement") return leaves(node.expression);
  if (node?.kind === "Builtin") return node.name === "die" || node.name === "exit";
  return node?.kind === "LoopJump" || node?.kind === "Return";
}

/** Whether a loop may end a pass early, which brings back the captures from before the loop, and then read those. */
export function seesCapturesAfterNext(loop: While | Foreach): boolean {
  if (!contains(loop.body, (node) => node.kind === "LoopJump" && node.jump !== "last") || !contains(loop, isMatch))
    return false;
  const flow = new Flow();
  flow.pass(loop, true);
  return flow.hasStaleRead;
}

function lastWord(name: string): string {
  return name.slice(name.lastIndexOf(":") + 1);
}

/** An anonymous sub has no name to be called by, so any call through a reference may be to itself. */
function mayCall(node: Node, { name }: Subroutine): boolean {
  const word = lastWord(name);
  if (node.kind === "MethodCall") return typeof node.method === "string" && lastWord(node.method) === word;
  if (node.kind !== "Call") return false;
  if (node.callee.kind === "Variable") return lastWord(node.callee.name) === word;
  return word === "__ANON__" || contains(node.callee, (part) => part.kind === "Builtin" && part.name === "__SUB__");
}

const recursive = new WeakMap<Subroutine, boolean>();

/** Whether a sub may read captures after it has called itself, and so find those of the inner call. */
export function seesCapturesOfRecursion(sub: Subroutine): boolean {
  if (!recursive.has(sub)) {
    const callsItself = (node: Node): boolean => mayCall(node, sub);
    const flow = new Flow(callsItself);
    if (sub.body && contains(sub.body, callsItself)) flow.after(sub.body, false);
    recursive.set(sub, flow.hasStaleRead);
  }
  return recursive.get(sub) === true;
}
