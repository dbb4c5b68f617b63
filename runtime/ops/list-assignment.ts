import { ArrayValue } from "../values/array.ts";
import type { HashValue } from "../values/hash.ts";
import { keep } from "../values/lifetime.ts";
import { cellFor, Scalar, valuesIn } from "../values/scalar.ts";
import type { Item, Value } from "../values/value.ts";
import { pairAliases } from "./containers.ts";

/** Undefined stands for `undef`, which skips a value. */
export type Target = Scalar | ArrayValue | HashValue | undefined;

/** A list assignment whose targets are not known when compiling. Gives the number of values. */
export function assignList(values: Value[], targets: Target[]): number {
  const count = keep(values).length;
  let next = 0;
  for (const target of targets) {
    if (target === undefined || target instanceof Scalar) target?.set(values[next]);
    else target.assign(values.slice(next));
    next = target === undefined || target instanceof Scalar ? next + 1 : count;
  }
  return count;
}

/** The same in list context, where it gives what was assigned to. */
export function assignedList(items: Item[], targets: Target[]): Item[] {
  assignList(valuesIn(items), targets);
  return aliasesOfTargets(
    targets.map((target, index) => target ?? (index < items.length ? cellFor(items[index]) : undefined)),
  );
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
  for (let index = 0; index < keys.length; index++) hash.set(keys[index], values[index]);
}
