import { toCharacters } from "./convert.ts";
import type { Container } from "./elements.ts";
import { Referent } from "./referent.ts";
import type { Value } from "./value.ts";
import { pendingNames, warnUndefined } from "./warnings.ts";

// The names of undefined operands are noted for the warning that the operation will give: `$x ?? noteUndefined("$x")`.

export function noteUndefined(name: string): undefined {
  const { names, usurper } = pendingNames();
  names.push(usurper || name);
}

/**
 * Fetches an element of `%h` or `@a`. Where `rivals` says that other operands could be the undefined one, perl names only
 * an element that exists; and a missing one with a `variable` key lends its name to the operands after it.
 */
export function namedElement(container: Container, key: Value, name: string, rivals?: "constant" | "variable"): Value {
  const value = container.get(key);
  if (value === undefined) noteElement(container, key, name, rivals);
  return value;
}

export function noteElement(container: Container, key: Value, name: string, rivals?: string): undefined {
  const text = key instanceof Referent ? toCharacters(key.describe()) : toCharacters(key ?? "");
  const element = `$${name.slice(1)}${name[0] === "%" ? `{"${text.slice(0, 32)}"${text.length > 32 ? "..." : ""}}` : `[${text}]`}`;
  const pending = pendingNames();
  const missing = rivals !== undefined && !container.magical && !container.has(key ?? "");
  pending.names.push(missing ? "" : element);
  if (missing && rivals === "variable") pending.usurper = element;
}

/** The elements of `@name` in a list. */
export function namedElements(values: Value[], name: string): Value[] {
  for (let index = values.indexOf(undefined); index >= 0; index = values.indexOf(undefined, index + 1)) {
    pendingNames().names.push(`$${name.slice(1)}[${index}]`);
  }
  return values;
}

/** A slice in a list. Perl names only the elements that exist. */
export function namedSlice(container: Container, keys: Value[], name: string): Value[] {
  return keys.map((key) => namedElement(container, key, name, "constant"));
}

/** A subscript, for an operation that is more than a lookup and so has its own name in the warning. */
export function namedSubscript(key: Value, name: string, operation: string): Value {
  if (key === undefined) warnUndefined(operation, name);
  return key ?? false;
}
