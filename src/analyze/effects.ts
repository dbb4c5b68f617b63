import { isLiteral, isNew, unwrap } from "../ast/forms.ts";
import { flatten } from "./arity.ts";
import { contains, forEachChild, type Node } from "./walk.ts";

const PURE_BUILTINS = new Set(
  "abs atan2 chr cos defined exists exp fc hex index int join keys lc lcfirst length log oct ord pack quotemeta ref reverse rindex scalar sin sprintf sqrt uc ucfirst unpack values vec wantarray".split(
    " ",
  ),
);

/** Answers are kept so that a long chain takes linear time. For a small tree that costs more than it saves. */
const known = new WeakMap<Node, boolean>();
const FEW_NODES = 8;
let visits = 0;

/** Whether the node itself, apart from its operands, can change a variable or leave the expression. */
export function acts(node: Node): boolean {
  switch (node.kind) {
    case "Builtin":
      if (node.name === "undef") return node.arguments.length > 0;
      return !PURE_BUILTINS.has(node.name) && !(node.name === "substr" && node.arguments.length < 4);
    case "Call":
      return node.inlined === undefined;
    case "Assignment":
    case "CompoundAssignment":
    case "Increment":
    case "Local":
    case "MethodCall":
    case "Match":
    case "Substitution":
    case "Transliteration":
    case "Do":
    case "EvalBlock":
    case "EvalString":
    case "Require":
    case "FileTest":
    case "ListTransform":
    case "Sort":
    case "Return":
    case "LoopJump":
    case "Goto":
      return true;
    default:
      return false;
  }
}

/** Whether evaluating it can change a variable, so that the order of evaluation matters. Ties and overloading aside. */
export function hasEffects(node: Node): boolean {
  if (node.kind === "Variable" || node.kind === "Subroutine" || isLiteral(node)) return false;
  if (acts(node)) return true;
  let result = known.get(node);
  if (result === undefined) {
    const before = visits++;
    result = false;
    forEachChild(node, (child) => (result ||= hasEffects(child)));
    if (visits - before > FEW_NODES) known.set(node, result);
  }
  return result;
}

/** Whether the node itself runs other Perl, apart from what ties, overloading and handlers do. */
export function runsCode(node: Node): boolean {
  switch (node.kind) {
    case "Call":
      return node.inlined === undefined;
    case "Builtin":
      return node.name === "do" || node.name === "write";
    default:
      return node.kind === "MethodCall" || node.kind === "EvalString" || node.kind === "Require";
  }
}

/** Those that have effects, but give no scalar another value. */
const MOVES_ONLY = new Set(["delete", "each", "pop", "push", "shift", "splice", "unshift", "rand", "time", "bless"]);

function stores(node: Node): boolean {
  if (node.kind === "Builtin") return acts(node) && !MOVES_ONLY.has(node.name);
  if (node.kind === "Assignment") return node.target.kind !== "Declaration" || node.target.declarator !== "my";
  return (
    runsCode(node) ||
    /^(?:CompoundAssignment|Increment|Substitution|Transliteration)$/.test(node.kind) ||
    (node.kind === "Sort" && node.comparator !== undefined && node.comparator.kind !== "Block")
  );
}

/** Whether evaluating it can give another value to a scalar that exists already. */
export function mayStore(node: Node): boolean {
  return hasEffects(node) && contains(node, stores);
}

/** Whether its temporaries may hold objects, and so must be freed when perl frees them. */
export function leavesObjects(node: Node | undefined): boolean {
  const mayGiveObject = (part: Node): boolean =>
    runsCode(part) || (part.kind === "Builtin" && /^(?:bless|delete|pop|shift|splice)$/.test(part.name));
  return node !== undefined && hasEffects(node) && contains(node, mayGiveObject);
}

/** Whether it is a call that is given a temporary, which then survives one sweep: see `lower/statements/results.ts`. */
export function passesTemporary(node: Node): boolean {
  if (node.kind !== "Call" && node.kind !== "MethodCall") return false;
  return flatten(node.arguments ?? []).some(isNew) || (node.kind === "MethodCall" && isNew(unwrap(node.invocant)));
}

/** How many separate calls, or chains of calls, within it are given temporaries. */
export function chainsIn(node: Node): number {
  if (node.kind === "Call" || node.kind === "MethodCall") return Number(contains(node, passesTemporary));
  let count = 0;
  if (node.kind !== "Block" && node.kind !== "Subroutine")
    forEachChild(node, (child) => void (count += chainsIn(child)));
  return count;
}
