import type { ArrayValue } from "../values/array.ts";
import { type Container, passedValues } from "../values/elements.ts";
import type { HashValue } from "../values/hash.ts";
import { hooks } from "../values/hooks.ts";
import { namedSlice, vivifiedSlice } from "../values/operand-names.ts";
import type { Scalar } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";
import { pairsOf, slice } from "./containers.ts";
import { fetched } from "./operands.ts";

// Lists of values, in which tied scalars and the elements of a tied container are `Unfetched`.

export function unfetchedElements(array: ArrayValue): Value[] {
  const { unfetched } = hooks;
  return unfetched && (array as Container).magical
    ? array.aliases().map((cell) => unfetched(cell as Scalar))
    : array.values();
}

/** The same for `passedValues`. */
export function unfetchedArguments(array: ArrayValue): Value[] {
  return (array as Container).magical ? unfetchedElements(array) : passedValues(array);
}

export function unfetchedPairs(hash: HashValue): Value[] {
  const { unfetched } = hooks;
  if ((hash as Container).magical !== true || !unfetched) return pairsOf(hash);
  return hash.keys().flatMap((key) => [key, unfetched(hash.cell(key))]);
}

/** Given a `name`, it notes those of the undefined elements, which one that `isPassed` creates. */
export function unfetchedSlice(container: Container, keys: Value[], name?: string, isPassed = false): Value[] {
  const { unfetched } = hooks;
  if (unfetched && container.magical) return keys.map((key) => unfetched(container.cell(key)));
  return name === undefined ? slice(container, keys) : (isPassed ? vivifiedSlice : namedSlice)(container, keys, name);
}

/** Fetches so many, and leaves the others undefined. Those from `copiedFrom` on go first, with one that is not needed. */
export function fetchFirst(values: Value[], count: number = values.length, copiedFrom: number = count + 1): Value[] {
  if (hooks.unfetched === undefined) return values;
  for (let index = copiedFrom; index <= count && index < values.length; index++) values[index] = fetched(values[index]);
  const skipped = copiedFrom > count ? 0 : copiedFrom - 1;
  return values.map((value, index) => (index < count && index >= skipped ? fetched(value) : undefined));
}
