import { ArrayValue } from "../values/array.ts";
import type { Container } from "../values/elements.ts";
import type { HashValue } from "../values/hash.ts";
import { keep } from "../values/lifetime.ts";
import { cellFor, isSingleton, Scalar, valuesIn } from "../values/scalar.ts";
import { MAX_FIELDS } from "../values/shape.ts";
import type { Item, Value } from "../values/value.ts";
import { warnUndefined } from "../values/warnings.ts";
import { pairAliases } from "./containers.ts";

/** Undefined stands for `undef`, which skips a value. */
export type Target = Scalar | ArrayValue | HashValue | undefined;

/** Assigns to one target of a list assignment, which passes over an alias of undef, true or false. */
export function assignListed(cell: Scalar, value: Value, name = ""): void {
  if (cell.magic === undefined) cell.set(value);
  else if (value === undefined && cell.magic.converts) {
    warnUndefined("list assignment", name);
    cell.set(false);
  } else if (!isSingleton(cell)) cell.set(value);
}

/** A list assignment whose targets are not known when compiling. Gives the number of values. */
export function assignList(values: Value[], targets: Target[]): number {
  const count = keep(values).length;
  for (let index = 0, next = 0; index < targets.length; index++) {
    const target = targets[index];
    if (target instanceof Scalar) assignListed(target, next < count ? values[next] : undefined);
    else target?.assign(values.slice(next));
    next = target === undefined || target.isCell ? next + 1 : count;
  }
  return count;
}

/** The same in list context, where it gives what was assigned to. */
export function assignedList(items: Item[], targets: Target[]): Item[] {
  assignList(valuesIn(items), targets);
  const rest = targets.findIndex((target) => target !== undefined && !(target instanceof Scalar));
  return targets.flatMap((target, index) => {
    if (target === undefined) return [index < items.length ? cellFor(items[index]) : undefined];
    // A tied array is not asked for its size.
    if (!(target instanceof ArrayValue && (target as Container).magical)) return aliasesOfTargets([target]);
    return Array.from({ length: index === rest ? items.length - index : 0 }, (_, place) => target.cell(place));
  });
}

export function aliasesOfTargets(targets: Target[]): Item[] {
  return targets.flatMap((target) => {
    if (target === undefined || target instanceof Scalar) return [target];
    return target instanceof ArrayValue ? target.aliases() : pairAliases(target);
  });
}

/** `@hash{...} = ...` in void context, whose elements then need no cells. */
export function assignSlice(values: Value[], hash: HashValue, keys: Value[]): void {
  keep(values);
  if (keys.length > MAX_FIELDS) hash.expect(keys.length);
  for (let index = 0; index < keys.length; index++) hash.set(keys[index], values[index]);
}
