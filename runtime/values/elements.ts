import { accessor, type Scalar, temporaryCell } from "./scalar.ts";
import type { Value } from "./value.ts";

/** What arrays and hashes have in common. */
export interface Container {
  readonly isArray?: boolean;
  size(): number;
  get(key: Value): Value;
  set(key: Value, value: Value): Value;
  cell(key: Value): Scalar;
  bind(key: Value, cell: Scalar): void;
  has(key: Value): boolean;
  delete(key: Value): Value;
  /** Its cells only stand for its elements, as a tied container's do, so `local` must save and restore values. */
  readonly magical?: boolean;
  localizeElement?(key: Value): Scalar;
  /** `@_` must be told when something may come to hold it. */
  own?(): void;
}

/** A cell that stands for an element, which comes to exist only when the cell is assigned to. */
export function deferredElement(container: Container, key: Value): Scalar {
  container.own?.();
  return temporaryCell(undefined, {
    ...accessor(
      () => container.get(key),
      (value) => container.set(key, value),
    ),
    standsFor: () => (!container.magical && container.has(key) ? container.cell(key) : undefined),
  });
}

/** An element as the argument of a sub. */
export function elementAlias(container: Container, key: Value): Scalar {
  if (container.magical || container.has(key)) return container.cell(key);
  // An index from the end is fixed now, whatever becomes of the array's size.
  const place = container.isArray && typeof key === "number" && key < 0 ? key + container.size() : -1;
  return deferredElement(container, place < 0 ? key : place);
}
