import { isArguments } from "../../analyze/arguments.ts";
import { isSingle } from "../../analyze/arity.ts";
import { isAggregate, isConstant, isLiteral, isNamed, unwrap } from "../../ast/forms.ts";
import type { BuiltinCall, Conditional, Expression, Logical, Named } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { declaredOperands, lvalueBuiltin, referent } from "../builtins/builtins.ts";
import { replacement, transliteration } from "../builtins/strings.ts";
import { doForAliases } from "../expressions/blocks.ts";
import { callForAliases, inlinedConstant } from "../expressions/calls.ts";
import { choiceOfItems, conditional } from "../expressions/conditions.ts";
import { expression, scalar } from "../expressions/expression.ts";
import type { Lowering } from "../lowering.ts";
import { variableOf } from "../scope.ts";
import { cellIn, item } from "./access.ts";
import { aliases } from "./aliases.ts";
import { assignedPlace } from "./assignment.ts";
import { declare, localCell } from "./declarations.ts";
import { elementPlace } from "./elements.ts";
import { aliasTargets } from "./refaliasing.ts";
import { type Access, container, globFor, scalarCell } from "./variables.ts";

/** Why an expression is wanted as the scalar itself, and not as its value. */
export type Purpose =
  /** To be given a value. It must be an lvalue, and comes to exist. */
  | "assign"
  /** To be changed, kept or looped over. It comes to exist, and a constant is read-only. */
  | "alias"
  /** The same for the result of an lvalue sub, which must be an lvalue if the call is assigned to. */
  | "return"
  /** To be an argument. An element comes to exist only if the sub assigns to it. */
  | "pass"
  /** Perl only fetches it, but hands on the very scalar, as `sort` and the left of `||` do. */
  | "fetch";

/** The scalar that an expression stands for. */
export type Place =
  | ir.Place
  /** A cell or a bare value, as it turns out when it runs. For an element that has been found, `of` says which. */
  | { kind: "Item"; item: ir.Expression; of?: ir.Place }
  /** A value that has no other name. */
  | { kind: "Temporary"; value: ir.Expression }
  /** A named constant has one `cell` for all its uses. */
  | { kind: "Constant"; value: ir.Expression; cell?: ir.Expression };

/** An argument needs its alias only if the callee could tell. */
export interface Loan {
  callee: ir.Expression;
  positions: number;
}

export interface Demand {
  purpose: Purpose;
  loan?: Loan;
  /** It is wanted for what it refers to. */
  dereferenced?: boolean;
  /** It is a call whose results an lvalue sub returns as they are. */
  handedOn?: boolean;
}

export const ASSIGN: Demand = { purpose: "assign" };
export const ALIAS: Demand = { purpose: "alias" };
export const PASS: Demand = { purpose: "pass" };
export const FETCH: Demand = { purpose: "fetch" };

/** The same loan, for an operand that is only fetched. */
export function fetching({ loan }: Demand): Demand {
  return loan ? { purpose: "fetch", loan } : FETCH;
}

/** How a variable is dereferenced for a purpose. */
export function accessFor(purpose: Purpose): Access {
  return purpose === "fetch" ? "read" : purpose === "pass" ? "list" : "change";
}

function cellPlace(cell: ir.Expression): Place {
  return { kind: "Cell", cell };
}

export function isConstantValue(node: Expression): boolean {
  if (node.kind === "List") return node.items.length === 0;
  if (node.kind === "Unary") return node.operator === "!" && isLiteral(node.operand);
  if (node.kind === "Builtin") return node.name === "undef" && node.arguments.length === 0;
  return isLiteral(node) || (node.kind === "Call" && node.inlined !== undefined);
}

/** The one scalar that `undef` gives, which warnings tell from a variable that is undefined. */
export function undefItself(l: Lowering): ir.Expression {
  return l.constant("undef", "undefItself", () => ir.op("readOnly", ir.undefinedValue()));
}

function valueAsPlace(l: Lowering, node: Expression, purpose?: Purpose): Place {
  if (node.kind === "Call" && node.inlined !== undefined && !l.computed.has(node))
    return { kind: "Constant", value: scalar(l, node), cell: ir.method(inlinedConstant(l, node), "cell") };
  if (node.kind === "String" && purpose === "alias") {
    const held = l.constant(node, "literal", () => ir.op("retain", ir.op("literalCell", scalar(l, node))));
    return { kind: "Constant", value: scalar(l, node), cell: held };
  }
  return { kind: isConstantValue(node) || node.kind === "Sort" ? "Constant" : "Temporary", value: scalar(l, node) };
}

function namedPlace(l: Lowering, node: Named, { purpose }: Demand): Place {
  if (node.sigil === "*" && purpose !== "pass" && purpose !== "fetch")
    return cellPlace(ir.op("globCell", globFor(l, node)));
  if (isAggregate(node) && purpose !== "fetch") {
    const count = ir.method(container(l, node, "list"), node.sigil === "@" ? "size" : "summary");
    // Perl has one zero for all the empty lexicals.
    if (purpose === "pass" || node.kind === "Dereference") return { kind: "Temporary", value: count };
    return { kind: "Item", item: ir.logical(count, "||", ir.op("readOnly", ir.literal(0))) };
  }
  if (node.sigil !== "$") return valueAsPlace(l, node);
  if (node.kind === "Variable" && node.binding) return { kind: "Lexical", variable: variableOf(l, node.binding) };
  return cellPlace(scalarCell(l, node, accessFor(purpose)));
}

/** `||` and its kin give the operand itself, but create no element, unless perl has folded the operator away. */
export function operandDemand({ operator, left }: Logical, operand: Expression, demand: Demand): Demand {
  const isReached = operator !== "//" && (unwrap(operand).kind === "Builtin" || demand.purpose === "return");
  return isReached || isConstant(left) || demand.purpose === "assign" ? demand : fetching(demand);
}

function chosenOperand(l: Lowering, node: Logical, demand: Demand): Place {
  const [left, right] = [node.left, node.right].map((operand) =>
    item(l, operand, operandDemand(node, operand, demand)),
  );
  return { kind: "Item", item: choiceOfItems(l, node.operator, left, right) };
}

function chosenBranch(l: Lowering, node: Conditional, demand: Demand): Place {
  const { purpose } = demand;
  if (purpose !== "assign") return { kind: "Item", item: conditional(l, node, (branch) => item(l, branch, demand)) };
  return cellPlace(conditional(l, node, (branch) => cell(l, branch, demand)));
}

function lastOf(l: Lowering, node: Expression, demand: Demand): Place {
  return { kind: "Item", item: ir.method(aliases(l, [node], demand), "at", ir.literal(-1)) };
}

function builtinPlace(l: Lowering, node: BuiltinCall, demand: Demand, steps: ir.Expression[]): Place {
  const { name, arguments: operands } = node;
  const operand = operands[0] && unwrap(operands[0]);
  const isChanged = demand.purpose !== "pass" && demand.purpose !== "fetch";
  switch (name) {
    case "scalar":
      if (operands.length !== 1 || (isAggregate(operand) && !node.implied)) break;
      return placeOf(
        l,
        operand,
        isChanged || node.implied || operand.kind === "Transliteration" || operand.kind === "Builtin"
          ? demand
          : fetching(demand),
        steps,
      );
    case "tie":
    case "tied":
      if (demand.purpose === "fetch" || operands.length === 0) break;
      return cellPlace(ir.op(`${name}Cell`, ...declaredOperands(l, node)));
    case "lock":
      if (isNamed(operand, "$")) return placeOf(l, operand, demand, steps);
      break;
    case "delete": {
      if (operand.kind !== "Element" || operand.container.sigil === "*" || !isChanged) break;
      const { container: target, key } = elementPlace(l, operand, "delete");
      return cellPlace(ir.op("deleteCell", target, key));
    }
    case "shift":
    case "pop":
      if (isChanged) return cellPlace(ir.op("takeCell", referent(l, operand), ir.literal(name)));
      if (name === "shift" && isArguments(operand)) return { kind: "Item", item: ir.op("shiftAlias", ir.ARGUMENTS) };
      break;
    default: {
      if (name === "substr" && operands.length === 4 && demand.purpose === "pass")
        return { kind: "Temporary", value: replacement(l, node, PASS) };
      if (name === "substr" && demand.purpose === "fetch")
        return { kind: "Item", item: ir.logical(scalar(l, node), "??", undefItself(l)) };
      const part = demand.purpose === "fetch" ? undefined : lvalueBuiltin(l, node, demand);
      if (part) return { kind: "Item", item: part };
    }
  }
  return valueAsPlace(l, node);
}

/**
 * The one way from an expression in scalar context to what can be changed, aliased or passed. What must run first is added
 * to `steps`.
 */
export function placeOf(l: Lowering, node: Expression, demand: Demand, steps: ir.Expression[]): Place {
  const known = l.found.get(node);
  if (known) return known;
  if (l.computed.has(node)) return valueAsPlace(l, node);
  switch (node.kind) {
    case "Variable":
    case "Dereference":
      return namedPlace(l, node, demand);
    case "Element":
      return node.container.sigil === "*" ? valueAsPlace(l, node) : elementPlace(l, node);
    case "Slice":
    case "ListSlice":
      // A slice stands for its last item.
      if (demand.purpose === "fetch") return valueAsPlace(l, node);
      return lastOf(l, node, demand);
    case "LastIndex": {
      if (demand.purpose === "fetch") return valueAsPlace(l, node);
      const array = container(l, node.array, "change");
      const { loan } = demand;
      if (loan) return { kind: "Item", item: ir.op("lendLastIndex", loan.callee, ir.literal(loan.positions), array) };
      return cellPlace(ir.op("lastIndexCell", array));
    }
    case "List":
      if (node.items.length === 0) return valueAsPlace(l, node);
      for (const earlier of node.items.slice(0, -1)) steps.push(expression(l, earlier, "void"));
      return placeOf(l, node.items[node.items.length - 1], demand, steps);
    case "Declaration":
      if (isAggregate(node.target)) return valueAsPlace(l, node);
      steps.push(...declare(l, node));
      return placeOf(l, node.target, demand, steps);
    case "Local":
      if (isSingle(node)) return cellPlace(localCell(l, unwrap(node.target), false));
      if (isAggregate(unwrap(node.target))) return valueAsPlace(l, node);
      return lastOf(l, node, demand);
    case "Assignment":
    case "CompoundAssignment":
    case "Increment":
      return assignedPlace(l, node, steps) ?? valueAsPlace(l, node);
    case "Conditional":
      return chosenBranch(l, node, demand);
    case "Logical":
      return chosenOperand(l, node, demand);
    case "Reference":
      if (demand.purpose !== "assign") return valueAsPlace(l, node);
      return cellPlace(ir.index(aliasTargets(l, node.operand), ir.literal(0)));
    case "Call":
    case "MethodCall":
      return isSingle(node) ? valueAsPlace(l, node) : { kind: "Item", item: callForAliases(l, node, "scalar", demand) };
    case "Do":
      return { kind: "Item", item: doForAliases(l, node, "scalar", demand) };
    case "EvalBlock":
    case "EvalString":
      return demand.purpose === "return" ? cellPlace(ir.op("temporaryCell", scalar(l, node))) : valueAsPlace(l, node);
    case "Builtin":
      return builtinPlace(l, node, demand, steps);
    case "Transliteration":
      // As an argument, it creates an element only by changing it.
      return demand.purpose === "pass"
        ? { kind: "Temporary", value: transliteration(l, node, PASS) }
        : valueAsPlace(l, node);
    // These make their values. The parser has refused to assign to them.
    case "Number":
    case "String":
    case "Version":
    case "Interpolation":
    case "Binary":
    case "ComparisonChain":
    case "Unary":
    case "Range":
    case "AnonymousArray":
    case "AnonymousHash":
    case "AnonymousSub":
    case "FileTest":
    case "ListTransform":
    case "Sort":
    case "Match":
    case "Substitution":
    case "QuoteRegex":
    case "Require":
    case "Return":
    case "LoopJump":
    case "Goto":
      return valueAsPlace(l, node, demand.purpose);
  }
}

/** An expression in scalar context as a `Scalar`. */
export function cell(l: Lowering, node: Expression, demand: Demand = ALIAS): ir.Expression {
  const steps: ir.Expression[] = [];
  const place = placeOf(l, node, demand, steps);
  return ir.sequence([...steps, cellIn(place, demand)]);
}
