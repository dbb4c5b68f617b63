import * as runtime from "../../runtime/operations.ts";
import { isTrue } from "../../runtime/values/convert.ts";
import { hooks } from "../../runtime/values/hooks.ts";
import { textFrom } from "../../runtime/values/text.ts";
import type { Value } from "../../runtime/values/value.ts";
import { COMPARISONS, unwrap } from "./forms.ts";
import type { Binary, BuiltinCall, Expression, Unary } from "./index.ts";

// What perl works out as it compiles. The code that is emitted works it out again, so this decides only what is warned of.

type Operator = (...operands: Value[]) => Value;

const BINARY: Record<string, Operator | undefined> = {
  "+": (left, right) => runtime.add(left, right),
  "-": (left, right) => runtime.subtract(left, right),
  "*": (left, right) => runtime.multiply(left, right),
  "/": (left, right) => runtime.divide(left, right),
  "%": (left, right) => runtime.modulo(left, right),
  "**": (left, right) => runtime.power(left, right),
  ".": (left, right) => runtime.concat(left, right),
  "&": (left, right) => runtime.bitAnd(left, right),
  "|": (left, right) => runtime.bitOr(left, right),
  "^": (left, right) => runtime.bitXor(left, right),
  "<<": (left, right) => runtime.shiftLeft(left, right),
  ">>": (left, right) => runtime.shiftRight(left, right),
  // Two copies tell as much as many.
  x: (left, right) => runtime.repeat(left, runtime.greater(right, 2) ? 2 : right),
  xor: (left, right) => isTrue(left) !== isTrue(right),
};

const UNARY: Record<string, Operator | undefined> = {
  "!": (operand) => !isTrue(operand),
  "-": (operand) => runtime.negate(operand),
  "~": (operand) => runtime.complement(operand),
};

const FUNCTIONS: Record<string, Operator | undefined> = {
  abs: (operand) => runtime.abs(operand),
  chr: (operand) => runtime.chr(operand),
  cos: (operand) => runtime.cos(operand),
  exp: (operand) => runtime.exp(operand),
  hex: (operand) => runtime.hex(operand),
  int: (operand) => runtime.int(operand),
  join: (separator, ...items) => runtime.join(separator, items),
  lc: (operand) => runtime.lc(operand),
  lcfirst: (operand) => runtime.lcfirst(operand),
  length: (operand) => runtime.length(operand),
  log: (operand) => runtime.log(operand),
  oct: (operand) => runtime.oct(operand),
  ord: (operand) => runtime.ord(operand),
  pack: (template, ...items) => runtime.pack(template, items),
  quotemeta: (operand) => runtime.quotemeta(operand),
  scalar: (operand) => operand,
  sin: (operand) => runtime.sin(operand),
  sprintf: (format, ...items) => runtime.sprintf(format, items),
  sqrt: (operand) => runtime.sqrt(operand),
  uc: (operand) => runtime.uc(operand),
  ucfirst: (operand) => runtime.ucfirst(operand),
};

/** Perl leaves an operation that warns or dies for run time. */
function attempt(operator: Operator | undefined, nodes: Expression[]): Value | null {
  if (!operator) return null;
  // A long chain nests to the left, and most often ends in a variable.
  if (nodes.findLast((node) => foldedValue(node) === null)) return null;
  const { die, unwinding, warn, forcedWarnings } = hooks;
  let warned = false;
  Object.assign(hooks, { die: undefined, unwinding: undefined, warn: () => (warned = true), forcedWarnings: true });
  try {
    const value = operator(...(nodes.map(foldedValue) as Value[]));
    return warned ? null : value;
  } catch {
    return null;
  } finally {
    Object.assign(hooks, { die, unwinding, warn, forcedWarnings });
  }
}

function operatorOf(node: Binary | Unary | BuiltinCall): Operator | undefined {
  if (node.kind === "Builtin") return Object.hasOwn(FUNCTIONS, node.name) ? FUNCTIONS[node.name] : undefined;
  const { operator } = node;
  if (node.kind === "Unary") return UNARY[operator];
  if (operator === "x" && node.left.kind === "List") return undefined;
  const compares = COMPARISONS.has(operator) || operator === "<=>" || operator === "cmp";
  return compares ? (left, right) => runtime.compared(operator, left, right) : BINARY[operator];
}

/** The items of a list of constants, where only a list is wanted. */
function itemsOf(nodes: Expression[]): Expression[] {
  return nodes.flatMap((node) => (node.kind === "List" && node.items.length > 0 ? itemsOf(node.items) : [node]));
}

function fold(node: Expression): Value | null {
  switch (node.kind) {
    case "Binary":
      return attempt(operatorOf(node), [node.left, node.right]);
    case "Unary":
      return attempt(operatorOf(node), [node.operand]);
    case "Builtin":
      return attempt(operatorOf(node), node.name === "join" ? itemsOf(node.arguments) : node.arguments);
    default: {
      const part = survivor(node);
      return part === node ? null : foldedValue(part);
    }
  }
}

const known = new WeakMap<Expression, Value | null>();

/** Null unless perl puts a constant in the expression's place. A named constant counts as 1 or 0, by its truth. */
export function foldedValue(expression: Expression): Value | null {
  const node = unwrap(expression);
  if (node.kind === "Number") return node.value;
  if (node.kind === "String" || node.kind === "Version") return textFrom(node.value);
  if (node.kind === "Call") return node.constant ? (node.isFalse ? 0 : 1) : null;
  if (!/^(?:Binary|Unary|Builtin|Conditional|Logical)$/.test(node.kind)) return null;
  if (!known.has(node)) known.set(node, fold(node));
  return known.get(node);
}

export function isFolded(node: Expression): boolean {
  return foldedValue(node) !== null;
}

/** Undefined unless the test is a constant. */
export function foldedTruth(test: Expression): boolean | undefined {
  const value = foldedValue(test);
  return value === null ? undefined : isTrue(value);
}

/** What is left of a choice with a constant test. Anything else is left as it is. */
export function survivor(node: Expression): Expression {
  if (node.kind !== "Conditional" && node.kind !== "Logical") return node;
  const truth = foldedTruth(node.kind === "Logical" ? node.left : node.test);
  if (truth === undefined) return node;
  if (node.kind === "Conditional") return truth ? node.consequent : node.alternate;
  return node.operator !== "//" && truth === (node.operator === "&&") ? node.right : node.left;
}
