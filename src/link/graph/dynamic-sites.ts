// The places where a file compiles or loads Perl that it does not spell out as code.

import * as runtime from "../../../runtime/index.ts";
import { forEachChild, type Node } from "../../analyze/walk.ts";
import { isLiteral, unwrap } from "../../ast/forms.ts";
import type { EvalString, Expression, Located, Statement, Unit } from "../../ast/index.ts";

export interface DynamicSite {
  /** `pattern` interpolates under `use re "eval"`, and `core-sub` takes a built-in function for a sub. */
  kind: "eval" | "pattern" | "load" | "core-sub";
  node: Node;
  at: Located;
  /** Of an eval that can only be given this. */
  text?: runtime.Text;
}

/** What scalars hold for certain, by binding or by qualified name. */
type Known = Map<unknown, runtime.Text>;

function variableKey(node: Expression): unknown {
  const variable = node.kind === "Declaration" && node.declarator !== "state" ? node.target : node;
  return variable.kind === "Variable" && variable.sigil === "$" ? (variable.binding ?? variable.name) : undefined;
}

function textOf(wrapped: Expression, known: Known): runtime.Text | undefined {
  const node = unwrap(wrapped);
  if (node.kind === "String") return node.utf8 ? runtime.utf8(node.value) : node.value;
  if (node.kind === "Number") return runtime.toText(node.value);
  if (node.kind === "Variable") return known.get(variableKey(node));
  const isJoined = node.kind === "Binary" && node.operator === ".";
  const parts = isJoined ? [node.left, node.right] : node.kind === "Interpolation" ? node.parts : [];
  const texts = parts.map((part) => textOf(part, known));
  return parts.length > 0 && texts.every((text) => text !== undefined) ? texts.reduce(runtime.joinTexts) : undefined;
}

/** Follows a statement that only stores what is known. False for any other, which may change any variable. */
function follow(node: Expression, known: Known): boolean {
  if (node.kind === "Declaration") {
    for (const item of node.target.kind === "List" ? node.target.items : [node.target]) known.delete(variableKey(item));
    return true;
  }
  if (node.kind !== "Assignment") return false;
  const { target, value } = node;
  const [key, text] = [variableKey(target), textOf(value, known)];
  if (key !== undefined) return text !== undefined && Boolean(known.set(key, text));
  const variable = target.kind === "Declaration" ? target.target : target;
  return (
    variable.kind === "Variable" && variable.sigil === "@" && value.kind === "List" && value.items.every(isLiteral)
  );
}

/** The eval that a statement runs before it changes anything, as in `$VERSION = eval $VERSION if $VERSION =~ /_/`. */
function leadingEval(node: Expression): EvalString | undefined {
  if (node.kind === "Assignment") return leadingEval(unwrap(node.value));
  if (node.kind === "Logical" && node.left.kind === "Match") {
    const { subject, pattern } = node.left;
    if (subject.kind === "Variable" && pattern.parts.every(isLiteral)) return leadingEval(node.right);
  }
  if (node.kind === "Logical") return leadingEval(node.left);
  return node.kind === "EvalString" ? node : undefined;
}

const DOES_NOTHING = /^(?:Use|Package|SubDefinition|PhaseBlock|EmptyStatement)$/;

function noteKnownTexts(statements: Statement[], texts: Map<Node, runtime.Text | undefined>): void {
  const known: Known = new Map();
  for (const statement of statements) {
    if (statement.labels) known.clear();
    if (DOES_NOTHING.test(statement.kind)) continue;
    const expression = statement.kind === "ExpressionStatement" ? statement.expression : undefined;
    const first = expression && leadingEval(expression);
    if (first) texts.set(first, textOf(first.source, known));
    if (!expression || !follow(expression, known)) known.clear();
  }
}

/** What a `require` or `do` is given, unless that is a version. */
export function loadedOperand(node: Node): Expression | undefined {
  const isDo = node.kind === "Builtin" && node.name === "do";
  const operand = node.kind === "Require" ? node.operand : isDo ? node.arguments[0] : undefined;
  return operand?.kind === "Number" || operand?.kind === "Version" ? undefined : operand;
}

export function dynamicSites(unit: Unit, start: Located): DynamicSite[] {
  const sites: DynamicSite[] = [];
  const texts = new Map<Node, runtime.Text | undefined>();
  const evaluators = new Set<Node | undefined>();
  const visit = (node: Node, outer: Located): void => {
    const at = "pragmas" in node ? node : outer;
    const name = node.kind === "Variable" ? node.name : node.kind === "MethodCall" ? node.method : undefined;
    if (node.kind === "Block") noteKnownTexts(node.statements, texts);
    else if ("pattern" in node) evaluators.add(node.pattern.evaluator);
    else if (evaluators.has(node)) sites.push({ kind: "pattern", node, at });
    else if (node.kind === "EvalString") {
      const text = node.bytes ? undefined : (texts.get(node) ?? textOf(node.source, new Map()));
      sites.push({ kind: "eval", node, at, text });
    } else if (typeof name === "string" && /^CORE::\w+$/.test(name)) sites.push({ kind: "core-sub", node, at });
    else if ((loadedOperand(node)?.kind ?? "String") !== "String") sites.push({ kind: "load", node, at });
    forEachChild(node, (child) => visit(child, at));
  };
  visit(unit.body, start);
  return sites;
}
