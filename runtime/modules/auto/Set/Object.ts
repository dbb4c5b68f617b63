import { blessInto } from "../../../ops/objects.ts";
import { isOverloaded } from "../../../ops/overloading.ts";
import { stashNamed } from "../../../symbols/stash.ts";
import { defineNatives } from "../../../symbols/subs.ts";
import { toCharacters } from "../../../values/convert.ts";
import { DualValue, WholeFloat } from "../../../values/dual.ts";
import { fail } from "../../../values/errors.ts";
import { HashValue } from "../../../values/hash.ts";
import { release, retain } from "../../../values/lifetime.ts";
import { isBlessed, Referent } from "../../../values/referent.ts";
import { Scalar, ScalarReference, temporaryCell } from "../../../values/scalar.ts";
import { Utf8String } from "../../../values/text.ts";
import type { Value } from "../../../values/value.ts";
import { isWeak, unweaken, weaken } from "../../../values/weak.ts";

/** References by identity, and other scalars as the keys of a hash. */
class Members {
  /** A weak set's cells are weak, and so turn empty when their objects go. */
  private readonly objects = new Map<Referent, Scalar>();
  private sizeAtSweep = 0;
  readonly flat: HashValue = retain(new HashValue());
  weak = false;

  private sweep(): void {
    if (this.weak) for (const [object, cell] of this.objects) if (cell.value === undefined) this.objects.delete(object);
    this.sizeAtSweep = this.objects.size;
  }

  size(): number {
    this.sweep();
    return this.objects.size + this.flat.size();
  }

  list(): Value[] {
    this.sweep();
    return [...this.objects.keys(), ...this.flat.keys()];
  }

  has(value: Value): boolean {
    return value instanceof Referent ? this.objects.has(value) : value !== undefined && this.flat.has(value);
  }

  add(value: Value): boolean {
    if (value === undefined || this.has(value)) return false;
    if (value instanceof Referent) {
      if (this.objects.size > 2 * this.sizeAtSweep) this.sweep();
      const cell = new Scalar(value);
      this.objects.set(value, cell);
      if (this.weak) weaken(cell);
    } else this.flat.set(value, undefined);
    return true;
  }

  remove(value: Value): boolean {
    if (!this.has(value)) return false;
    if (value instanceof Referent) {
      const cell = this.objects.get(value);
      this.objects.delete(value);
      release(cell);
    } else this.flat.delete(value);
    return true;
  }

  clear(): void {
    for (const object of this.objects.keys()) this.remove(object);
    this.flat.clear();
  }

  setWeak(weak: boolean): void {
    this.sweep();
    this.weak = weak;
    for (const cell of this.objects.values()) if (isWeak(cell) !== weak) (weak ? weaken : unweaken)(cell);
  }
}

/** As in perl, a set is a blessed reference to a number. */
const sets = new WeakMap<Referent, Members>();

function membersOf(set: Value): Members {
  return (set instanceof Referent && sets.get(set)) || fail("Not a Set::Object");
}

function initialize(set: ScalarReference, values: Value[]): Value {
  const members = new Members();
  sets.set(set, members);
  set.target.set(set.address);
  for (const value of values) members.add(value);
  return set;
}

function isInteger(value: Value): boolean {
  return typeof value === "bigint" || (Number.isInteger(value) && Math.abs(value as number) < 1e15);
}

function oneOrUndefined(truth: boolean): Value {
  return truth ? 1 : undefined;
}

/** The functions that tell what kind of scalar a value is. */
function defineInspection(): void {
  const hasOverloads = (value: Value): boolean => isBlessed(value) && isOverloaded(value);
  defineNatives("Set::Object", {
    "is_int($)": ([value]) => oneOrUndefined(isInteger(value instanceof DualValue ? value.number : value)),
    "is_double($)": ([value]) =>
      oneOrUndefined(value instanceof WholeFloat || (typeof value === "number" && !isInteger(value))),
    "is_string($)": ([value]) =>
      oneOrUndefined(typeof value === "string" || value instanceof Utf8String || value instanceof DualValue),
    "is_object($)": (_values, _context, args) => oneOrUndefined(args.cell(0).notes?.reference?.stash !== undefined),
    "is_overloaded($)": ([value]) => oneOrUndefined(hasOverloads(value)),
    "blessed($)": ([value]) => (isBlessed(value) ? value.stash.name : undefined),
    "reftype($)": ([value]) => (value instanceof Referent ? value.type : undefined),
    "refaddr($)": ([value]) => (value instanceof Referent ? value.address : 0),
    "_ish_int($)": ([value]) =>
      hasOverloads(value) ? fail("Overloaded variables not supported") : isInteger(value) ? value : undefined,
  });
}

export default function load(): void {
  defineNatives("Set::Object", {
    new: ([kind, ...values]) =>
      initialize(blessInto(temporaryCell().reference(), stashNamed(toCharacters(kind))), values),
    _STORABLE_thaw([set, , , ...values]) {
      initialize(set instanceof ScalarReference ? set : fail("Not a Set::Object"), values);
      return [];
    },
    DESTROY: ([set]) => sets.get(set as Referent)?.clear(),
    insert: ([set, ...values]) => values.filter((value) => membersOf(set).add(value)).length,
    remove: ([set, ...values]) => values.filter((value) => membersOf(set).remove(value)).length,
    includes: ([set, ...values]) => values.every((value) => membersOf(set).has(value)),
    members: ([set]) => membersOf(set).list(),
    size: ([set]) => membersOf(set).size(),
    is_null: ([set]) => oneOrUndefined(membersOf(set).size() === 0),
    is_weak: ([set]) => Number(membersOf(set).weak),
    clear: ([set]) => membersOf(set).clear(),
    _weaken: ([set]) => membersOf(set).setWeak(true),
    _strengthen: ([set]) => membersOf(set).setWeak(false),
    "get_flat($)": ([set]) => (membersOf(set).flat.size() > 0 ? membersOf(set).flat : undefined),
  });
  defineInspection();
}
