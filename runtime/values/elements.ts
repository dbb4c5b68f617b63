import type { ArrayValue } from "./array.ts";
import { toInteger, toText } from "./convert.ts";
import { accessor, readOnly, type Scalar, temporaryCell } from "./scalar.ts";
import type { Item, Value } from "./value.ts";

/** What arrays and hashes have in common. */
export interface Container {
  readonly isArray?: boolean;
  size(): number;
  get(key: Value): Value;
  set(key: Value, value: Value): Value;
  cell(key: Value): Scalar;
  /** The element as it is stored, which may be a cell. These two go past any tie. */
  item(key: Value): Item;
  /** Puts another value, which needs no counting, in the place of a bare one. */
  replaceItem(key: Value, value: Value): Value;
  bind(key: Value, cell: Scalar): void;
  has(key: Value): boolean;
  delete(key: Value): Value;
  /** Its cells only stand for its elements, as a tied container's do, so `local` must save and restore values. */
  readonly magical?: boolean;
  localizeElement?(key: Value): Scalar;
  /** `@_` must be told when something may come to hold it. */
  own?(): void;
}

/** A cell that stands for an element, which comes to exist only when the cell is assigned to, or if it `isMissing`, referred to. */
export function deferredElement(container: Container, key: Value, isMissing = false): Scalar {
  container.own?.();
  return temporaryCell(undefined, {
    ...accessor(
      () => container.get(key),
      (value) => container.set(key, value),
    ),
    standsFor: () => (!container.magical && container.has(key) ? container.cell(key) : undefined),
    realize: isMissing && !container.magical ? () => container.cell(key) : undefined,
    foreign: container.magical,
  });
}

/** An element as the argument of a sub. */
export function elementAlias(container: Container, key: Value): Scalar {
  if (container.magical || container.has(key)) return container.cell(key);
  // An index from the end is fixed now, whatever becomes of the array's size.
  const place = container.isArray && typeof key === "number" && key < 0 ? key + container.size() : -1;
  return deferredElement(container, place < 0 ? key : place, true);
}

/** An element where perl only fetches it, and so gives undef itself for one that does not exist. */
export function fetchedAlias(container: Container, given: Value): Item {
  if (container.magical || given === undefined) return container.get(given);
  // Converting the key may warn or run an overload, and so happens once.
  const key = typeof given !== "object" ? given : container.isArray ? toInteger(given) : toText(given);
  return container.has(key) ? container.cell(key) : (container.get(key) ?? readOnly(undefined));
}

/** An array among the operands of a list, whose elements perl reads only when the later ones have been worked out. */
export function listedElements(array: ArrayValue): () => Value[] {
  const { items, offset } = array;
  const values = array.values();
  const isIntact = (): boolean =>
    array.items === items && array.offset === offset && items.length === offset + values.length;
  return () => (!(array as Container).magical && isIntact() ? array.values() : values);
}
