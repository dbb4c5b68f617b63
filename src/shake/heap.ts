// The objects of a bundle: what their fields may hold, and which of them reach code that we cannot see.

import {
  Atom,
  BIGINT,
  current,
  FALSE,
  FOREIGN,
  HOST,
  has,
  type Kind,
  NOTHING,
  NULL,
  NUMBER,
  type Primitive,
  STRING,
  Thing,
  TRUE,
  UNDEFINED,
  union,
  unionOver,
  type Value,
} from "./atoms.ts";
import { Cell, Solver } from "./solver.ts";

/** Any element of a collection, or what a record has under a computed key. */
export const ELEMENTS = "elements";
/** The elements of an array that may be at any index. Those of a literal have slots `#0` and so on. */
const LOOSE = "loose";
export const KEYS = "keys";
export const PARENTS = "parents";
/** Holds nothing, but wakes its readers when the thing gains a field or is merged. */
const SHAPE = "shape";

export class Heap {
  readonly solver = new Solver((kept, other) => this.merge(kept, other));
  readonly things: Thing[] = [];
  /** The names of properties that code outside the bundle may use, or that are used as strings. */
  readonly publicNames = new Set<string>();
  /** The instances that foreign code has been given. It knows nothing of their members, but may hand them back. */
  private readonly lent = new Cell();
  private readonly constants = new Map<Primitive, Value>([
    [undefined, UNDEFINED],
    [null, NULL],
    [true, TRUE],
    [false, FALSE],
  ]);
  private readonly sites = new Map<object, Map<string, Thing>>();
  private readonly merging: [Thing, Thing][] = [];

  /** `useFreely` does all with an open thing's code that foreign code can. */
  constructor(private readonly useFreely: (thing: Thing) => void) {
    this.lent.value = FOREIGN;
  }

  constant(constant: Primitive): Value {
    if (typeof constant === "bigint") return BIGINT;
    let value = this.constants.get(constant);
    if (!value) this.constants.set(constant, (value = [new Atom(typeof constant as Kind, true, constant)]));
    return value;
  }

  /** The thing that stands for all of a kind that are made at a site. `start` sets it up. */
  made(site: object, kind: Kind, role = "", start?: (thing: Thing) => void): Thing {
    let known = this.sites.get(site);
    if (!known) this.sites.set(site, (known = new Map()));
    let thing = known.get(kind + role);
    if (!thing) {
      known.set(kind + role, (thing = new Thing(kind)));
      this.things.push(thing);
      start?.(thing);
    }
    return current(thing);
  }

  list(site: object, elements: Value, role = "", kind: Kind = "array"): Value {
    const list = this.made(site, kind, role);
    this.addElements(list, elements);
    return [list];
  }

  tuple(site: object, items: Value[], role = "tuple"): Value {
    const tuple = this.made(site, "array", role, (fresh) => items.map((_, index) => fresh.certain.add(`#${index}`)));
    for (const [index, item] of items.entries()) {
      this.addToSlot(tuple, `#${index}`, item);
      this.addToSlot(tuple, ELEMENTS, item);
    }
    return [tuple];
  }

  slotCell(thing: Thing, name: string): Cell {
    const { slots } = current(thing);
    let cell = slots.get(name);
    if (!cell) slots.set(name, (cell = new Cell()));
    return cell;
  }

  slot(thing: Thing, name: string): Value {
    return this.solver.read(this.slotCell(thing, name));
  }

  addToSlot(thing: Thing, name: string, value: Value): void {
    this.solver.write(this.slotCell(thing, name), value);
  }

  addElements(thing: Thing, value: Value): void {
    this.addToSlot(thing, ELEMENTS, value);
    if (thing.kind === "array") this.addToSlot(thing, LOOSE, value);
  }

  /** Its elements may change places. */
  shuffle(array: Thing): void {
    this.addToSlot(array, LOOSE, this.slot(array, ELEMENTS));
    for (const name of current(array).certain) this.addToSlot(array, name, UNDEFINED);
  }

  elementAt(array: Thing, index: number): Value {
    const value = union(this.slot(array, `#${index}`), this.slot(array, LOOSE));
    return current(array).certain.has(`#${index}`) ? value : union(value, UNDEFINED);
  }

  private fieldCell(thing: Thing, name: string): Cell {
    const { fields } = current(thing);
    let cell = fields.get(name);
    if (!cell) {
      fields.set(name, (cell = new Cell()));
      this.solver.wake(current(thing).slots.get(SHAPE));
    }
    return cell;
  }

  field(thing: Thing, name: string): Value {
    return this.solver.read(this.fieldCell(thing, name));
  }

  addToField(thing: Thing, name: string, value: Value): void {
    this.solver.write(this.fieldCell(thing, name), value);
  }

  /** Gives the thing as it is now, and has the running task run again when that changes. */
  watched(thing: Thing): Thing {
    this.slot(thing, SHAPE);
    return current(thing);
  }

  fieldNames(thing: Thing): string[] {
    return [...this.watched(thing).fields.keys()];
  }

  reflect(thing: Thing): void {
    current(thing).isReflected = true;
  }

  /** What `Object.values` may find. */
  ownValues(atom: Atom): Value {
    if (!(atom instanceof Thing))
      return atom.isPrimitive ? (atom.kind === "string" ? STRING : NOTHING) : this.unknown();
    if (atom.kind === "bytes") return NUMBER;
    const named = unionOver(this.fieldNames(atom), (name) => this.field(atom, name));
    return union(named, this.slot(atom, ELEMENTS));
  }

  /** What foreign code may come up with. */
  unknown(): Value {
    return this.solver.read(this.lent);
  }

  /** Foreign code gets hold of it. */
  escape(value: Value): void {
    for (const atom of value) {
      if (atom.kind === "instance") this.solver.write(this.lent, [atom]);
      else if (atom instanceof Thing && atom.kind !== "regexp" && atom.kind !== "bytes") this.open(atom);
    }
  }

  /** Foreign code may read, change and call all that it has. */
  open(given: Thing): void {
    if (current(given).isOpen) return;
    current(given).isOpen = true;
    this.solver.wake(current(given).slots.get(SHAPE));
    const run = (): void => {
      const thing = this.watched(given);
      const unknown = this.unknown();
      this.escape(union(this.ownValues(thing), this.slot(thing, KEYS)));
      for (const name of this.fieldNames(thing)) this.addToField(thing, name, unknown);
      this.addElements(thing, unknown);
      if (thing.kind === "map") this.addToSlot(thing, KEYS, unknown);
      if (thing.kind === "instance") this.escape([thing]);
      for (const parent of this.slot(thing, PARENTS)) if (parent instanceof Thing) this.open(parent);
      this.useFreely(thing);
    };
    this.solver.schedule({ run });
  }

  /** Gives a thing another prototype. */
  inherit(thing: Thing, parents: Value): void {
    this.addToSlot(thing, PARENTS, has(parents, "native") ? union(parents, HOST) : parents);
  }

  private merge(left: Thing, right: Thing): void {
    if (this.merging.push([left, right]) > 1) return;
    for (const pair of this.merging) {
      const [kept, other] = pair.map(current).sort((one, two) => two.fields.size - one.fields.size);
      if (kept !== other) this.absorb(kept, other);
    }
    this.merging.length = 0;
  }

  private absorb(kept: Thing, other: Thing): void {
    const { solver } = this;
    other.mergedInto = kept;
    kept.isReflected ||= other.isReflected;
    kept.isOpen ||= other.isOpen;
    if (other.closures.length > 0) kept.closures = kept.closures.concat(other.closures);
    for (const name of kept.certain) {
      if (other.certain.has(name)) continue;
      kept.certain.delete(name);
      solver.wake(kept.fields.get(name) ?? kept.slots.get(name));
    }
    solver.wake(kept.slots.get(SHAPE));
    for (const [name, cell] of other.fields) this.addToField(kept, name, cell.value);
    for (const [name, cell] of other.slots) this.addToSlot(kept, name, cell.value);
    for (const cell of [...other.fields.values(), ...other.slots.values()]) solver.wake(cell);
  }
}
