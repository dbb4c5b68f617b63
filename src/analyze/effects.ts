import { isLiteral } from "../ast/forms.ts";
import { forEachChild, type Node } from "./walk.ts";

const PURE_BUILTINS = new Set(
  "abs atan2 chr cos defined exists exp fc hex index int join keys lc lcfirst length log oct ord pack quotemeta ref reverse rindex scalar sin sprintf sqrt uc ucfirst unpack values vec wantarray".split(
    " ",
  ),
);

export function isPureBuiltin(name: string): boolean {
  return PURE_BUILTINS.has(name);
}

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
    case "Assignment":
    case "CompoundAssignment":
    case "Increment":
    case "Local":
    case "Call":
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
