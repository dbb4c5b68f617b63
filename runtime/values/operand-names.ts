import type { ArrayValue } from "./array.ts";
import { toCharacters } from "./convert.ts";
import type { Container } from "./elements.ts";
import { hooks } from "./hooks.ts";
import { numberIn } from "./numerals.ts";
import { Referent } from "./referent.ts";
import { isCell, isSingleton } from "./scalar.ts";
import type { Item, Value } from "./value.ts";
import { pendingNames, warnUndefined } from "./warnings.ts";

// The names of undefined operands are noted for the warning that the operation will give: `$x ?? noteUndefined("$x")`.

export function noteUndefined(name: string): undefined {
  const { names, usurper } = pendingNames();
  names.push(usurper || firstName(name, names));
}

/** What a package variable is called that may be the same scalar as one of the `earlier` operands. */
export function firstName(name: string, earlier: string[]): string {
  const cell = hooks.scalarNamed?.(name);
  return (cell && earlier.find((other) => hooks.scalarNamed?.(other) === cell)) ?? name;
}

/** For the value of an assignment, which perl looks at before the operands of its target. */
export function noteAssigned(name: string): undefined {
  const pending = pendingNames();
  pending.names = [...pending.names.map((other) => firstName(other, [name])), name];
}

/** A scalar that stands more than once among the operands goes by the first name that it has there. */
export function noteCell(name: string, cell: Item): undefined {
  const { names, cells } = pendingNames();
  const twins = cells.flatMap((each, index) => (each === cell ? [index] : []));
  const first = names[twins[0]] || name;
  for (const index of twins) names[index] = first;
  cells[names.length] = cell;
  return noteUndefined(first);
}

/** Takes back the name that has just been noted. */
export function lastName(): string {
  return pendingNames().names.pop() ?? "";
}

/** How perl comes by the name of an element. */
export type Search =
  /** Other operands could be the undefined one, so it names only an element that exists. */
  | "constant"
  /** The same, but one that is missing lends its name to the operands after it. */
  | "variable"
  /** As for `constant`, but the subscript is not. */
  | "computed"
  /** The subscript is computed, so of one that is missing it knows only the container. */
  | "within"
  /** As for `constant`, but the operation has made the element. */
  | "made";

function indexIn(key: Value): number {
  return Math.trunc(Number(key instanceof Referent ? key.address : numberIn(toCharacters(key ?? ""), null)));
}

function escaped(key: string): string {
  return key.replace(/["\\]|[^ -~]/gu, (character, offset) => {
    const code = character.codePointAt(0) as number;
    if (code > 255) return `\\x{${code.toString(16)}}`;
    const letter = '"\\tnvfr'['"\\\t\n\v\f\r'.indexOf(character)];
    return `\\${letter ?? code.toString(8).padStart(/\d/.test(key[offset + 1] ?? "") ? 3 : 0, "0")}`;
  });
}

export function elementName(name: string, key: Value): string {
  if (name[0] === "@") return `$${name.slice(1)}[${indexIn(key)}]`;
  const text = toCharacters(key instanceof Referent ? key.describe() : (key ?? ""));
  return `$${name.slice(1)}{"${escaped(text.slice(0, 32))}"${text.length > 32 ? "..." : ""}}`;
}

/** Fetches an element of `%h` or `@a`. */
export function namedElement(container: Container, key: Value, name: string, search?: Search): Value {
  const value = container.get(key);
  if (value === undefined) noteElement(container, key, name, search);
  return value;
}

/** A missing element whose place is kept counts too. */
function isStored(array: Container, index: number): boolean {
  const item = array.item(index);
  return item === undefined ? array.has(index) : !isUndefItself(item);
}

export function isUndefItself(item: Item): boolean {
  return isCell(item) && isSingleton(item);
}

/** Perl does not look into an array whose `$#array` has been an lvalue. */
function isSearched(container: Container): boolean {
  return !container.magical && !(container.isArray && (container as ArrayValue).notes?.lastIndex !== undefined);
}

export function isFound(container: Container, key: Value): boolean {
  if (!isSearched(container)) return false;
  if (!container.isArray)
    return !(key instanceof Referent) && container.has(key ?? "") && !isUndefItself(container.item(key ?? ""));
  return isStored(container, indexIn(key));
}

export function noteElement(container: Container, key: Value, name: string, search?: Search): undefined {
  const element = elementName(name, key);
  const pending = pendingNames();
  const isNamed = search === undefined || (search === "made" ? isSearched(container) : isFound(container, key));
  // One that perl has had to look for is counted from the start.
  const isFromEnd =
    isNamed && container.isArray && /^(?:variable|computed|within)/.test(search ?? "") && indexIn(key) < 0;
  if (isFromEnd) pending.names.push(elementName(name, indexIn(key) + container.size()));
  else pending.names.push(isNamed ? element : search === "within" ? `within ${name}` : "");
  if (!isNamed && search === "variable" && !container.magical) pending.usurper = element;
}

/** The elements of `@name` in a list, or with no name, any other items. */
export function namedElements(values: Value[], name: string, array?: Container, rivals = false): Value[] {
  for (let index = values.indexOf(undefined); index >= 0; index = values.indexOf(undefined, index + 1)) {
    if (array) noteElement(array, index, name, rivals ? "constant" : "within");
    else pendingNames().names.push(name && elementName(name, index));
  }
  return values;
}

/** The same for `@_`, where perl knows a scalar by its last place, and undef itself by none. */
export function blamedArguments(values: Value[], args: ArrayValue, rivals = false): Value[] {
  const items = values.includes(undefined) ? args.items.slice(args.offset) : [];
  for (const [index, item] of items.entries()) {
    if (values[index] !== undefined) continue;
    if (isUndefItself(item)) noteUndefined(rivals ? "" : "within @_");
    else noteUndefined(`$_[${isCell(item) ? items.lastIndexOf(item) : index}]`);
  }
  return values;
}

/** For a first operand that has noted its name after the others. */
export function moveNameFirst(): undefined {
  pendingNames().names.unshift(lastName());
}

/** A slice in a list. */
export function namedSlice(container: Container, keys: Value[], name: string): Value[] {
  return keys.map((key) => namedElement(container, key, name, "constant"));
}

/** The same where its elements come to exist. `name` may be empty. */
export function vivifiedSlice(container: Container, keys: Value[], name: string): Value[] {
  return keys.map((key) => {
    const value = container.get(key);
    if (value !== undefined) return value;
    if (!container.magical && key !== undefined) container.cell(key);
    return noteUndefined(name && elementName(name, key));
  });
}

/** For a function that looks at its last operands first. */
export function reverseNames(): void {
  pendingNames().names.reverse();
}

/** A subscript, for an operation that is more than a lookup and so has its own name in the warning. */
export function namedSubscript(key: Value, name: string, operation: string): Value {
  if (key === undefined) warnUndefined(operation, name);
  return key ?? false;
}
