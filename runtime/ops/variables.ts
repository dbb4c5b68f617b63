import type { Glob } from "../symbols/glob.ts";
import { onScopeExit } from "../symbols/local.ts";
import { ArrayValue, array } from "../values/array.ts";
import { toText } from "../values/convert.ts";
import type { Container } from "../values/elements.ts";
import type { HashValue } from "../values/hash.ts";
import { release, retain } from "../values/lifetime.ts";
import type { Referent } from "../values/referent.ts";
import { accessor, literalCell, readOnly, type Scalar, temporaryCell } from "../values/scalar.ts";
import type { Field } from "../values/shape.ts";
import type { Item, Value } from "../values/value.ts";

/**
 * A named sub closes over the first instance of a variable that its scope makes anew on each entry.
 * The function given hands that instance to the first entry, and undefined to later ones. If it is `unheld`, its count goes along.
 */
export function firstInstance<T extends Item>(variable: T, unheld = false): () => T | undefined {
  let waiting: T | undefined = variable;
  return () => {
    const first = waiting;
    waiting = undefined;
    return unheld ? first : retain(first);
  };
}

/** Shows the variables of a scope to the string evals of inner subs, until the function that this gives is called. */
export function expose(running: Record<string, Item>, variables: Record<string, Item>): () => void {
  const outer = Object.keys(variables).map((key) => [key, running[key] === variables[key] ? undefined : running[key]]);
  Object.assign(running, variables);
  return () => void Object.assign(running, Object.fromEntries(outer));
}

/** A cell for the length of a statement, for a variable that has none. */
export function standIn(get: () => Value, set: (value: Value) => void): Scalar {
  return temporaryCell(undefined, accessor(get, set));
}

/** `local @_` in a sub: `install` sets the parameter that stands for it. */
export function localArguments(args: ArrayValue, install: (args: ArrayValue) => void): ArrayValue {
  const local = array();
  install(local);
  onScopeExit(() => {
    install(args);
    release(local);
  });
  return local;
}

/** Assigns an element to a cell. One that does not exist is undef itself, which may be assigned to itself. */
export function assignElement(container: Container, key: Value, cell: Scalar): void {
  const value = container.get(key);
  const isItself = value === undefined && cell === readOnly(undefined) && !container.magical && !container.has(key);
  if (!isItself) cell.set(value);
}

/** After `*_ = \@array` in a sub, that array is its `@_`. */
export function followArguments(
  assigned: Value,
  args: ArrayValue,
  install: (args: ArrayValue) => void,
  local: boolean,
): void {
  if (!(assigned instanceof ArrayValue)) return;
  install(assigned);
  if (local) onScopeExit(() => install(args));
}

/** `our @name;` or `our %name;` */
export function declareVariable(symbol: Glob, sigil: "@" | "%"): Referent {
  return sigil === "@" ? symbol.array : symbol.hash;
}

/** The scalars of a list of literals, which the code holds. */
export function constantCells(values: Value[]): Scalar[] {
  return values.map((value) => retain(literalCell(value)));
}

/** `undef` on a scalar that may be a glob. */
export function undefineCell(cell: Scalar): undefined {
  if (cell.magic?.undefine) cell.magic.undefine();
  else cell.set(cell.magic?.converts ? toText(undefined, "undef operator") : undefined);
}

export function undefineElement(hash: HashValue, key: Value, field?: Field): undefined {
  const container: Container = hash;
  if (container.undefineAt) container.undefineAt(key);
  else if (field) hash.setField(field, undefined);
  else hash.set(key, undefined);
}
