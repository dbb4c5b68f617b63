import type { ArrayValue } from "./array.ts";
import { toInteger, toText } from "./convert.ts";
import { isBlessed } from "./referent.ts";
import { type Magic, readOnly, Scalar, temporaryCell } from "./scalar.ts";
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
  /** It is tied, and its cells fetch only once between assignments. */
  readonly isTied?: boolean;
  undefineAt?(key: Value): void;
  localizeElement?(key: Value): Scalar;
  /** `@_` must be told when something may come to hold it. */
  own?(): void;
}

class DeferredElement implements Magic {
  readonly survivesLocal = true;
  readonly foreign: boolean | undefined;
  readonly realize: (() => Scalar) | undefined;

  constructor(
    private readonly container: Container,
    private readonly key: Value,
    isMissing: boolean,
  ) {
    this.foreign = container.magical;
    this.realize = isMissing && !container.magical ? this.made : undefined;
  }

  get(): Value {
    return this.container.get(this.key);
  }

  set(_cell: Scalar, value: Value): void {
    this.container.set(this.key, value);
  }

  standsFor(): Scalar | undefined {
    return !this.container.magical && this.container.has(this.key) ? this.made() : undefined;
  }

  private made(): Scalar {
    return this.container.cell(this.key);
  }
}

/** A cell that stands for an element, which comes to exist only when the cell is assigned to, or if it `isMissing`, referred to. */
export function deferredElement(container: Container, key: Value, isMissing = false): Scalar {
  container.own?.();
  return temporaryCell(undefined, new DeferredElement(container, key, isMissing));
}

/** The same for an element of a tied container, which is fetched only once between assignments. */
export function tiedElement(container: Container, key: Value): Scalar {
  let isFetched = false;
  return temporaryCell(undefined, {
    foreign: true,
    survivesLocal: true,
    get(cell: Scalar): Value {
      if (!isFetched) cell.store(container.get(key));
      isFetched = true;
      return cell.value;
    },
    set(_cell: Scalar, value: Value): void {
      isFetched = false;
      container.set(key, value);
    },
  });
}

/** The magic of a cell that keeps the place of a missing element, and so moves with the others. */
export const VACANT: Magic = {
  transparent: true,
  get: (): Value => undefined,
  set(cell: Scalar, value: Value): void {
    cell.magic = undefined;
    cell.store(value);
  },
  realize(cell: Scalar): Scalar {
    cell.magic = undefined;
    return cell;
  },
};

export function vacancy(): Scalar {
  const cell = new Scalar();
  cell.magic = VACANT;
  return cell;
}

/** Gives the cell for an element that is missing from within a plain array. */
export function vacate(container: Container, key: Value): Scalar | undefined {
  if (
    !container.isArray ||
    container.magical ||
    typeof key !== "number" ||
    !(key >= 0 && key < container.size()) ||
    container.has(key)
  )
    return undefined;
  const cell = container.cell(key);
  cell.magic = VACANT;
  return cell;
}

/** Converting an index may warn or run an overload, and so happens once. */
export function fixedIndex(given: Value): Value {
  const isConverted = typeof given === "object" ? isBlessed(given) || given.isNumber : given !== undefined;
  return isConverted ? toInteger(given, typeof given === "object" ? "array or hash lookup" : "array element") : given;
}

/** An element as the argument of a sub. */
export function elementAlias(container: Container, given: Value): Scalar {
  const key = typeof given !== "number" && container.isArray ? fixedIndex(given) : given;
  if (container.magical || container.has(key)) return container.cell(key);
  return vacate(container, key) ?? missingElement(container, key);
}

/** A `foreach` over one array keeps no place for a missing element. */
export function loopedElement(array: ArrayValue, index: number): Scalar {
  const isStored = (array as Container).magical || array.item(index) !== undefined || array.has(index);
  return isStored ? array.cell(index) : missingElement(array, index);
}

/** One that is known by its subscript alone. */
function missingElement(container: Container, key: Value): Scalar {
  // An index from the end is fixed now, whatever becomes of the array's size.
  const place = container.isArray && typeof key === "number" && key < 0 ? key + container.size() : -1;
  return deferredElement(container, place < 0 ? key : place, true);
}

/** An element where perl only fetches it, and so gives undef itself for one that does not exist. */
export function fetchedAlias(container: Container, given: Value): Item {
  if (container.isTied) {
    const cell = container.cell(given);
    cell.get();
    return cell;
  }
  if (container.magical || given === undefined) return container.get(given);
  // Converting the key may warn or run an overload, and so happens once.
  const key = typeof given !== "object" ? given : container.isArray ? toInteger(given) : toText(given);
  return container.has(key) ? container.cell(key) : (container.get(key) ?? readOnly(undefined));
}

/** The same for all the elements of an array. */
export function fetchedAliases(array: ArrayValue): Item[] {
  if ((array as Container).magical || !array.items.includes(undefined, array.offset)) return array.cells();
  return Array.from({ length: array.size() }, (_, index) => fetchedAlias(array, index));
}

/** The values of an array that is passed to what only copies them. That too keeps the places of missing elements. */
export function passedValues(array: ArrayValue): Value[] {
  const values = array.values();
  for (let index = 0; index < values.length; index++) if (values[index] === undefined) vacate(array, index);
  return values;
}

/** An array among the operands of a list, whose elements perl reads only when the later ones have been worked out. */
export function listedElements(array: ArrayValue): () => Value[] {
  const { items, offset } = array;
  const values = array.values();
  const isIntact = (): boolean =>
    array.items === items && array.offset === offset && items.length === offset + values.length;
  return () => (!(array as Container).magical && isIntact() ? array.values() : values);
}
