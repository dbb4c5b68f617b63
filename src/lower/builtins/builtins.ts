import { HINT_STRICT_REFS } from "../../../runtime/values/site.ts";
import { isArguments } from "../../analyze/arguments.ts";
import { flatten, isSingle } from "../../analyze/arity.ts";
import { numericArguments, packsNumbers } from "../../analyze/counting-formats.ts";
import { isFolded } from "../../ast/folding.ts";
import { isAggregate, isNamed, unwrap } from "../../ast/forms.ts";
import type { BuiltinCall, Expression } from "../../ast/index.ts";
import { type Builtin, builtins, type Operand, operandsOf } from "../../builtins/index.ts";
import * as ir from "../../ir/index.ts";
import { isRuntimeExport } from "../../ir/names.ts";
import type { Want } from "../destination.ts";
import { conditional } from "../expressions/conditions.ts";
import { storedValue } from "../expressions/constructors.ts";
import { fromList, list, scalar } from "../expressions/expression.ts";
import { isNote, readLate } from "../expressions/late-reads.ts";
import { inStep, namedList, namer } from "../expressions/named-lists.ts";
import { cellAndName } from "../expressions/operand-names.ts";
import { asNumber, inOrder } from "../expressions/operands.ts";
import { patternCall } from "../expressions/patterns.ts";
import type { Lowering } from "../lowering.ts";
import { cellIn, item, mayAssign, target } from "../places/access.ts";
import { aliases } from "../places/aliases.ts";
import { declare, isTopicGlob, localContainer, localGlob } from "../places/declarations.ts";
import { eachOfSlice, elementPlace } from "../places/elements.ts";
import { ALIAS, ASSIGN, cell, type Demand, FETCH, PASS } from "../places/place.ts";
import { unfetchedList } from "../places/unfetched.ts";
import { codeTarget, container, globFor, referenceIn, scalarCell } from "../places/variables.ts";
import { farSwitchJump } from "../statements/jumps.ts";
import { handleOperand, ioCall, newHandle } from "./io.ts";
import { passedSubstring, passedVec, stringCall } from "./strings.ts";

/** Functions that do not convert their operands, and so never warn that one is undefined. */
const TAKE_UNDEFINED = new Set(["ref", "length", "tie", "bless", "caller", "exit", "await"]);
/** Those that warn of each undefined item of their list. */
const CONVERT_LIST = new Set("join sprintf die warn pack reverse open unlink chmod chown kill system exec".split(" "));

/** Those that may give undef of their own, so that perl blames only an operand that it finds undefined. */
const GIVE_UNDEFINED = new Set(["substr", "unpack"]);

/** The operands that are used as numbers, of the functions that are commonly given strings there. */
const NUMERIC_OPERANDS: Record<string, number[] | undefined> = {
  abs: [0],
  atan2: [0, 1],
  chr: [0],
  cos: [0],
  exp: [0],
  gmtime: [0],
  index: [2],
  int: [0],
  localtime: [0],
  log: [0],
  rand: [0],
  rindex: [2],
  sin: [0],
  sleep: [0],
  splice: [1, 2],
  sqrt: [0],
  substr: [1, 2],
  vec: [1, 2],
};

/** The array, hash, glob, sub or cell that an operand names. */
export function referent(l: Lowering, operand: Expression): ir.Expression {
  const node = unwrap(operand);
  if (isAggregate(node)) return container(l, node, "change");
  if (isNamed(node, "*")) return globFor(l, node);
  if (isNamed(node, "&")) return ir.op("findCode", codeTarget(l, node));
  if (node.kind === "Declaration") return ir.sequence([...declare(l, node), referent(l, node.target)]);
  if (node.kind === "Conditional") return conditional(l, node, (branch) => referent(l, branch));
  if (node.kind === "Local" && isAggregate(node.target)) return localContainer(l, node.target);
  return node.kind === "Local" && isNamed(node.target, "*") ? localGlob(l, node.target) : cell(l, node);
}

/** The operand of `pos`. That of a glob is the glob's own, not its scalar's. */
export function positionHolder(l: Lowering, operand: Expression): ir.Expression {
  const node = unwrap(operand);
  return isNamed(node, "*") ? ir.op("lastingGlobCell", globFor(l, node)) : cell(l, node, ASSIGN);
}

function areRivals({ name, arguments: operands }: BuiltinCall): boolean {
  // Perl makes a mere string of a `join` with one item.
  const isString = name === "join" && operands.length === 2 && isSingle(unwrap(operands[1]));
  return GIVE_UNDEFINED.has(name) || (!isString && hasListedRivals(operands));
}

/** A list in parentheses counts as one more operand, whatever is in it. */
function hasListedRivals(operands: Expression[]): boolean {
  const [first, ...others] = operands.filter((operand) => !isFolded(operand)).map(unwrap);
  return others.length > 0 || (first?.kind === "List" && hasListedRivals(first.items));
}

function valueOperand(l: Lowering, node: BuiltinCall, index: number): ir.Expression {
  const { name, arguments: operands } = node;
  if (TAKE_UNDEFINED.has(name) && !(index === 1 && name === "bless")) return scalar(l, operands[index]);
  const value = namer(l, operands, areRivals(node), !/^(?:substr|r?index)$/.test(name))(operands[index]);
  return NUMERIC_OPERANDS[name]?.includes(index) ? asNumber(l, value, operands[index]) : value;
}

function operandFor(l: Lowering, node: BuiltinCall, kind: Operand, index: number): ir.Expression {
  const operand = node.arguments[index];
  switch (kind) {
    case "value":
      return valueOperand(l, node, index);
    case "alias":
      return isNamed(operand, "*") && node.name === "select" ? globFor(l, operand) : item(l, operand, PASS);
    case "cell":
      return cell(l, operand, ASSIGN);
    case "referent":
      if (node.name === "pos") return positionHolder(l, operand);
      return isArguments(unwrap(operand)) ? ir.op("owned", ir.ARGUMENTS) : referent(l, operand);
    case "handle":
      return handleOperand(l, operand, node.name.endsWith("stat"));
    case "newHandle":
      return newHandle(l, operand);
    case "list":
      if (!CONVERT_LIST.has(node.name)) return list(l, node.arguments.slice(index));
      return namedList(l, node.arguments.slice(index), {
        rivals: areRivals(node),
        operation: node.name,
        numeric: node.name === "pack" && packsNumbers(node.arguments[0]),
        late: node.name === "join" || node.name === "sprintf",
        formatted: node.name === "sprintf" ? numericArguments(node.arguments[0]) : undefined,
      });
    case "aliases":
      return aliases(
        l,
        node.arguments.slice(index),
        /^chom?p$/.test(node.name) ? ASSIGN : node.name === "tie" ? FETCH : ALIAS,
      );
  }
}

/**
 * A call's operands as its declaration asks for them. A final list is passed even when empty, unless something before it is omitted.
 * What must run first is added to `steps`, or else is part of the first operand.
 */
export function declaredOperands(l: Lowering, node: BuiltinCall, from = 0, steps?: ir.Expression[]): ir.Expression[] {
  const given = node.arguments.length;
  const kinds = operandsOf(builtins.get(node.name) as Builtin)
    .filter((kind, index) => index < given || (index === given && (kind === "list" || kind === "aliases")))
    .slice(from);
  const lower = (index: number): ir.Expression => operandFor(l, node, kinds[index], from + index);
  const isPlain = (kind: Operand, index: number): boolean =>
    kind === "value" || kind === "list" || (kind === "referent" && isAggregate(unwrap(node.arguments[from + index])));
  if (!kinds.every(isPlain)) return kinds.map((_, index) => lower(index));
  const nodes = kinds.map((kind, index): Expression => {
    const [first, ...rest] = node.arguments.slice(from + index);
    return kind === "list"
      ? { kind: "List", items: first ? [first, ...rest] : [], parenthesized: true, start: node.start }
      : first;
  });
  const before = steps ?? [];
  const [first, ...rest] = inOrder(
    l,
    nodes,
    before,
    (each) => lower(nodes.indexOf(each)),
    NUMERIC_OPERANDS[node.name] ? undefined : "text",
  );
  return !first ? [] : [steps ? first : ir.sequence([...before, first]), ...rest];
}

function declaredCall(l: Lowering, node: BuiltinCall, want: Want): ir.Expression {
  const builtin = builtins.get(node.name);
  const name = builtin?.implementation ?? node.name;
  if (!builtin || !isRuntimeExport(name)) {
    l.needs.unsupported.add(node.name);
    return l.fail(`The ${node.name} function is not supported by pl2js`);
  }
  const steps: ir.Expression[] = [];
  const operands = declaredOperands(l, node, 0, steps);
  const values = inStep(l, node.arguments.slice(0, operands.length), operands, steps);
  const [first, items] = values;
  // A list that has been worked out has noted its names already.
  if (name === "join" && items?.kind === "Temporary" && first.kind === "Logical" && isNote(first.right))
    values[0] = { ...first, right: ir.sequence([first.right, ir.op("moveNameFirst")]) };
  if (name === "join" || name === "sprintf") values[0] &&= readLate(values[0]);
  return ir.sequence([...steps, ir.op(name, ...(builtin.context ? [l.context(want)] : []), ...values)]);
}

/** A slice creates its elements even as an argument. */
function mayBeSlice(operand: Expression): boolean {
  const node = unwrap(operand);
  if (node.kind === "Logical") return mayBeSlice(node.right);
  if (node.kind === "Builtin") return /^(?:substr|vec)$/.test(node.name) && mayBeSlice(node.arguments[0]);
  return node.kind === "Conditional"
    ? mayBeSlice(node.consequent) || mayBeSlice(node.alternate)
    : node.kind === "Slice";
}

/** `substr`, `vec`, `pos` and `keys` as lvalues. */
export function lvalueBuiltin(l: Lowering, node: BuiltinCall, { purpose, loan }: Demand): ir.Expression | undefined {
  const { name, arguments: operands } = node;
  if ((name !== "substr" && name !== "vec" && name !== "pos" && name !== "keys") || operands.length > 3)
    return undefined;
  if (name === "keys") return purpose === "pass" ? undefined : ir.op("keysCell", referent(l, operands[0]));
  const holder = (): ir.Expression =>
    name === "pos" ? positionHolder(l, operands[0]) : cell(l, operands[0], purpose === "assign" ? ASSIGN : PASS);
  if (name === "pos" && purpose === "assign" && !isNamed(unwrap(operands[0]), "*"))
    return ir.op("posCell", ...cellAndName(l, operands[0]));
  if (!loan || name === "pos" || mayBeSlice(operands[0]))
    return ir.op(`${name}Cell`, holder(), ...declaredOperands(l, node, 1));
  // The whole need be no cell for a callee that takes the part's value.
  const isAlias = mayAssign(loan);
  const whole = ir.op("cellFor", item(l, operands[0], { purpose: "pass", loan }));
  const value = name === "substr" ? passedSubstring(l, node) : passedVec(l, node);
  return ir.conditional(isAlias, ir.op(`${name}Cell`, whole, ...declaredOperands(l, node, 1)), value);
}

function deletion(l: Lowering, operand: Expression, want: Want): ir.Expression {
  const local = operand.kind === "Local";
  const node = unwrap(local ? operand.target : operand);
  if (local) l.scope.localizes();
  if (node.kind === "Slice")
    return fromList(
      l,
      eachOfSlice(l, node, local ? "deleteLocal" : want === "void" ? "discardAt" : "deleteAt"),
      want,
      "last",
    );
  if (node.kind !== "Element") return l.fail("delete argument is not a HASH or ARRAY element or slice");
  const { container: whole, key } = elementPlace(l, node, "delete");
  return local ? ir.op("deleteLocal", whole, key) : ir.method(whole, "delete", key);
}

function isPresent(value: ir.Expression): ir.Expression {
  return ir.binary(value, "!==", ir.undefinedValue());
}

function existence(l: Lowering, node: Expression): ir.Expression {
  if (node.kind !== "Element") return isPresent(referent(l, node));
  const { container: whole, key, field } = elementPlace(l, node, "exists");
  return ir.method(whole, field ? "hasField" : "has", field ?? key);
}

function definedness(l: Lowering, node: Expression): ir.Expression {
  if (isNamed(node, "&")) {
    l.needs.everything ||= node.kind === "Dereference";
    return ir.op("hasBody", referent(l, node));
  }
  // The operand is dereferenced as an lvalue.
  if (node.kind === "Dereference" && node.sigil === "$" && l.hasHint(HINT_STRICT_REFS))
    return isPresent(ir.read({ kind: "Cell", cell: scalarCell(l, node, "change") }));
  if (node.kind === "Dereference" && (node.sigil === "*" || node.sigil === "$")) {
    return ir.op("isDefinedThrough", referenceIn(l, node), ir.literal(node.sigil));
  }
  return isPresent(scalar(l, node));
}

function undefinition(l: Lowering, node: Expression | undefined): ir.Expression {
  if (!node) return ir.undefinedValue();
  if (isTopicGlob(node)) return ir.sequence([ir.op("undefine", ir.ARGUMENTS), ir.op("undefine", referent(l, node))]);
  if (node.kind === "Conditional") return conditional(l, node, (branch) => undefinition(l, unwrap(branch)));
  if (node.kind !== "Element" && node.kind !== "Call" && node.kind !== "MethodCall" && !isNamed(node, "$"))
    return ir.op("undefine", referent(l, node));
  const steps: ir.Expression[] = [];
  const place = target(l, node, steps);
  // An element of a stash is a glob, and so is what a reference or an alias leads to from there.
  if (place.kind === "Cell") return ir.sequence([...steps, ir.op("undefineCell", place.cell)]);
  if (place.kind === "Element" && place.of === "hash")
    return ir.sequence([...steps, ir.op("undefineElement", place.container, place.key, place.field)]);
  const isAlias = node.kind === "Variable" && node.binding && l.loopAliases.has(node.binding);
  return ir.sequence([
    ...steps,
    isAlias ? ir.op("undefineCell", cellIn(place, ASSIGN)) : ir.write(place, ir.undefinedValue()),
  ]);
}

/** `push` and `unshift`. A tied array is asked for its new size only if that is wanted. */
function insertion(l: Lowering, { name, arguments: [operand, ...rest] }: BuiltinCall, want: Want): ir.Expression {
  const steps: ir.Expression[] = [];
  const array = want === "void" ? referent(l, operand) : l.stable(referent(l, operand), steps);
  const items = flatten(rest);
  const inserted =
    name === "push" && items.length === 1 && isSingle(items[0])
      ? ir.method(array, "push", storedValue(l, items[0]))
      : ir.method(array, name === "push" ? "append" : "unshift", list(l, items));
  return want === "void" ? inserted : ir.sequence([...steps, inserted, ir.op("newSize", array, l.context(want))]);
}

/** Functions that look at the form of their operand, or that are a method of it. */
function structuralCall(l: Lowering, node: BuiltinCall, want: Want): ir.Expression | undefined {
  l.function.holdsObjects ||= node.name === "bless" || node.name === "delete";
  const operand = node.arguments[0] && unwrap(node.arguments[0]);
  switch (node.name) {
    case "scalar":
      return scalar(l, { kind: "List", items: node.arguments, parenthesized: true, start: node.start });
    case "defined":
      return definedness(l, operand);
    case "exists":
      return existence(l, operand);
    case "delete":
      return deletion(l, operand, want);
    case "undef":
      return undefinition(l, operand);
    case "lock":
      return isNamed(operand, "&") ? ir.op("codeReference", codeTarget(l, operand)) : undefined;
    case "wantarray":
      return ir.op("wantarrayIn", l.context(l.returnTarget.destination.want));
    case "shift":
    case "pop":
      return ir.method(referent(l, operand), node.name);
    case "push":
    case "unshift":
      return insertion(l, node, want);
    case "reverse": {
      const unfetched = want === "list" ? unfetchedList(l, [node]) : undefined;
      if (unfetched) return ir.op("fetchFirst", unfetched);
      return want === "list" ? ir.method(list(l, node.arguments), "reverse") : undefined;
    }
    case "break":
    case "continue":
      return farSwitchJump(l, node.name);
    case "do":
      if (operand.kind === "String") l.needs.files.set(operand.value, l.site.pragmas.package);
      else l.needs.compiler ??= l.site;
      return want === "list" ? ir.op("listOf", declaredCall(l, node, want)) : undefined;
    case "prototype":
      if (operand.kind !== "String" || !operand.value.startsWith("CORE::") || !builtins.has(operand.value.slice(6)))
        return undefined;
      return ir.literal(builtins.get(operand.value.slice(6))?.prototype);
    default:
      return undefined;
  }
}

export function builtinCall(l: Lowering, node: BuiltinCall, want: Want): ir.Expression {
  return (
    structuralCall(l, node, want) ??
    ioCall(l, node, want) ??
    patternCall(l, node, want) ??
    stringCall(l, node) ??
    declaredCall(l, node, want)
  );
}
