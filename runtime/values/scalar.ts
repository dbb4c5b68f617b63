import { fail } from "./errors.ts";
import { dispose, IMMORTAL, release, replace, retain, surrender, temporary } from "./lifetime.ts";
import { Referent } from "./referent.ts";
import { Counted, type Item, inherit, type Value } from "./value.ts";

/** Takes over a cell's reads and writes: tie, special variables, read-only values, weak references, lvalue functions. */
export interface Magic {
  get(cell: Scalar): Value;
  set(cell: Scalar, value: Value): void;
  free?(cell: Scalar): void;
  /** Gives what stands for the value until an operator comes to it. */
  unfetched?(cell: Scalar, name?: string): Value;
  /** The cell that it stands for, if that exists by now. */
  standsFor?(): Scalar | undefined;
  /** `undef`, where that is more than an assignment. */
  undefine?(): void;
  /** Makes that cell exist, for a reference to be taken. */
  realize?(cell: Scalar): Scalar;
  /** `local` keeps such a cell, and saves and restores its value through `get` and `set`. */
  readonly survivesLocal?: boolean;
  /** A bare `local` leaves the value as it is, as for `$1`. */
  readonly keepsValue?: boolean;
  /** There is nothing for `local` to restore, as with `$1`. */
  readonly readOnly?: boolean;
  /** Takes the place of all that `local` would do, as for `$.`. */
  localize?(): void;
  /** Makes the cell that `local` puts in this one's place, and arranges for this one to get its value back. */
  substitute?(cell: Scalar): Scalar;
  /** It only serves the runtime's bookkeeping, and `get` leaves the value in the cell: see `settle`. */
  readonly incidental?: boolean;
  /** Reading the cell gives its value, and does nothing else. */
  readonly transparent?: boolean;
  /** The value is kept by an object, which only an assignment tells of a change. */
  readonly foreign?: boolean;
  /** What is assigned to it becomes a string or a number. */
  readonly converts?: boolean;
  /** What `ref` says of a reference to the cell. */
  readonly type?: string;
}

/** What few cells need. */
export interface ScalarNotes {
  reference?: ScalarReference;
  /** `pos`. It is dropped on assignment, for which the cell must have some magic: see `WATCHED`. */
  position?: number;
  /** The last `/g` match was empty, so the next may not be. */
  matchedEmpty?: boolean;
  /** How far into a character `pos` stands, under `use bytes`. */
  extraBytes?: number;
}

/** A scalar variable, or an element that has been aliased. Its maker holds the first count. */
export class Scalar {
  count = 1;
  value: Value;
  magic: Magic | undefined = undefined;
  notes: ScalarNotes | undefined = undefined;

  constructor(value?: Value) {
    this.value = retain(value);
  }

  get(): Value {
    return this.magic === undefined ? this.value : this.magic.get(this);
  }

  set(value: Value): Value {
    if (this.magic === undefined) this.store(value);
    else {
      if (this.notes !== undefined && this.magic !== READ_ONLY) this.notes.position = undefined;
      this.magic.set(this, value);
    }
    return value;
  }

  /** Writes past any magic. @inline */
  store(value: Value): void {
    const old = this.value;
    this.value = retain(value);
    release(old);
  }

  /** `\$x`, held until the end of the statement. */
  reference(): ScalarReference {
    if (this.magic?.realize) return this.magic.realize(this).reference();
    this.notes ??= {};
    this.notes.reference ??= new ScalarReference(this);
    return temporary(this.notes.reference);
  }

  free(): void {
    if (this.notes?.reference?.expire() === false) return;
    this.count = IMMORTAL;
    this.magic?.free?.(this);
    release(this.value);
  }

  static {
    inherit(Scalar, Counted);
    Scalar.prototype.isCell = true;
  }
}

export interface Scalar extends Counted {}

/** A cell in a container is an element, so a reference to a cell needs an object of its own. They share one count. */
export class ScalarReference extends Referent {
  constructor(readonly target: Scalar) {
    super();
  }

  get count(): number {
    return this.target.count;
  }
  set count(count: number) {
    this.target.count = count;
  }

  get type(): string {
    const { magic } = this.target;
    if (magic?.type) return magic.type;
    const { value } = magic?.standsFor?.() ?? this.target;
    if (value instanceof Referent) return "REF";
    return (typeof value === "object" && value.cellType) || "SCALAR";
  }

  override free(): void {
    this.target.free();
  }
}

/** Does nothing but bring assignments to the slow path of `set`. */
export const WATCHED: Magic = {
  incidental: true,
  transparent: true,
  get: (cell: Scalar): Value => cell.value,
  set(cell: Scalar, value: Value): void {
    cell.magic = undefined;
    cell.store(value);
  },
};

/** Rids a cell of incidental magic, to make way for another. */
export function settle(cell: Scalar): void {
  if (!cell.magic?.incidental) return;
  cell.get();
  cell.magic = undefined;
}

export function failReadOnly(): never {
  fail("Modification of a read-only value attempted");
}

export const READ_ONLY: Magic = { transparent: true, get: (cell: Scalar): Value => cell.value, set: failReadOnly };

export function scalar(value?: Value): Scalar {
  return new Scalar(value);
}

/** A cell that lasts until the end of the statement. */
export function temporaryCell(value?: Value, magic?: Magic): Scalar {
  const cell = new Scalar(value);
  cell.magic = magic;
  return surrender(cell);
}

/** Perl has one undef, one true and one false. */
const singletons = new Map<Value, Scalar>();

export function readOnly(value: Value): Scalar {
  if (value !== undefined && typeof value !== "boolean") return temporaryCell(value, READ_ONLY);
  if (!singletons.has(value)) singletons.set(value, retain(temporaryCell(value, READ_ONLY)));
  return singletons.get(value) as Scalar;
}

/** Whether it is one of those three, which a list assignment passes over. */
export function isSingleton(cell: Scalar): boolean {
  return cell.magic === READ_ONLY && singletons.get(cell.value) === cell;
}

/** `readOnly` for a constant of the program. Like perl's, its cell is never freed. */
export function literalCell(value: Value): Scalar {
  if (typeof value !== "string" && typeof value !== "number") return readOnly(value);
  const cell = new Scalar(value);
  cell.magic = READ_ONLY;
  return cell;
}

/** Magic for a special variable, or for an lvalue that stands for something else. */
export function accessor(get: () => Value, set: (value: Value) => void = failReadOnly, type?: string): Magic {
  return {
    get,
    set: (_cell: Scalar, value: Value): void => set(value),
    survivesLocal: true,
    readOnly: set === failReadOnly,
    type,
  };
}

/** `release` for a variable's cell, most of which hold no reference and were never referred to. @inline */
export function releaseCell(cell: Scalar): void {
  if (--cell.count !== 0) return;
  if (cell.magic !== undefined || cell.notes !== undefined) dispose(cell);
  else {
    cell.count = IMMORTAL;
    release(cell.value);
  }
}

/** @inline */
export function isCell(item: Item): item is Scalar {
  return typeof item === "object" && item.isCell;
}

/** @inline */
export function valueIn(item: Item): Value {
  return typeof item === "object" && item.isCell ? (item as Scalar).get() : (item as Value);
}

/** Assigns to a variable that holds a bare value until it is first aliased: `$x = stored(value, $x)`. */
export function stored(value: Value, variable: Item): Item {
  if (typeof variable !== "object") return retain(value);
  if (!variable.isCell) return replace(value, variable);
  (variable as Scalar).set(value);
  return variable;
}

export function valuesIn(items: readonly Item[], from = 0): Value[] {
  const values = new Array<Value>(Math.max(items.length - from, 0));
  for (let index = 0; index < values.length; index++) values[index] = valueIn(items[from + index]);
  return values;
}

/** @inline */
export function cellFor(item: Item): Scalar {
  return isCell(item) ? item : temporaryCell(item);
}

/** Moves an element to a cell. The container's count passes to the cell. @inline */
export function promote(item: Item): Scalar {
  if (isCell(item)) return item;
  const cell = new Scalar();
  cell.value = item;
  return cell;
}

/** The value of an element that has left its container, held until the end of the statement. @inline */
export function evict(item: Item): Value {
  if (typeof item !== "object") return item;
  surrender(item);
  return item.isCell ? (item as Scalar).get() : (item as Value);
}

/** Assigns to an element of a container's items. @inline */
export function storeItem(items: Item[], index: number, value: Value): Value {
  const old = items[index];
  if (typeof old !== "object") return (items[index] = retain(value));
  if (old.isCell) return (old as Scalar).set(value);
  items[index] = retain(value);
  release(old);
  return value;
}

/** The cell of such an element, which moves to one if need be. @inline */
export function cellIn(items: Item[], index: number): Scalar {
  const item = items[index];
  return isCell(item) ? item : (items[index] = promote(item));
}
