import { isArguments, isOrdinaryGlob, isOrdinaryScalar } from "../../analyze/arguments.ts";
import { flatten, isSingle, skipsValues } from "../../analyze/arity.ts";
import { hasEffects } from "../../analyze/effects.ts";
import { seesExtent } from "../../analyze/extents.ts";
import { isAggregate, isNamed, isSameVariable, unwrap } from "../../ast/forms.ts";
import type { Assignment, Expression, Variable } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Want } from "../destination.ts";
import { callForAliases } from "../expressions/calls.ts";
import { conditional } from "../expressions/conditions.ts";
import { byContext, joinItems, list, scalar } from "../expressions/expression.ts";
import { namedPairs } from "../expressions/named-lists.ts";
import { namedSubscript, perlName, warnsOfUndefined } from "../expressions/operand-names.ts";
import { changesValue } from "../expressions/operands.ts";
import { splitInto } from "../expressions/patterns.ts";
import { plainOrder } from "../expressions/sort.ts";
import type { Lowering } from "../lowering.ts";
import { cellIn, settled, target } from "./access.ts";
import { aliases } from "./aliases.ts";
import { declare, isFresh, localCell, localGlob, localTargets } from "./declarations.ts";
import { ALIAS, ASSIGN, cell, FETCH } from "./place.ts";
import { aliasTargets } from "./refaliasing.ts";
import { unfetchedList } from "./unfetched.ts";
import { container } from "./variables.ts";

/** Up to this many values wait in temporaries, and not in a list. */
const MOST_SINGLES = 16;

function isSkip(node: Expression): boolean {
  return node.kind === "Builtin" && node.name === "undef" && node.arguments.length === 0;
}

/** An array of what the runtime's `assignList` assigns to. */
export function targetArray(l: Lowering, items: Expression[]): ir.Expression {
  const one = (node: Expression): ir.Expression => {
    if (node.kind === "Local") return ir.index(localTargets(l, node.target, true), ir.literal(0));
    return isSkip(node) ? ir.undefinedValue() : cell(l, node, ASSIGN);
  };
  return joinItems(flatten(items), one, (node) => {
    if (isAggregate(node)) return ir.array([container(l, node, "change")]);
    if (node.kind === "Reference") return aliasTargets(l, node.operand);
    if (node.kind === "Declaration") return ir.sequence([...declare(l, node), targetArray(l, [node.target])]);
    if (node.kind === "Local") return localTargets(l, node.target, true);
    if (node.kind === "Call" || node.kind === "MethodCall") return callForAliases(l, node, "targets", ASSIGN);
    if (node.kind === "Binary" && node.operator === "x")
      return ir.op("repeatList", targetArray(l, [node.left]), scalar(l, node.right));
    return node.kind === "Conditional"
      ? conditional(l, node, (branch) => targetArray(l, [branch]))
      : aliases(l, [node], ASSIGN);
  });
}

/** A slice with a fixed number of subscripts as its elements, where its container can be named again for each. */
function elementsOf(node: Expression): Expression[] {
  if (node.kind !== "Slice" || node.pairs || node.container.kind !== "Variable" || hasEffects(node)) return [node];
  const { container: whole, start } = node;
  const keys = flatten([node.keys]);
  return keys.length > 1 && keys.length <= MOST_SINGLES && keys.every(isSingle)
    ? keys.map((key) => ({ kind: "Element", container: whole, key, start, ofSlice: true }))
    : [node];
}

/** Whether each target is one scalar or a whole container, which can be found without the others coming to exist. */
function areFixed(nodes: Expression[]): boolean {
  const isFixed = (node: Expression, index: number): boolean => {
    if (node.kind === "Declaration" || node.kind === "Variable" || isSkip(node)) return true;
    if (node.kind !== "Element" && node.kind !== "Dereference") return false;
    if (nodes.length === 1) return true;
    const earlier = nodes.slice(0, index);
    const isApart = (other: Expression): boolean =>
      other.kind === "Element" ? !seesExtent(node, other.container) : !isAggregate(other);
    return !hasEffects(node) && earlier.every(isApart) && !(node.kind === "Element" && node.key.kind === "Unary");
  };
  return nodes.every(isFixed);
}

/** Where a value goes. Perl finds every target before it assigns to any: `($i, $a[$i]) = ...`. */
interface Target {
  place?: ir.Place;
  /** An array or hash, which takes all the rest. */
  whole?: ir.Expression;
  /** Just declared, so that it holds nothing which the values could depend on. */
  fresh: boolean;
}

function targetsOf(l: Lowering, nodes: Expression[], steps: ir.Expression[]): Target[] {
  const find = (node: Expression, fresh: boolean): Target => {
    if (isSkip(node)) return { fresh: true };
    const isAlone = nodes.length === 1 || node.kind === "Variable";
    if (isAggregate(node))
      return { whole: isAlone ? container(l, node, "change") : l.stable(container(l, node, "change"), steps), fresh };
    const place = target(l, node, steps);
    return { place: isAlone ? place : settled(l, place, steps), fresh };
  };
  return nodes.flatMap((node) => {
    if (node.kind !== "Declaration") return [find(node, false)];
    steps.push(...declare(l, node));
    return flatten([node.target]).map((each) => find(each, isFresh(l, { ...node, target: each as Variable })));
  });
}

/** Whether it can be another name for undef itself. */
function mayBeAlias(place: ir.Place): boolean {
  if (place.kind === "Lexical") return place.variable.fixed;
  return place.kind === "Cell" || place.container.kind === "Arguments";
}

function argumentName(place: ir.Place): ir.Expression | undefined {
  return place.kind === "Element" && place.key.kind === "Literal" ? ir.literal(`$_[${place.key.value}]`) : undefined;
}

function store({ place, whole, fresh }: Target, value: ir.Expression): ir.Expression[] {
  if (!place) return whole ? [ir.method(whole, "assign", value)] : [];
  const isAlias = !fresh && mayBeAlias(place);
  return [
    isAlias ? ir.op("assignListed", cellIn(place, ASSIGN), value, argumentName(place)) : ir.write(place, value, fresh),
  ];
}

/**
 * Unless its targets are all lexicals, perl first copies the values that an earlier target could overwrite, and one beyond.
 * This gives the position of the first of those.
 */
function copiedFrom(targets: Expression[]): ir.Expression | undefined {
  const first = targets.findIndex((node) => !isSkip(node));
  const areLexicals = targets.every((node) => node.kind === "Variable" && node.binding);
  return targets.length < 2 || first < 0 || areLexicals ? undefined : ir.literal(first + 1);
}

/** The values of the right side. `split` is told how many are wanted, and unless it `isWhole`, no more are fetched. */
function valuesFor(l: Lowering, node: Assignment, isWhole = false): ir.Expression {
  const nodes = flatten([node.target.kind === "Declaration" ? node.target.target : node.target]);
  const splits = node.value.kind === "Builtin" && node.value.name === "split" && node.value.arguments.length < 3;
  if (splits && node.value.kind === "Builtin" && nodes.every(isSingle))
    return splitInto(l, node.value, nodes.length + 1);
  const fillsHash = nodes.length === 1 && isNamed(nodes[0], "%");
  const computed = l.computed.get(node.value);
  if (computed || fillsHash) return computed ?? namedPairs(l, [node.value]);
  const items = flatten([node.value]).flatMap(elementsOf);
  const isSliced = nodes.length === 1 && nodes[0].kind === "Slice" && !items.every(isSingle);
  const whole = isSliced ? unfetchedList(l, [node.value]) : undefined;
  if (whole) return ir.op("fetchFirst", whole, ir.literal(Infinity), ir.literal(1));
  const usesAll =
    isWhole || !nodes.every(isSingle) || (items.length <= nodes.length && items.every(isSingle) && !nodes.some(isSkip));
  const unfetched = usesAll ? undefined : unfetchedList(l, [node.value]);
  return unfetched ? ir.op("fetchFirst", unfetched, ir.literal(nodes.length), copiedFrom(nodes)) : list(l, items);
}

export function argumentAt(position: number): ir.Expression {
  return ir.read({
    kind: "Element",
    of: "array",
    container: ir.ARGUMENTS,
    key: ir.literal(position),
    field: undefined,
  });
}

/** `my ($self, %options) = @_` */
function unpacking(targets: Target[]): ir.Expression[] {
  const rest = targets.findIndex(({ whole }) => whole);
  const valueAt = (index: number): ir.Expression =>
    index === rest ? ir.method(ir.ARGUMENTS, "rest", ir.literal(index)) : argumentAt(index);
  return targets.slice(0, rest < 0 ? undefined : rest + 1).flatMap((each, index) => store(each, valueAt(index)));
}

/** Assigns in line, and with `counted` gives the number of values. */
function assignFixed(l: Lowering, node: Assignment, nodes: Expression[], counted: boolean): ir.Expression {
  const finding: ir.Expression[] = [];
  const targets = targetsOf(l, nodes, finding);
  const fresh = targets.every((each) => each.fresh);
  if (fresh && !counted && isArguments(node.value))
    return ir.sequence([...finding, ...unpacking(targets), ir.undefinedValue()]);
  const computed = valuesFor(l, node);
  const [first] = targets;
  if (
    targets.length === 1 &&
    first.whole &&
    !counted &&
    (first.whole.kind === "Lexical" || (nodes[0].kind === "Variable" && !hasEffects(node.value)))
  )
    return ir.sequence([...finding, ...store(first, computed)]);
  const steps: ir.Expression[] = [];
  const rest = targets.findIndex(({ whole }) => whole);
  // An earlier store may free a later value.
  const needsHold = !fresh && targets.length > 1;
  if (
    computed.kind === "List" &&
    rest < 0 &&
    computed.items.length <= MOST_SINGLES &&
    computed.items.every(({ kind }) => kind !== "Spread")
  ) {
    const hold = (value: ir.Expression): ir.Expression =>
      l.stable(needsHold && value.kind !== "Literal" ? ir.op("temporary", value) : value, steps);
    const given = computed.items as ir.Expression[];
    // Variables and the elements of a slice are fetched only now, and so the first one last.
    const areUnread =
      unwrap(node.value).kind === "Slice" ||
      (given.length > 1 && flatten([node.value]).every((each) => each.kind === "Variable"));
    const copied = areUnread && copiedFrom(nodes) ? given.slice(1).map(hold) : undefined;
    const values = copied ? [hold(given[0]), ...copied] : given.map(hold);
    const stores = targets.flatMap((each, index) => store(each, values[index] ?? ir.undefinedValue()));
    return ir.sequence([...steps, ...finding, ...stores, ir.literal(values.length)]);
  }
  const values = l.stable(needsHold ? ir.op("keep", computed) : computed, steps);
  const count = counted ? l.stable(ir.member(values, "length"), steps) : ir.undefinedValue();
  const valueAt = (index: number): ir.Expression => {
    if (rest < 0 || index < rest) return ir.index(values, ir.literal(index));
    if (index > rest) return targets[index].whole ? ir.array([]) : ir.undefinedValue();
    return index === 0 ? values : ir.method(values, "slice", ir.literal(index));
  };
  return ir.sequence([...steps, ...finding, ...targets.flatMap((each, index) => store(each, valueAt(index))), count]);
}

export function listAssignmentAliases(l: Lowering, node: Assignment): ir.Expression {
  const given = skipsValues(node) ? aliases(l, [node.value], ALIAS) : valuesFor(l, node, true);
  return ir.op("assignedList", given, targetArray(l, [node.target]));
}

function isSameArray(left: Expression, items: Expression[]): left is Variable {
  return items.length === 1 && isNamed(left, "@") && isSameVariable(left, items[0]);
}

/** `@a = reverse @a` moves the elements themselves, so one that does not exist stays so. `@a = sort @a` drops it. */
function inPlace(l: Lowering, node: Assignment): ir.Expression | undefined {
  const { target: left, value } = node;
  if (value.kind === "Sort" && isSameArray(left, value.items))
    return ir.sequence([
      ir.op(
        "dropHoles",
        container(l, left, "change"),
        !plainOrder(l, value) || !warnsOfUndefined(l) ? undefined : ir.literal(perlName(left)),
      ),
      assignFixed(l, node, [left], false),
    ]);
  const isReversal = value.kind === "Builtin" && value.name === "reverse" && isSameArray(left, value.arguments);
  return isReversal ? ir.op("reverseInPlace", container(l, left, "change")) : undefined;
}

/** `@hash{...} = ...`, whose elements need no cells. */
function hashSliceAssignment(l: Lowering, node: Assignment): ir.Expression | undefined {
  const { target: left } = node;
  if (left.kind !== "Slice" || left.pairs || left.container.sigil !== "%" || hasEffects(left.container))
    return undefined;
  const values = valuesFor(l, node);
  const keys = list(l, [left.keys], (key) => namedSubscript(l, key, "hash slice"));
  return ir.op("assignSlice", values, container(l, left.container, "change"), keys);
}

/** `local ($x, *y) = ...`, as one `local` after another. */
function localScalars(l: Lowering, { target: left, value }: Assignment): ir.Expression | undefined {
  const variables = left.kind === "Local" ? flatten([left.target]) : [];
  if (variables.length === 0 || value.kind === "Builtin" || l.computed.has(value)) return undefined;
  // Perl localizes them all first, which shows only with a special variable or one that is named twice.
  const names = new Set(variables.map((node) => (node as Variable).name));
  if (!variables.every((node) => isOrdinaryScalar(node) || isOrdinaryGlob(node)) || names.size < variables.length)
    return undefined;
  // What is assigned to a glob may be a name.
  l.needs.everything ||= variables.some(isOrdinaryGlob);
  const steps: ir.Expression[] = [];
  const values = isArguments(value) ? undefined : l.stable(list(l, [value]), steps);
  const valueAt = (index: number): ir.Expression => (values ? ir.index(values, ir.literal(index)) : argumentAt(index));
  const stores = variables.map((node, index) =>
    isNamed(node, "*")
      ? ir.op("assignGlob", localGlob(l, node), valueAt(index))
      : ir.write({ kind: "Cell", cell: localCell(l, node, true) }, valueAt(index)),
  );
  return ir.sequence([...steps, ...stores]);
}

/** `local ($x, $y) = ($x, $y)` reads the old scalars last, which shows if they are tied or special. */
function localCopies(l: Lowering, { target: left, value }: Assignment): ir.Expression | undefined {
  const items = flatten([value]);
  if (!items.every((node) => node.kind === "Variable" && node.sigil === "$")) return undefined;
  const isCopied = (node: Expression): boolean => items.some((each) => isSameVariable(each, node));
  if (left.kind !== "Local" || !flatten([left.target]).some(isCopied) || l.computed.has(value)) return undefined;
  return assignLate(l, left, items);
}

/** Finds the scalars on both sides before it reads any. */
function assignLate(l: Lowering, left: Expression, items: Expression[]): ir.Expression {
  const steps: ir.Expression[] = [];
  const [given, targets] = [aliases(l, items, FETCH), targetArray(l, [left])].map((part) => l.stable(part, steps));
  return ir.sequence([...steps, ir.op("assignList", ir.op("valuesIn", given), targets)]);
}

/** In scalar context a list assignment counts its values; in list context it gives its targets. */
export function listAssignment(l: Lowering, node: Assignment, want: Want): ir.Expression {
  if (want === "list" || want === "caller") {
    const steps: ir.Expression[] = [];
    const values = l.stable(valuesFor(l, node, true), steps);
    const targets = l.stable(targetArray(l, [node.target]), steps);
    const asList = (): ir.Expression => ir.op("valuesIn", ir.op("assignedList", values, targets));
    return ir.sequence([...steps, byContext(l, want, asList, () => ir.op("assignList", values, targets))]);
  }
  const late = want === "void" ? localCopies(l, node) : undefined;
  if (late) return late;
  const items = flatten([node.value]);
  if (
    !l.computed.has(node.value) &&
    flatten([node.target]).some((left) => items.some((each) => changesValue(left, each)))
  )
    return assignLate(l, node.target, items);
  const direct = want === "void" && (inPlace(l, node) ?? localScalars(l, node) ?? hashSliceAssignment(l, node));
  if (direct) return direct;
  const nodes = flatten([node.target]).flatMap(elementsOf);
  return areFixed(nodes)
    ? assignFixed(l, node, nodes, want === "scalar")
    : ir.op("assignList", valuesFor(l, node), targetArray(l, [node.target]));
}
