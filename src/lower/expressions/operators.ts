import { toCharacters } from "../../../runtime/values/convert.ts";
import { HINT_INTEGER } from "../../../runtime/values/site.ts";
import { isSingle } from "../../analyze/arity.ts";
import { hasEffects, mayStore } from "../../analyze/effects.ts";
import { foldedValue, isFolded, survivor } from "../../ast/folding.ts";
import { isConcatenation, isLiteral, isNamed, unwrap } from "../../ast/forms.ts";
import type {
  Binary,
  BinaryOperator,
  ComparisonChain,
  Expression,
  Interpolation,
  Range,
  Unary,
} from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Want } from "../destination.ts";
import type { Lowering } from "../lowering.ts";
import { unfetchedList } from "../places/unfetched.ts";
import { condition } from "./conditions.ts";
import { byContext, list, scalar } from "./expression.ts";
import { lateVariable, readLate } from "./late-reads.ts";
import { inStep, namedOperands, namer, workedOut } from "./named-lists.ts";
import {
  chosenOperand,
  hasRivals,
  isFixedElement,
  namedOperand,
  nameWithin,
  notedAs,
  notedOperand,
  soleElement,
  soleName,
  variableIn,
} from "./operand-names.ts";
import { asNumber, inOrder } from "./operands.ts";
import { isRedirection, redirection } from "./redirections.ts";
import { mayBeTwins, notedTwin } from "./twins.ts";

const FUNCTIONS: Partial<Record<BinaryOperator, ir.RuntimeName>> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "modulo",
  "**": "power",
  ".": "concat",
  x: "repeat",
  "&": "bitAnd",
  "|": "bitOr",
  "^": "bitXor",
  "<<": "shiftLeft",
  ">>": "shiftRight",
  "<=>": "compareNumbers",
  cmp: "compareTexts",
};
const INTEGER_FUNCTIONS: Partial<Record<BinaryOperator, ir.RuntimeName>> = {
  "+": "integerAdd",
  "-": "integerSubtract",
  "*": "integerMultiply",
  "/": "integerDivide",
  "%": "integerModulo",
};
/** These give JavaScript booleans. */
const TESTS: Partial<Record<BinaryOperator, ir.RuntimeName>> = {
  "==": "equal",
  "!=": "unequal",
  "<": "less",
  ">": "greater",
  "<=": "atMost",
  ">=": "atLeast",
  eq: "sameText",
  ne: "differentText",
};
export function isComparison(operator: BinaryOperator): boolean {
  return operator in TESTS || /^[lg][te]$/.test(operator);
}

/** Which of its two operands an operator uses as numbers. A bit operator may do so, but only if one is a number already. */
export function numericSides(l: Lowering, operator: BinaryOperator): [left: boolean, right: boolean] {
  if (operator === "x") return [false, true];
  const isNumeric =
    /^(?:[-+*/%<>]|[<>=!]=|<=>|\*\*|<<|>>)$/.test(operator) || (/^[&|^]$/.test(operator) && l.hasFeature("bitwise"));
  return [isNumeric, isNumeric];
}

function isConstantNumber(node: Expression): boolean {
  return typeof foldedValue(node) === "number";
}

/** Whether it gives a number whatever its operands are, overloading aside. */
function givesNumber(expression: Expression): boolean {
  const node = unwrap(expression);
  if (node.kind === "Binary")
    return /^[&|^]$/.test(node.operator)
      ? givesNumber(node.left) || givesNumber(node.right)
      : isSingle(node) && /^(?:[-+*/%]|\*\*|<<|>>)$/.test(node.operator);
  if (node.kind === "Builtin") return /^(?:length|ord|int|abs|hex|oct)$/.test(node.name);
  return node.kind === "LastIndex" || isNamed(node, "@") || isConstantNumber(node);
}

function numericOperands(l: Lowering, { operator, left, right }: Binary): boolean[] {
  const hasNumber =
    /^[&|^]$/.test(operator) && [left, right].some((side) => side.kind === "Number" || isConstantNumber(side));
  return hasNumber ? [true, true] : numericSides(l, operator);
}

/** An operand that is a variable is left for arithmetic or a comparison to fetch, if it is tied. */
export function operandOf(l: Lowering, operator: BinaryOperator, value: ir.Expression): ir.Expression {
  const fetches = l.hasHint(HINT_INTEGER)
    ? operator in INTEGER_FUNCTIONS
    : isComparison(operator) || /^(?:[-+*/%]|\*\*|<<|>>|<=>|cmp)$/.test(operator);
  return fetches ? lateVariable(value) : value;
}

/** With `test`, a comparison gives a JavaScript boolean, whatever an overloaded one returns. */
export function applyOperator(
  l: Lowering,
  operator: BinaryOperator,
  left: ir.Expression,
  right: ir.Expression,
  notes: ir.Expression | undefined,
  test = false,
): ir.Expression {
  if (operator === "xor") return ir.binary(ir.op("isTrue", left), "!==", ir.op("isTrue", right));
  if (l.hasHint(HINT_INTEGER)) {
    const name = INTEGER_FUNCTIONS[operator];
    if (name) return ir.op(name, left, right, notes);
    if (/^(?:[=!]=|[<>]=?|<=>)$/.test(operator))
      [left, right] = [left, right].map((value) => ir.op("integerOperand", value));
  }
  if (/^[&|^]/.test(operator) && (operator.length > 1 || l.hasFeature("bitwise")))
    return ir.op("bitwise", ir.literal(operator), left, right, notes);
  const name = FUNCTIONS[operator] ?? (test ? TESTS[operator] : undefined);
  if (name) return ir.op(name, left, right, notes);
  if (operator === "~~" || operator === "isa")
    return ir.op(operator === "isa" ? "isInstance" : "smartmatch", left, right);
  const compared = ir.op("compared", ir.literal(operator), left, right, notes);
  return test ? ir.op("isTrue", compared) : compared;
}

/** `a . b . c`, which nests to the left, as one list. */
function concatenated(node: Expression): Expression[] {
  const parts: Expression[] = [];
  for (; isConcatenation(node); node = (unwrap(node) as Binary).left) parts.push((unwrap(node) as Binary).right);
  return [node, ...parts.reverse()];
}

/** Up to this many parts are passed one by one. */
const MOST_OPERANDS = 1000;

const MOST_JOINED = 64;

/** The left one of two parts, which is fetched after whatever the right one fetches. */
function firstPart(value: ir.Expression, right: Expression): ir.Expression {
  return isFolded(right) || isNamed(unwrap(right), "$") ? value : readLate(value);
}

function joinParts(l: Lowering, node: Expression, parts: Expression[]): ir.Expression {
  const operand = namer(l, parts, hasRivals(parts) || l.contested.has(node));
  const steps: ir.Expression[] = [];
  // Perl works all the parts out before it reads any, unless they are very many.
  const together = parts.filter((part) => !isFolded(part)).length > MOST_JOINED ? 2 : parts.length;
  const lowered = [
    ...inOrder(l, parts.slice(0, together), steps, operand, "text"),
    ...parts.slice(together).map(operand),
  ];
  const values = inStep(l, parts, lowered, steps).map(readLate);
  return ir.sequence([
    ...steps,
    ir.op("interpolate", ...(values.length > MOST_OPERANDS ? [ir.spread(ir.array(values))] : values)),
  ]);
}

/** The branch that a literal test leaves. */
function chosenByLiteral(expression: Expression): Expression {
  const node = unwrap(expression);
  return node.kind === "Conditional" && isLiteral(unwrap(node.test)) ? survivor(node) : expression;
}

function soleOperand(expression: Expression): Expression {
  const node = unwrap(expression);
  return node.kind === "Builtin" && node.name === "scalar" && node.arguments.length === 1 ? node.arguments[0] : node;
}

export function binary(l: Lowering, node: Binary, want: Want, test = false): ir.Expression {
  const plain = (operation: Binary): ir.Expression => onValues(l, operation, want, test);
  return isRedirection(node, want) && !(test && isComparison(node.operator))
    ? redirection(l, node, plain)
    : plain(node);
}

function onValues(l: Lowering, node: Binary, want: Want, test: boolean): ir.Expression {
  const { operator, left, right } = node;
  if (operator === "xor") return ir.binary(condition(l, left), "!==", condition(l, right));
  if (!isSingle(node)) {
    const repeated = (): ir.Expression => {
      const unfetched = unfetchedList(l, [left]);
      const items = unfetched ?? list(l, [left]);
      const count = asNumber(l, namedOperand(l, right, !isLiteral(unwrap(left))), right);
      const steps: ir.Expression[] = [];
      const isLate = unfetched && mayStore(right) && !hasEffects(left);
      const all = ir.op("repeatList", items, isLate ? workedOut(l, count, steps) : count);
      return ir.sequence([...steps, unfetched ? ir.op("fetchFirst", all) : all]);
    };
    const joined = (): ir.Expression => {
      const steps: ir.Expression[] = [];
      const [text, count] = inOrder(l, [left, right], steps, (each) => scalar(l, each));
      return ir.sequence([...steps, ir.op("repeat", text, asNumber(l, count, right))]);
    };
    return byContext(l, want, repeated, joined);
  }
  if (operator === "~~") return applyOperator(l, operator, smartOperand(l, left), smartOperand(l, right), undefined);
  if (operator === "." && isConcatenation(left)) return joinParts(l, node, concatenated(node));
  const steps: ir.Expression[] = [];
  const { values, notes } = namedOperands(l, [operator === "x" ? left : chosenByLiteral(left), right], steps, {
    numeric: numericOperands(l, node),
    rivals: hasRivals([left, right]) || l.contested.has(node) || (operator === "<=>" && !l.hasHint(HINT_INTEGER)),
    nameless:
      operator === "x" && (!isFolded(right) || unwrap(soleOperand(left)).kind === "ListSlice") ? left : undefined,
  });
  const first = operator === "." ? firstPart(values[0], right) : operandOf(l, operator, values[0]);
  return ir.sequence([...steps, applyOperator(l, operator, first, operandOf(l, operator, values[1]), notes, test)]);
}

/** `~~` and `given` take arrays, hashes, slices and patterns by reference. */
export function smartOperand(l: Lowering, operand: Expression): ir.Expression {
  const node = unwrap(operand);
  const { start } = node;
  if (node.kind === "Match" && node.subject.kind === "Variable" && node.subject.name === "main::_")
    return scalar(l, { kind: "QuoteRegex", pattern: node.pattern, start });
  if (node.kind === "Slice") return scalar(l, { kind: "AnonymousArray", items: [node], start });
  const aggregate =
    (node.kind === "Variable" || node.kind === "Dereference") && (node.sigil === "@" || node.sigil === "%");
  return scalar(l, aggregate ? { kind: "Reference", operand: node, start } : node);
}

export function comparisonChain(l: Lowering, { operators, operands }: ComparisonChain): ir.Expression {
  const sidesAt = (index: number): Expression[] =>
    operands
      .slice(index, index + 2)
      .map((node) => chosenOperand(l, node))
      .map((node) => soleElement(node) ?? node);
  const twinned = mayBeTwins(l, sidesAt(0));
  const isChoice = /^(?:Conditional|Logical|Do)$/.test(sidesAt(0)[0].kind);
  const firstChoice = isChoice ? notedOperand(l, operands[0], hasRivals(sidesAt(0))) : undefined;
  const operand = (index: number): ir.Expression => {
    const isNumeric = [operators[index - 1], operators[index]].some((each) => each && numericSides(l, each)[0]);
    const named = index === 0 ? firstChoice : undefined;
    const value = named ?? scalar(l, operands[index]);
    const marked = isNumeric ? asNumber(l, value, operands[index]) : value;
    return twinned && index < 2 ? marked : operandOf(l, operators[Math.max(index - 1, 0)], marked);
  };
  const link = (index: number, left: ir.Expression): ir.Expression => {
    const sides = sidesAt(index);
    const areTwins = index === 0 && twinned;
    // Perl does not see the operand that the comparison before has left for it, and so looks for both within the other.
    const names =
      index > 0
        ? sides.map((side) => soleName(l, sides[1]) ?? nameWithin(l, side, sides[1]) ?? "")
        : sides.map((node) => (areTwins || isFixedElement(l, node) ? "*" : (variableIn(l, node) ?? "")));
    if (index === 0 && firstChoice) names[0] = "*";
    const note = (value: ir.Expression, side: number): ir.Expression =>
      areTwins
        ? notedTwin(l, value, sides[side])
        : names[side] === "*" && isFixedElement(l, sides[side])
          ? notedAs(l, value, sides[side], !isFolded(sides[0]))
          : value;
    const compare = (right: ir.Expression): ir.Expression =>
      applyOperator(
        l,
        operators[index],
        note(left, 0),
        note(right, 1),
        names.join("") ? ir.literal(names.join()) : undefined,
      );
    // A variable is read once the operand after it has run.
    const isLate = unwrap(operands[index]).kind === "Variable" && mayStore(operands[index + 1]);
    if (isLate && index > 0) left = operand(index);
    if (index === operators.length - 1 && !isLate) return compare(operand(index + 1));
    const [right, result] = [l.temporary(), l.temporary()];
    const next = ir.assign(right, operand(index + 1));
    const compared = isLate ? ir.sequence([next, compare(right)]) : compare(next);
    if (index === operators.length - 1) return compared;
    const holds = ir.op("isTrue", ir.assign(result, compared));
    return ir.conditional(holds, link(index + 1, right), result);
  };
  return link(0, operand(0));
}

export function unary(l: Lowering, node: Unary): ir.Expression {
  const { operator, operand } = node;
  if (operator === "!")
    return operand.kind === "Builtin" && operand.name === "keys"
      ? ir.not(condition(l, operand))
      : ir.op("not", scalar(l, operand));
  if (operator !== "-") {
    const form = operator === "~." ? "string" : l.hasFeature("bitwise") ? "numeric" : undefined;
    return ir.op("complement", namedOperand(l, operand), form && ir.literal(form));
  }
  if (l.hasHint(HINT_INTEGER)) return ir.op("integerNegate", namedOperand(l, operand));
  if (operand.kind === "Number" && typeof operand.value === "number")
    return ir.literal(operand.value === 0 && !operand.float ? 0 : -operand.value);
  const text = foldedValue(operand);
  const isNumber = text !== null && !/^[-+A-Za-z_]/.test(toCharacters(text));
  const { values, notes } = namedOperands(l, [operand], [], { numeric: [isNumber] });
  const [value] = values;
  if (value.kind === "Operation" && value.name === "ref") return ir.op("negate", asNumber(l, value), notes);
  return ir.op(
    "negate",
    value.kind === "Read" && value.place.kind !== "Element" ? { ...value, numeric: true, negated: true } : value,
    notes,
  );
}

export function interpolation(l: Lowering, node: Interpolation): ir.Expression {
  const { parts } = node;
  if (parts.length > 2) return joinParts(l, node, parts);
  if (parts.length < 2) return parts.length === 0 ? ir.literal("") : ir.op("stringify", namedOperand(l, parts[0]));
  const steps: ir.Expression[] = [];
  const { values, notes } = namedOperands(l, parts, steps, { rivals: hasRivals(parts) || l.contested.has(node) });
  return ir.sequence([...steps, ir.op("concat", firstPart(values[0], parts[1]), values[1], notes)]);
}

/** A constant end of a flip-flop is a line number of the input. */
function flipFlopTest(l: Lowering, node: Expression): ir.Expression {
  return l.thunk(() =>
    isLiteral(node)
      ? ir.op("isInputLine", ir.method(ir.member(l.glob("main::."), "scalar"), "get"), scalar(l, node))
      : scalar(l, node),
  );
}

export function rangeEnds(l: Lowering, { left, right }: Range): [first: ir.Expression, last: ir.Expression] {
  const named = namer(l, [left, right], hasRivals([left, right]));
  const counts = givesNumber(left) || givesNumber(right);
  const end = (node: Expression): ir.Expression =>
    counts && !isFolded(node) ? asNumber(l, named(node), node) : named(node);
  const start = unwrap(left);
  // A loop over plain bounds is easier to count.
  if (start.kind === "Variable" && start.binding && !l.factsOf(start.binding).captured) return [end(left), end(right)];
  const steps: ir.Expression[] = [];
  const [first, last] = inOrder(l, [left, right], steps, end, "text");
  return [ir.sequence([...steps, first]), last];
}

export function range(l: Lowering, node: Range, want: Want): ir.Expression {
  return byContext(
    l,
    want,
    () => ir.op("range", ...rangeEnds(l, node)),
    () => {
      const state = l.names.take("between");
      l.instance.push(ir.declare("const", state, ir.op("flipFlop", ir.literal(node.operator === "..."))));
      return ir.method(ir.id(state), "step", flipFlopTest(l, node.left), flipFlopTest(l, node.right));
    },
  );
}
