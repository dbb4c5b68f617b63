import { HINT_INTEGER } from "../../../runtime/values/site.ts";
import { isArguments } from "../../analyze/arguments.ts";
import { flatten, isSingle } from "../../analyze/arity.ts";
import { isBuffered } from "../../analyze/buffers.ts";
import { contains, type Node } from "../../analyze/walk.ts";
import { isConcatenation, isLiteral, isNamed, isTopic, unwrap } from "../../ast/forms.ts";
import type { Expression, Variable } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Lowering } from "../lowering.ts";
import { item } from "../places/access.ts";
import { aliases } from "../places/aliases.ts";
import { subscriptsOf } from "../places/elements.ts";
import { PASS } from "../places/place.ts";
import { container } from "../places/variables.ts";
import { inlinedDo } from "./blocks.ts";
import { conditional } from "./conditions.ts";
import { expression, joinedList, list, scalar } from "./expression.ts";
import { isNote, listLate, readLate } from "./late-reads.ts";
import {
  choiceIn,
  containerIn,
  hasRivals,
  namedOperand,
  noted,
  notedOperand,
  perlName,
  soleElement,
  variableIn,
  warnsOfUndefined,
} from "./operand-names.ts";
import { asNumber, inOrder } from "./operands.ts";
import { hasSuspects, namedAmong } from "./suspects.ts";
import { mayBeTwins, notedTwin } from "./twins.ts";

// The names of several operands. They wait in a queue for the operation's warnings, so they must join it in order, with a
// blank for an operand that has none, and only once the operations within the operands have run.

const NOTES = new Set<ir.RuntimeName>(["noteUndefined", "noteElement", "noteCell"]);
const NOTING = new Set<ir.RuntimeName>(["namedCell", "namedTarget", "namedElements", "blamedArguments"]);
const GIVE_TEXT = new Set("join sprintf lc uc lcfirst ucfirst quotemeta chr ord int abs defined exists ref".split(" "));
/** Functions that warn of nothing. */
const QUIET = new Set("defined exists keys length pop ref scalar shift time undef values wantarray".split(" "));

function mayBeUndefined(operand: Expression): boolean {
  const node = unwrap(operand);
  if (node.kind === "Builtin") return !GIVE_TEXT.has(node.name);
  if (node.kind === "Binary") return node.operator === "<=>";
  if (node.kind === "Conditional") return mayBeUndefined(node.consequent) || mayBeUndefined(node.alternate);
  if (node.kind === "Logical" && node.operator !== "&&") return mayBeUndefined(node.right);
  return !isLiteral(node) && !/^(?:Interpolation|Unary|Range|LastIndex|Reference|Anonymous.*)$/.test(node.kind);
}

/** Whether the node's own warnings take names from the queue. */
function takesNames(l: Lowering, node: Node): boolean {
  if (node.kind === "Unary") return node.operator === "-" ? l.hasHint(HINT_INTEGER) : node.operator !== "!";
  if (node.kind === "Binary") return node.operator === "." && isConcatenation(node.left);
  if (node.kind === "Builtin") return !QUIET.has(node.name);
  return /^(?:Interpolation|Match|Substitution|Transliteration|Sort)$/.test(node.kind);
}

function isNoted(value: ir.Expression): value is ir.Logical {
  return value.kind === "Logical" && value.right.kind === "Operation" && NOTES.has(value.right.name);
}

function isNoting(value: ir.Expression): value is ir.Operation {
  return value.kind === "Operation" && NOTING.has(value.name);
}

/** Whether it is a choice between operands that note their names, or an item of a list that does. */
function endsInNote(value: ir.Expression): boolean {
  if (value.kind === "Method" && value.name === "at" && value.target.kind === "Conditional")
    return isNote(value.target.consequent);
  if (value.kind === "Conditional")
    return [value.consequent, value.alternate].some((leg) => isNoted(leg) || endsInNote(leg));
  const right = value.kind === "Logical" ? value.right : undefined;
  return right !== undefined && (isNoted(right) || endsInNote(right));
}

/** Works out an operand that notes its name in `steps`, and gives what notes that again. */
export function withNameAside(l: Lowering, value: ir.Expression, steps: ir.Expression[]): ir.Expression {
  const name = l.temporary();
  const held = l.stable(
    ir.logical(value, "??", ir.sequence([ir.assign(name, ir.op("lastName")), ir.undefinedValue()])),
    steps,
  );
  return ir.logical(held, "??", ir.op("noteUndefined", name));
}

/** Whether it only reads a scalar that has been found already. */
function isVariable(value: ir.Expression): boolean {
  if (value.kind !== "Read" || value.place.kind === "Element") return false;
  return value.place.kind === "Lexical" || value.place.cell.kind === "Member" || value.place.cell.kind === "Temporary";
}

/**
 * Works out the operands up to the one at `last` in `steps`, but leaves the noting of their names where it was, and with
 * `readsLast` the reading of variables.
 */
export function notingAfter(
  l: Lowering,
  values: ir.Expression[],
  last: number,
  steps: ir.Expression[],
  readsLast = false,
): ir.Expression[] {
  const earlier = values.slice(0, Math.max(last, 0));
  if (
    !earlier.some((value) => isNoted(value) || isNoting(value) || endsInNote(value)) ||
    values[last].kind === "Temporary"
  )
    return values;
  return values.map((value, index) => {
    if (index > last || (readsLast && isVariable(isNoted(value) ? value.left : value))) return value;
    if (isNoted(value)) return { ...value, left: l.stable(value.left, steps) };
    if (index < last && endsInNote(value)) return withNameAside(l, value, steps);
    if (!isNoting(value)) return l.stable(value, steps);
    const [first, ...rest] = value.operands;
    return { ...value, operands: [l.stable(first as ir.Expression, steps), ...rest] };
  });
}

/** Works an operand out in `steps`, but for the noting of its name. */
export function workedOut(l: Lowering, value: ir.Expression, steps: ir.Expression[]): ir.Expression {
  return isNoted(value) ? { ...value, left: l.stable(value.left, steps) } : l.stable(value, steps);
}

/** Puts the lowered operands of one operation in step with its warnings. */
export function inStep(
  l: Lowering,
  nodes: Expression[],
  values: ir.Expression[],
  steps: ir.Expression[],
): ir.Expression[] {
  return notingAfter(
    l,
    values,
    nodes.findLastIndex((node) => contains(node, (part) => takesNames(l, part))),
    steps,
    true,
  );
}

/** Lowers the single operands of one operation. Unless it warns of them `inTurn`, any may need a blank. */
export function namer(
  l: Lowering,
  nodes: Expression[],
  rivals: boolean,
  inTurn = true,
): (node: Expression) => ir.Expression {
  const hasName = (node: Expression): boolean =>
    unwrap(node).kind === "Variable" || containerIn(l, node) !== undefined || hasSuspects(l, node);
  const last = warnsOfUndefined(l) ? nodes.findLastIndex(hasName) : -1;
  const blanks = new Set(inTurn || last < 0 ? nodes.slice(0, Math.max(last, 0)) : nodes);
  // One that has no name may be the same scalar as one that has.
  if (last >= 0) for (const node of nodes) if (isNamed(unwrap(node), "$")) blanks.add(node);
  return (node) =>
    notedOperand(l, node, rivals) ?? noted(scalar(l, node), blanks.has(node) && mayBeUndefined(node) ? "" : undefined);
}

/** The keys and values that fill a hash, of which only a key is warned about. */
export function namedPairs(l: Lowering, items: Expression[]): ir.Expression {
  const nodes = flatten(items);
  if (!warnsOfUndefined(l) || !nodes.every(isSingle)) return list(l, items);
  const keys = new Set(nodes.filter((_, index) => index % 2 === 0));
  return list(l, nodes, (node) => (keys.has(node) ? namedOperand(l, node, hasRivals(nodes)) : scalar(l, node)));
}

export interface ListUse {
  rivals: boolean;
  /** For the list of `sprintf`, which is an lvalue: which of its items are used as numbers. */
  formatted?: boolean[];
  /** All its items are used as numbers. */
  numeric?: boolean;
  /** What such a list is of. */
  operation?: string;
  /** The operator fetches each tied scalar as it comes to it. */
  late?: boolean;
}

function namedItems(l: Lowering, node: Expression, use: ListUse, isLast: boolean): ir.Expression {
  const { rivals, formatted, numeric } = use;
  const choice = node.kind === "Do" && warnsOfUndefined(l) && !l.computed.has(node) ? choiceIn(l, node) : undefined;
  if (choice && isSingle(choice.consequent))
    return conditional(l, choice, (branch) =>
      branch === choice.consequent ? ir.array([namedOperand(l, branch, true)]) : namedItems(l, branch, use, isLast),
    );
  const whole = containerIn(l, node);
  if (node.kind === "Slice" && !node.pairs && (whole || formatted)) {
    const operands = [container(l, node.container, "change"), subscriptsOf(l, node), ir.literal(whole ?? "")];
    return ir.op(formatted ? "vivifiedSlice" : "namedSlice", ...operands);
  }
  const values =
    numeric && isNamed(node, "@") && !isArguments(node)
      ? ir.op("numericElements", container(l, node, "read"))
      : formatted && isNamed(node, "@") && !isArguments(node)
        ? ir.op("passedValues", container(l, node, "list"))
        : formatted && node.kind === "Slice"
          ? ir.op("valuesIn", aliases(l, [node], PASS))
          : expression(l, node, "list");
  if (!warnsOfUndefined(l)) return values;
  if (node.kind === "Variable" && node.sigil === "@")
    return namedArray(l, node, values, formatted ? undefined : rivals);
  if (hasSuspects(l, node)) return namedAmong(l, values, node, rivals);
  return isLast ? values : ir.op("namedElements", values, ir.literal(""));
}

/** The values of an array. Unless `rivals` is given, each of its elements is taken to exist. */
export function namedArray(l: Lowering, node: Variable, values: ir.Expression, rivals?: boolean): ir.Expression {
  if (!warnsOfUndefined(l)) return values;
  if (isArguments(node)) return ir.op("blamedArguments", values, ir.ARGUMENTS, ir.flag(rivals !== false));
  const array = rivals === undefined ? undefined : container(l, node, "read");
  return ir.op("namedElements", values, ir.literal(perlName(node)), array, array && ir.flag(rivals === true));
}

/** A `substr` or `vec` that is an lvalue reads its string only for the operation that uses it, which then has the blame. */
export function partReadFor(
  l: Lowering,
  operand: Expression,
  operation: string,
  lower: () => ir.Expression,
): ir.Expression {
  const node = unwrap(operand);
  if (node.kind !== "Builtin" || !/^(?:substr|vec)$/.test(node.name) || node.arguments.length > 3) return lower();
  const subject = unwrap(node.arguments[0]);
  if (isBuffered(l.facts, subject) || l.computed.has(subject) || l.found.has(subject)) return lower();
  const whole = subject.kind === "Slice" ? ir.op("valueIn", item(l, subject, PASS)) : namedOperand(l, subject, true);
  l.computed.set(subject, ir.logical(whole, "??", ir.op("toText", ir.undefinedValue(), ir.literal(operation))));
  const lowered = lower();
  l.computed.delete(subject);
  return lowered;
}

/** What a `do` block comes to, where its variables can be named. Within one, nothing is an lvalue to a format. */
function withoutBlock(l: Lowering, node: Expression, { formatted }: ListUse): Expression {
  if (node.kind !== "Do" || l.computed.has(node) || !warnsOfUndefined(l)) return node;
  const inner = inlinedDo(l, node);
  return inner && (!formatted || isNamed(unwrap(inner), "$")) ? inner : node;
}

/** The list of an operator that warns of each undefined item, such as `join` or `print`. */
export function namedList(l: Lowering, items: Expression[], use: ListUse): ir.Expression {
  const nodes = flatten(flatten(items).map((node) => withoutBlock(l, node, use))).map((node) =>
    use.formatted ? node : (soleElement(node) ?? node),
  );
  // `join` has nothing to do between one element and the next.
  const finish = (part: ir.Expression, isOne: boolean): ir.Expression =>
    !use.late ? part : isOne ? readLate(part) : use.operation === "join" ? part : listLate(part);
  if (!use.formatted && !use.numeric && (!warnsOfUndefined(l) || nodes.every(isLiteral)))
    return list(l, items, (node) => scalar(l, node), finish);
  const lastNamed = nodes.findLastIndex(
    (node) => node.kind === "Variable" || containerIn(l, node) || hasSuspects(l, node),
  );
  const firstList = nodes.findIndex((node) => !isSingle(node));
  const numbers = new Set(nodes.filter((_, index) => use.formatted?.[index] && (firstList < 0 || index < firstList)));
  const named = namer(l, nodes, use.rivals);
  const one = (node: Expression): ir.Expression =>
    use.formatted && use.operation ? partReadFor(l, node, use.operation, () => named(node)) : named(node);
  const lower = (node: Expression): ir.Expression => {
    if (isSingle(node)) return use.numeric || numbers.has(node) ? asNumber(l, one(node), node) : one(node);
    return namedItems(l, node, use, nodes.indexOf(node) >= lastNamed);
  };
  const steps: ir.Expression[] = [];
  const parts = inStep(l, nodes, inOrder(l, nodes, steps, lower, "list"), steps);
  return ir.sequence([
    ...steps,
    joinedList(
      parts.map((part, index) => (isSingle(nodes[index]) ? finish(part, true) : ir.spread(finish(part, false)))),
    ),
  ]);
}

export interface NamedOperands {
  values: ir.Expression[];
  /** The operator's last argument: see `OperandNotes`. */
  notes: ir.Expression | undefined;
}

/**
 * The operands of an operator, with what must run before them added to `steps`. `numeric` says which it uses as numbers.
 * Given `target`, it assigns to its left operand, which has that name and is not among these. A `nameless` one is copied first.
 */
export function namedOperands(
  l: Lowering,
  operands: Expression[],
  steps: ir.Expression[],
  {
    numeric = [],
    target,
    rivals = hasRivals(operands),
    nameless,
  }: { numeric?: boolean[]; target?: string; rivals?: boolean; nameless?: Expression } = {},
): NamedOperands {
  const names = target === undefined ? [] : [`=${target}`];
  const areTwins = mayBeTwins(l, operands);
  const lowered = inOrder(l, operands, steps, (node) => {
    const isNameless = node === nameless;
    const variable = areTwins || isNameless || (rivals && isTopic(node)) ? undefined : variableIn(l, node);
    const queued = areTwins
      ? notedTwin(l, scalar(l, node), node)
      : variable || isNameless
        ? undefined
        : notedOperand(l, node, rivals);
    names.push(queued ? "*" : (variable ?? ""));
    const value = queued ?? scalar(l, node);
    return numeric[operands.indexOf(node)] ? asNumber(l, value, node) : value;
  });
  const notes = names.join(",").replace(/,$/, "");
  return { values: inStep(l, operands, lowered, steps), notes: notes ? ir.operandNotes(notes) : undefined };
}
