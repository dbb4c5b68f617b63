import { HINT_INTEGER } from "../../../runtime/values/site.ts";
import { isArguments } from "../../analyze/arguments.ts";
import { isBuiltin } from "../../analyze/arity.ts";
import { isBuffered, isSearchedGrowing } from "../../analyze/buffers.ts";
import { hasEffects } from "../../analyze/effects.ts";
import { seesExtent } from "../../analyze/extents.ts";
import { foldedValue, isFolded } from "../../ast/folding.ts";
import { isAggregate, isListTarget, isLiteral, isNamed, isSameVariable, isTopic, unwrap } from "../../ast/forms.ts";
import type {
  Assignment,
  BuiltinCall,
  CompoundAssignment,
  Element,
  Expression,
  Increment,
  Named,
} from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import { stringAssignment } from "../builtins/strings.ts";
import type { Want } from "../destination.ts";
import { passesTest } from "../expressions/conditions.ts";
import { storedValue } from "../expressions/constructors.ts";
import { expression, scalar } from "../expressions/expression.ts";
import { lateVariable } from "../expressions/late-reads.ts";
import { namedOperands } from "../expressions/named-lists.ts";
import { containerIn, notedAt, variableIn } from "../expressions/operand-names.ts";
import { asNumber, changesValue, readLater } from "../expressions/operands.ts";
import { applyOperator, numericSides, operandOf } from "../expressions/operators.ts";
import type { Lowering } from "../lowering.ts";
import { cellIn, pinned, settled, target } from "./access.ts";
import { declare, isFresh, localCell, onlyOnce } from "./declarations.ts";
import { elementPlace } from "./elements.ts";
import { listAssignment } from "./list-assignment.ts";
import { ASSIGN, cell } from "./place.ts";
import { aliasAssignment } from "./refaliasing.ts";
import { container, globFor } from "./variables.ts";

/** Perl evaluates the right side first. That can be seen only if one side has effects and the other is not fixed. */
function needsValueFirst(left: Expression, value: Expression): boolean {
  const variable = left.kind === "Declaration" ? left.target : left;
  // A variable is read only once the left side has been worked out.
  if (value.kind === "Variable" && value.sigil === "$" && left.kind !== "Local") return false;
  if (isLiteral(value) || (variable.kind === "Variable" && (variable.binding || !hasEffects(value)))) return false;
  return (
    hasEffects(value) ||
    hasEffects(left) ||
    left.kind === "Conditional" ||
    ((left.kind === "Element" ? left.container : left).kind === "Dereference" && value.kind !== "Variable")
  );
}

function globIn(left: Expression): Named | undefined {
  const node = unwrap(left.kind === "Local" ? left.target : left);
  return isNamed(node, "*") ? node : undefined;
}

/** Gives the glob. */
function globAssignment(l: Lowering, node: Assignment, named: Named): ir.Expression {
  const steps: ir.Expression[] = [];
  const isLocal = unwrap(node.target).kind === "Local";
  const isTopicGlob = named.kind === "Variable" && named.name === "main::_";
  const computed = storedValue(l, node.value);
  const value = isTopicGlob || needsValueFirst(unwrap(node.target), node.value) ? l.stable(computed, steps) : computed;
  // What is assigned may be a name.
  l.needs.everything ||= /^(?:String|Interpolation|Binary)$/.test(unwrap(node.value).kind);
  const glob = l.stable(globFor(l, named), steps);
  if (isLocal) l.scope.localizes();
  steps.push(ir.op(isLocal ? "assignLocalGlob" : "assignGlob", glob, value));
  if (isTopicGlob) {
    const install = ir.arrow(["value"], ir.assign(ir.ARGUMENTS, ir.id("value")));
    steps.push(ir.op("followArguments", value, ir.ARGUMENTS, install, ir.literal(isLocal)));
  }
  return ir.sequence([...steps, glob]);
}

function isSameScalar(left: Expression, value: Expression): boolean {
  if (value.kind === "Assignment") return !isListTarget(value.target) && isSameScalar(left, value.target);
  if (left.kind !== "Element" || value.kind !== "Element") return isSameVariable(left, value);
  const areFixed = left.key.kind === "Number" && value.key.kind === "Number" && left.key.value === value.key.value;
  return areFixed && isArguments(left.container) && isArguments(value.container);
}

/** Adds a scalar assignment to `steps`. With `again`, the place that it gives can be used after it. `isState` marks a first value. */
function assign(l: Lowering, node: Assignment, steps: ir.Expression[], again: boolean, isState = false): ir.Place {
  const left = unwrap(node.target);
  // Perl does nothing to assign a scalar to itself, so a constant allows it and a tie is not told.
  if (isSameScalar(left, unwrap(node.value))) {
    const itself = target(l, node.value, steps);
    if (itself.kind === "Element") steps.push(cellIn(itself, ASSIGN));
    return itself;
  }
  const isJoined = node.value.kind === "Interpolation" || (node.value.kind === "Binary" && node.value.operator === ".");
  const variable = left.kind === "Declaration" ? left.target : left;
  if (isJoined && !(variable.kind === "Variable" && variable.binding)) l.contested.add(node.value);
  // Where it goes to a lexical that exists, an interpolation of three parts gives a string even if an overloaded `.` does not.
  const isString =
    node.value.kind === "Interpolation" &&
    node.value.parts.length > 2 &&
    left.kind === "Variable" &&
    left.binding &&
    !isState;
  if (!l.computed.has(node.value) && changesValue(left, node.value)) {
    const value = readLater(l, node.value, steps);
    const place = settled(l, target(l, left, steps), steps);
    steps.push(ir.write(place, value));
    return place;
  }
  const computed = isString ? ir.op("stringify", scalar(l, node.value)) : storedValue(l, node.value);
  // `local $x = $x` reads the old scalar last, which shows if it is tied.
  const isCopy = left.kind === "Local" && computed.kind === "Read" && computed.place.kind === "Cell";
  const value = isCopy
    ? ir.read(settled(l, computed.place, steps))
    : needsValueFirst(left, node.value)
      ? l.stable(computed, steps)
      : computed;
  const found: ir.Place =
    left.kind === "Local" && !isListTarget(left)
      ? { kind: "Cell", cell: localCell(l, unwrap(left.target), true) }
      : target(l, left, steps);
  const place = again ? settled(l, found, steps) : found;
  steps.push(ir.write(place, value, isFresh(l, left)));
  return place;
}

/** The value of an assignment is its variable's, which a tied or special one may make other than what was assigned. */
function isReadBack({ target: left }: Assignment | CompoundAssignment, want: Want): boolean {
  const isScalar =
    left.kind === "Element" ? isArguments(left.container) : left.kind === "Variable" && left.sigil === "$";
  return want !== "void" && (isScalar || isBuiltin(left, "keys"));
}

/** In `$_[0] = $h{key}` both sides may be undef itself, which perl lets be assigned to itself. */
function elementToArgument(l: Lowering, { target: left, value }: Assignment): ir.Expression | undefined {
  if (left.kind !== "Element" || !isArguments(left.container) || value.kind !== "Element" || isSameScalar(left, value))
    return undefined;
  if (value.container.sigil === "*" || hasEffects(left) || hasEffects(value) || l.computed.has(value)) return undefined;
  const { container: whole, key } = elementPlace(l, value);
  return ir.op("assignElement", whole, key, cell(l, left, ASSIGN));
}

export function assignment(l: Lowering, node: Assignment, want: Want, isState = false): ir.Expression {
  const { target: left } = node;
  if (left.kind === "Declaration" && left.declarator === "state" && left.target.kind === "Variable")
    return ir.sequence([...initializeState(l, node), expression(l, left.target, want)]);
  if (isListTarget(left)) return listAssignment(l, node, want);
  if (left.kind === "Reference") return aliasAssignment(l, left, node.value);
  const glob = globIn(unwrap(left));
  if (glob) return want === "void" ? globAssignment(l, node, glob) : ir.op("globValue", globAssignment(l, node, glob));
  const edit = want === "void" ? (stringAssignment(l, node) ?? elementToArgument(l, node)) : undefined;
  if (edit) return edit;
  const steps: ir.Expression[] = [];
  const place = assign(l, node, steps, isReadBack(node, want), isState);
  return ir.sequence(
    isReadBack(node, want) ? [...steps, ir.read(place)] : steps.length > 0 ? steps : [ir.undefinedValue()],
  );
}

function initializeState(l: Lowering, node: Assignment): ir.Expression[] {
  const declaration = node.target as Expression & { kind: "Declaration"; target: { kind: "Variable" } };
  const initialize = assignment(l, { ...node, target: declaration.target }, "void", true);
  return [...declare(l, declaration), onlyOnce(l, declaration.target, initialize)];
}

function isSameElement({ container, key }: Element, other: Expression): boolean {
  const isNear = other.kind === "Element" && isSameVariable(container, other.container);
  return isNear && isLiteral(key) && foldedValue(key) === foldedValue(other.key);
}

/** Whether the element must exist, and stay the same one, while the right side runs. */
function isWatched({ target: left, value }: CompoundAssignment): boolean {
  const node = unwrap(left);
  return (
    hasEffects(value) ||
    (node.kind === "Element" && (seesExtent(value, node.container) || isSameElement(node, unwrap(value))))
  );
}

function logicalAssignment(l: Lowering, node: CompoundAssignment, place: ir.Place, want: Want): ir.Expression {
  const operator = node.operator as "&&" | "||" | "//";
  const steps: ir.Expression[] = [];
  // An element comes to exist even where `&&=` leaves it undefined.
  const held = operator === "&&" ? pinned(l, place, steps) : place;
  const old = want === "void" || operator === "//" ? ir.read(held) : l.stable(ir.read(held), steps);
  const first: ir.Expression[] = [];
  const written = isWatched(node) ? pinned(l, held, first) : held;
  const assigned = ir.sequence([...first, ir.write(written, storedValue(l, node.value))]);
  if (operator === "//") return ir.sequence([...steps, ir.logical(old, "??", assigned)]);
  const keeps = passesTest(operator, old);
  return ir.sequence([
    ...steps,
    want === "void" ? ir.logical(keeps, "||", assigned) : ir.conditional(keeps, old, assigned),
  ]);
}

/** A hash element that is found by a computed key, which is worth changing with one lookup. */
function isTally(l: Lowering, place: ir.Place): place is ir.Place & { kind: "Element" } {
  return place.kind === "Element" && place.of === "hash" && !place.field && !l.hasHint(HINT_INTEGER);
}

/** `.= <NAME>` is one operation to perl, which does not warn at the end of the file. */
function readsBareword(node: Expression): boolean {
  const handle = node.kind === "Builtin" && node.name === "readline" ? node.arguments[0] : undefined;
  return handle?.kind === "Variable" && handle.sigil === "*";
}

/** Adds the operation to `steps`, and gives the place that it changed. `again` is as for `assign`. */
function operate(l: Lowering, node: CompoundAssignment, want: Want, steps: ir.Expression[], again: boolean): ir.Place {
  const { operator } = node;
  const found = target(l, node.target, steps);
  if (operator === "&&" || operator === "||" || operator === "//") {
    const place = settled(l, found, steps);
    steps.push(logicalAssignment(l, node, place, want));
    return place;
  }
  const isAlone = want === "void" && !again && !isWatched(node);
  const isBuffer =
    operator === "." &&
    want === "void" &&
    (isBuffered(l.facts, node.target) || isSearchedGrowing(l.facts, node.target));
  const isAppend = operator === "." && want === "void" && (found.kind !== "Element" || isBuffer);
  const isSum = operator === "+" && isAlone && isTally(l, found);
  const element = isSum || (isAppend && isAlone) ? found : settled(l, found, steps);
  const place = isWatched(node) ? pinned(l, element, steps) : element;
  // `+=` and its kin take an undefined target in silence.
  const whole = element.kind === "Element" && !/^[-+.|^]/.test(operator) ? containerIn(l, node.target) : undefined;
  const {
    values: [operand],
    notes,
  } = namedOperands(l, [node.value], steps, {
    numeric: [numericSides(l, operator)[1]],
    target: whole ? "*" : (variableIn(l, node.target) ?? ""),
    rivals: operator !== "." || place.kind !== "Lexical",
  });
  const appendsLine = operator === "." && readsBareword(node.value);
  const line = appendsLine ? l.stable(operand, steps) : operand;
  const first = steps.length;
  const given = appendsLine ? ir.logical(line, "??", ir.literal("")) : operand;
  const value = hasEffects(node.value) && place.kind !== "Cell" ? l.stable(given, steps) : given;
  if (isSum && place.kind === "Element") steps.push(ir.op("addAt", place.container, place.key, value, notes));
  else if (isAppend && place.kind === "Lexical" && !isBuffer)
    steps.push({ kind: "Append", variable: place.variable, value, notes });
  else if (isAppend) steps.push(ir.op("append", cellIn(place, ASSIGN), value, notes));
  else {
    const late = hasEffects(node.value) ? l.stable(value, steps) : value;
    const old =
      whole && element.kind === "Element"
        ? notedAt(ir.read(place), element, whole, isFolded(node.value) ? undefined : "made")
        : ir.read(place);
    // In `$x *= $x`, a string that is no number is warned of once.
    const isTwice = numericSides(l, operator)[0] && isSameVariable(node.target, node.value);
    const first = operandOf(l, operator, isTwice ? asNumber(l, old) : old);
    steps.push(ir.write(place, applyOperator(l, operator, first, operandOf(l, operator, late), notes)));
  }
  // From a handle that is not open it leaves even an undefined target alone.
  if (appendsLine && want === "void") {
    const isOpen = ir.op("isReadable", globFor(l, (node.value as BuiltinCall).arguments[0] as Named));
    steps.push(
      ir.logical(
        ir.logical(ir.binary(line, "!==", ir.undefinedValue()), "||", isOpen),
        "&&",
        ir.sequence(steps.splice(first)),
      ),
    );
  }
  return place;
}

export function compoundAssignment(l: Lowering, node: CompoundAssignment, want: Want): ir.Expression {
  const steps: ir.Expression[] = [];
  const left = unwrap(node.target);
  if (isAggregate(left) && node.operator === "x") {
    const array = l.stable(container(l, left, "change"), steps);
    steps.push(ir.method(array, "assign", ir.op("repeatList", ir.method(array, "values"), scalar(l, node.value))));
    return ir.sequence([...steps, ir.method(array, want === "list" ? "values" : "size")]);
  }
  const readsBack = !/^(&&|\|\||\/\/)$/.test(node.operator) && isReadBack(node, want);
  const place = operate(l, node, want, steps, readsBack);
  return ir.sequence(readsBack ? [...steps, ir.read(place)] : steps);
}

function step({ operator }: Increment, value: ir.Expression, givesOld = false): ir.Expression {
  const old = lateVariable(value);
  return operator === "++" ? ir.op("increment", old, ir.flag(givesOld)) : ir.op("decrement", old);
}

export function increment(l: Lowering, node: Increment, want: Want): ir.Expression {
  const steps: ir.Expression[] = [];
  const found = target(l, node.target, steps);
  if (node.operator === "++" && isTally(l, found) && (want === "void" || !node.prefix))
    return ir.sequence([
      ...steps,
      ir.op(want === "void" ? "incrementAt" : "postIncrementAt", found.container, found.key),
    ]);
  const place = settled(l, found, steps);
  if (node.operator === "++" && want === "void" && isTopic(node.target))
    return ir.sequence([...steps, ir.op("incrementCell", cellIn(place, ASSIGN))]);
  if (node.prefix || want === "void") {
    steps.push(ir.write(place, step(node, ir.read(place))));
    return ir.sequence(isBuiltin(node.target, "keys") ? [...steps, ir.read(place)] : steps);
  }
  const old = l.stable(ir.op("temporary", ir.read(place)), steps);
  const result = node.operator === "++" ? ir.logical(old, "??", ir.literal(0)) : old;
  return ir.sequence([...steps, ir.write(place, step(node, old, true)), result]);
}

/** An assignment as an lvalue: `($copy = $text) =~ s/a/b/`. Undefined where it gives only a value. */
export function assignedPlace(
  l: Lowering,
  node: Assignment | CompoundAssignment | Increment,
  steps: ir.Expression[],
): ir.Place | undefined {
  const left = unwrap(node.target);
  if (node.kind === "Increment") {
    if (!node.prefix) return undefined;
    const place = settled(l, target(l, left, steps), steps);
    steps.push(ir.write(place, step(node, ir.read(place))));
    return place;
  }
  if (node.kind === "CompoundAssignment") return isAggregate(left) ? undefined : operate(l, node, "void", steps, true);
  if (isListTarget(node.target) || left.kind === "Reference" || globIn(left)) return undefined;
  if (left.kind !== "Declaration" || left.declarator !== "state") return assign(l, node, steps, true);
  steps.push(...initializeState(l, node));
  return { kind: "Cell", cell: cell(l, left.target) };
}
