import { invoke } from "../symbols/calls.ts";
import { failTooDeep } from "../symbols/frames.ts";
import { ancestorsOf, findMethod } from "../symbols/inheritance.ts";
import { methodOrAutoload } from "../symbols/methods.ts";
import { findStash, type Stash } from "../symbols/stash.ts";
import type { Code } from "../values/code.ts";
import { isTrue, toCharacters, toFloat } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { hooks, type Overloading } from "../values/hooks.ts";
import { isBlessed, Referent } from "../values/referent.ts";
import { isCell, type Scalar, ScalarReference, temporaryCell } from "../values/scalar.ts";
import { HINT_NO_OVERLOADING, hasHint, site } from "../values/site.ts";
import { Unfetched } from "../values/unfetched.ts";
import { type Context, type Item, type Result, SCALAR, type Value } from "../values/value.ts";
import { compared, holds } from "./comparison.ts";
import { blessInto } from "./objects.ts";

/** What a class overloads. As in perl, the method for `+` is the sub named `(+`, and `fallback` is the scalar `()`. */
interface Table {
  stash: Stash;
  /** By operator, those that have been asked for. Null where there is none. */
  methods: Map<string, Code | null>;
  /** True allows the plain operator as a last resort. False forbids even deriving one operator from another. */
  fallback: boolean | undefined;
}

const CONVERSIONS = new Map([
  ['""', ["0+", "bool"]],
  ["0+", ['""', "bool"]],
  ["bool", ["0+", '""']],
]);

/** The scalar beside an inherited overloading sub. */
function setting(stash: Stash, name: string): Value {
  const globs = ancestorsOf(stash).map((ancestor) => findStash(ancestor)?.globs.get(name));
  return globs.find((glob) => glob?.slots.code)?.scalar.get();
}

/** A class that says `use overload` and names no operator is an ordinary one. */
function overloadsAny(stash: Stash): boolean {
  return ancestorsOf(stash).some((ancestor) => {
    for (const [name, glob] of findStash(ancestor)?.globs ?? [])
      if (name[0] === "(" && name !== "((" && name !== "()" && glob.slots.code) return true;
    return false;
  });
}

function tableOf(value: Value): Table | undefined {
  if (!isBlessed(value) || value.stash.isPlain) return undefined;
  const stash = value.stash as Stash;
  return (stash.overloads as Table | undefined) ?? makeTable(stash);
}

function makeTable(stash: Stash): Table | undefined {
  const declared = (findMethod(stash, "((") ?? findMethod(stash, "()")) !== undefined;
  const given = declared ? setting(stash, "()") : undefined;
  const fallback = given === undefined ? undefined : isTrue(given);
  const table =
    declared && (given !== undefined || overloadsAny(stash)) ? { stash, methods: new Map(), fallback } : undefined;
  stash.fill();
  stash.overloads = table;
  stash.isPlain = table === undefined;
  return table;
}

export function isOverloaded(value: Value): boolean {
  return tableOf(value) !== undefined;
}

/** `no overloading` turns off every operator, or those that it lists. */
function isDisabled(operator: string): boolean {
  if (!hasHint(HINT_NO_OVERLOADING)) return false;
  const listed = site.pragmas.hintHash?.get("overloading");
  return listed === undefined || toCharacters(listed).split(" ").includes(operator);
}

function methodIn(table: Table | undefined, operator: string): Code | undefined {
  if (table === undefined) return undefined;
  const known = table.methods.get(operator);
  if (known !== undefined) return known ?? undefined;
  const key = `(${operator}`;
  const code = findMethod(table.stash, key);
  if (code?.traits.name !== "overload::nil" && code?.traits.name !== "overload::_nil") {
    table.methods.set(operator, code ?? null);
    return code;
  }
  const name = toCharacters(setting(table.stash, key));
  return (
    methodOrAutoload(table.stash, name) ??
    fail(`Can't resolve method "${name}" overloading "${operator}" in package "${table.stash.name}"`)
  );
}

export function overloadMethod(stash: Stash, operator: string): Code | undefined {
  return methodIn({ stash, methods: new Map(), fallback: undefined }, operator);
}

/** Perl itself crashes before it is half as deep. Each level takes many frames here, which every collection walks. */
const MAX_NESTING = 50_000;

function run(code: Code, ...items: Item[]): Value {
  if (code.depth > MAX_NESTING) failTooDeep();
  return invoke(code, items, SCALAR) as Value;
}

/** Before a mutator changes an object that others share, the `=` method copies it. */
function unshared(object: Referent, table: Table): Value {
  if (object.count <= 1) return object;
  const copier = methodIn(table, "=");
  const isPlainScalar = !copier && object instanceof ScalarReference && !(object.target.get() instanceof Referent);
  if (isPlainScalar && table.fallback !== false)
    return blessInto(temporaryCell(object.target.get()).reference(), table.stash);
  const copy = copier ? run(copier, object, undefined, false) : lastResort("=", object, undefined, false);
  if (copy === null) return object;
  return copy instanceof Referent ? copy : fail("Copy method did not return a reference");
}

function describe(side: string, table: Table | undefined): string {
  return `${side}argument ${table ? `in overloaded package ${table.stash.name}` : "has no overloaded magic"}`;
}

/** What a method is given for two operands: their values, or the scalars that those came from. */
type Passed = [left: Item, right: Item];

function passed(operand: Item, value: Value): Item {
  return operand instanceof Unfetched ? operand.cell : isCell(operand) ? operand : value;
}

/** `nomethod`, then the plain operator if `fallback` allows it, which null asks for. */
function lastResort(
  operator: string,
  left: Value,
  right: Value,
  binary: boolean,
  assigning = false,
  numeric = false,
  items: Passed = [left, right],
): Value | null {
  const [first, second] = [tableOf(left), tableOf(right)];
  const name = assigning ? `${operator}=` : operator;
  // These two work on the operands' strings before `nomethod` is asked.
  if ((operator === "." || operator === "x") && [first, second].some((table) => table && table.fallback !== false))
    return null;
  const own = methodIn(first, "nomethod");
  // An assignment may change its object, so it is copied first.
  if (first && own)
    return run(
      own,
      assigning ? unshared(left as Referent, first) : items[0],
      items[1],
      assigning ? undefined : false,
      name,
      ...(numeric ? [true] : []),
    );
  const other = methodIn(second, "nomethod");
  if (other) return run(other, items[1], items[0], true, name, ...(numeric ? [true] : []));
  const lenient = operator === "~~";
  if ([first, second].every((table) => !table || (table.fallback ?? lenient))) return null;
  const operands = binary
    ? `\n\t${describe("left ", first)},\n\t${describe("right ", second)}`
    : ` ${describe("", first)}`;
  fail(`Operation "${name}": no method found,${operands}`);
}

/** The operator's own method on either side. */
function direct(
  operator: string,
  left: Value,
  right: Value,
  assigning: boolean,
  derived: boolean,
  items: Passed,
  more: Value[] = [],
): Value | null {
  const [first, second] = [tableOf(left), tableOf(right)];
  const own = (derived || assigning) && first?.fallback === false ? undefined : methodIn(first, operator);
  if (own) return run(own, items[0], items[1], assigning ? undefined : false, ...more);
  const other = derived && second?.fallback === false ? undefined : methodIn(second, operator);
  return other ? run(other, items[1], items[0], true, ...more) : null;
}

/** What follows the usual three arguments for a numeric operator of the `bitwise` feature. */
const NUMERIC_BITWISE = [undefined, true];

function binary(
  operator: string,
  left: Value,
  right: Value,
  assigning = false,
  numeric = false,
  one?: Item,
  other?: Item,
): Value | null {
  const first = tableOf(left);
  if ((!first && !tableOf(right)) || isDisabled(operator)) return null;
  const more = numeric ? NUMERIC_BITWISE : [];
  const items: Passed = [passed(one, left), passed(other, right)];
  const mutator = assigning ? methodIn(first, `${operator}=`) : undefined;
  if (first && mutator) return run(mutator, unshared(left as Referent, first), items[1], undefined, ...more);
  const result = direct(operator, left, right, assigning, false, items, more);
  if (result !== null) return result;
  const three = /^([<>]=?|[=!]=)$/.test(operator) ? "<=>" : /^([lg][te]|eq|ne)$/.test(operator) ? "cmp" : undefined;
  const order = three ? direct(three, left, right, false, true, items) : null;
  return order !== null
    ? holds(operator, toFloat(order ?? Number.NaN))
    : lastResort(operator, left, right, true, assigning, numeric, items);
}

/** A unary operator made from binary ones. */
function derive(operator: string, operand: Referent, table: Table): Value | null {
  const minus = methodIn(table, "-");
  if (operator === "neg") return minus ? run(minus, operand, 0, true) : null;
  if (operator === "abs") {
    const negation = methodIn(table, "neg");
    if (!(negation ?? minus) || !(methodIn(table, "<") ?? methodIn(table, "<=>"))) return null;
    return isTrue(compared("<", operand, 0)) ? unary("neg", operand) : operand;
  }
  if (operator !== "++" && operator !== "--") return null;
  const mutator = methodIn(table, `${operator[0]}=`);
  if (mutator) return mutate(mutator, operand, table, 1, undefined);
  return methodIn(table, operator[0]) ? binary(operator[0], operand, 1, true) : null;
}

/** `++` and `--` leave what the method made of its first argument, whatever it returns. */
function mutate(method: Code, operand: Referent, table: Table, ...rest: Value[]): Value {
  const changed = temporaryCell(unshared(operand, table));
  run(method, changed, ...rest);
  return changed.get();
}

/** Each of the three conversions stands in for the others. */
function conversionIn(table: Table, operator: string): Code | undefined {
  const method = methodIn(table, operator);
  const others = method === undefined && table.fallback !== false ? CONVERSIONS.get(operator) : undefined;
  return others === undefined ? method : (methodIn(table, others[0]) ?? methodIn(table, others[1]));
}

function unary(operator: string, operand: Referent, numeric = false): Value | null {
  const table = tableOf(operand);
  if (!table || isDisabled(operator)) return null;
  const method = methodIn(table, operator);
  if (method && (operator === "++" || operator === "--")) return mutate(method, operand, table, undefined, false);
  if (method) return run(method, operand, undefined, false, ...(numeric ? NUMERIC_BITWISE : []));
  const derived = table.fallback === false ? null : derive(operator, operand, table);
  if (derived !== null) return derived;
  // These two are left to a conversion.
  const converts = operator === "int" || (operator === "!" && conversionIn(table, "bool") !== undefined);
  if (converts && table.fallback !== false) return null;
  return lastResort(operator, operand, undefined, false, false, numeric);
}

function convert(object: Referent, operator: string, argument?: Value, holder?: Scalar): Value | null {
  const table = tableOf(object);
  if (!table || isDisabled(operator)) return null;
  const method = conversionIn(table, operator);
  if (method) return run(method, holder ?? object, argument, false);
  // Dereferencing never needs a method, and `qr` and `-X` can do with the string.
  const needed = CONVERSIONS.has(operator) || (table.fallback === false && (operator === "qr" || operator === "-X"));
  return needed ? lastResort(operator, object, argument, false) : null;
}

function iterate(object: Referent, context: Context): Result | null {
  const table = tableOf(object);
  const method = table && !isDisabled("<>") ? methodIn(table, "<>") : undefined;
  return method ? invoke(method, [object, undefined, false], context) : null;
}

const OVERLOADING: Overloading = { convert, iterate, unary, binary };

/** Until this is called, no operator looks at its operands' classes. */
export function enableOverloading(): void {
  hooks.overloading = OVERLOADING;
}
