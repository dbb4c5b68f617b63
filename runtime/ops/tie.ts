import { handleFor } from "../io/handles/tied.ts";
import { invoke } from "../symbols/calls.ts";
import { Glob, GlobValue } from "../symbols/glob.ts";
import { findMethod } from "../symbols/inheritance.ts";
import { onScopeExit } from "../symbols/local.ts";
import { scalarMethod } from "../symbols/methods.ts";
import type { Stash } from "../symbols/stash.ts";
import { ties } from "../symbols/tied.ts";
import { ArrayValue } from "../values/array.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { HashValue } from "../values/hash.ts";
import { hooks } from "../values/hooks.ts";
import { release, retain } from "../values/lifetime.ts";
import { isBlessed, Referent } from "../values/referent.ts";
import {
  failReadOnly,
  type Magic,
  READ_ONLY,
  readOnly,
  Scalar,
  ScalarReference,
  settle,
  temporaryCell,
} from "../values/scalar.ts";
import { Unfetched } from "../values/unfetched.ts";
import { type Item, type Value, VOID } from "../values/value.ts";
import { warnIf, warnUndefined } from "../values/warnings.ts";
import { TiedArray } from "./tied-array.ts";
import { TiedHash } from "./tied-hash.ts";

type Tieable = Scalar | ArrayValue | HashValue | Glob;

/** While its method runs, a tied scalar is a plain one, so that the method can reach the variable itself. */
function callTied(cell: Scalar, method: string, ...values: Value[]): Value {
  cell.magic = undefined;
  try {
    return scalarMethod(method, ties.get(cell), ...values);
  } finally {
    if (ties.has(cell)) cell.magic = TIED;
  }
}

function unfetched(cell: Scalar, name?: string): Value {
  return new Unfetched(cell, name);
}

const TIED: Magic = {
  foreign: true,
  get(cell: Scalar): Value {
    cell.store(callTied(cell, "FETCH"));
    return cell.value;
  },
  set(cell: Scalar, value: Value): void {
    cell.store(value);
    callTied(cell, "STORE", value);
  },
  unfetched,
  free: (cell: Scalar): void => ties.release(cell),
  survivesLocal: true,
  substitute(cell: Scalar): Scalar {
    cell.get();
    // What goes back is whatever this cell has fetched last.
    onScopeExit(() => void cell.set(cell.value));
    const local = new Scalar();
    local.magic = TIED;
    ties.set(local, ties.get(cell));
    return local;
  },
};

/** What `ties` knows the target by. */
function keyFor(given: Tieable): object | undefined {
  const target = actual(given);
  return target instanceof Glob ? target.slots.io : target;
}

/** An argument may only stand for an element that did not exist when it was passed, and `$$globref` is the glob. */
function actual(target: Tieable): Tieable {
  if (target instanceof Scalar && target.magic?.type === "GLOB") return (target.get() as GlobValue).glob;
  return (target instanceof Scalar && target.magic?.standsFor?.()) || target;
}

/** What messages call a glob or a reference that is given as the class, if it has no methods. */
function strayName(kind: Value): string | undefined {
  if (kind instanceof GlobValue) return kind.glob.slots.io ? undefined : kind.glob.fullName.replace(/^main::/, "");
  return kind instanceof Referent && !kind.stash && !(kind instanceof Glob) ? toCharacters(kind) : undefined;
}

export function tie(target: Tieable, kind: Value, rest: Item[] = []): Value {
  const type = actual(target) instanceof Glob ? "HANDLE" : target instanceof Scalar ? "SCALAR" : target.type;
  if (kind === undefined) warnUndefined("tie");
  const stray = strayName(kind);
  if (stray !== undefined) fail(`Can't locate object method "TIE${type}" via package "${stray}"`);
  return tieTo(target, scalarMethod(`TIE${type}`, kind === undefined || kind === "" ? "main" : kind, ...rest));
}

/** A variable that is tied to itself holds no count on itself, or it would never be freed. */
function isSelfTie(key: object | undefined, object: Value): boolean {
  return (
    key === (object instanceof ScalarReference ? object.target : object instanceof Glob ? object.slots.io : object)
  );
}

/** Ties to an object that exists already. */
export function tieTo(given: Tieable, object: Value): Value {
  if (!isBlessed(object)) return object;
  if (given instanceof Scalar && given.magic === READ_ONLY) failReadOnly();
  if (given instanceof Scalar && given.magic?.standsFor && !given.magic.standsFor()) given.set(given.get());
  const target = actual(given);
  const key = target instanceof Glob ? handleFor(target) : target;
  if (object === target && !(target instanceof Glob)) fail("Self-ties of arrays and hashes are not supported");
  const old = ties.get(key);
  hooks.unfetched = unfetched;
  if (target instanceof Scalar) {
    settle(target);
    target.magic = TIED;
  } else if (target instanceof ArrayValue) Object.setPrototypeOf(target, TiedArray.prototype);
  else if (target instanceof HashValue) {
    target.toDictionary();
    target.rewind();
    Object.setPrototypeOf(target, TiedHash.prototype).rewind();
  }
  if (isSelfTie(key, old)) retain(old);
  ties.set(key, object);
  if (isSelfTie(key, object)) object.count--;
  return object;
}

export function tied(target: Tieable): Value {
  const key = keyFor(target);
  return key && ties.get(key);
}

/** `tied` where the scalar itself is wanted, as in `weaken tied %hash`. */
export function tiedCell(target: Tieable): Scalar {
  const key = keyFor(target);
  return (key && ties.cell(key)) ?? readOnly(undefined);
}

/** The same for `tie`. */
export function tieCell(target: Tieable, kind: Value, rest: Item[] = []): Scalar {
  const object = tie(target, kind, rest);
  return isBlessed(object) ? tiedCell(target) : temporaryCell(object);
}

/** Calls UNTIE, or else warns if the object will outlast the tie. */
function takeLeave(target: Tieable, object: Referent): void {
  if (isSelfTie(keyFor(target), object)) retain(object);
  const others = object.count - 1;
  const method = findMethod(object.stash as Stash, "UNTIE");
  if (method) invoke(method, others > 0 ? [object, others] : [object], VOID);
  // Within its own FETCH or STORE, the call itself holds the object.
  else if (others > 0 && !(target instanceof Scalar && target.magic !== TIED))
    warnIf("untie", `untie attempted while ${others} inner references still exist`);
}

export function untie(given: Tieable): Value {
  const target = actual(given);
  const key = keyFor(target);
  if (!key || !ties.has(key)) return true;
  const object = ties.get(key);
  if (isBlessed(object)) takeLeave(target, object);
  const cell = ties.cell(key);
  if (target instanceof HashValue) target.rewind();
  ties.delete(key);
  if (target instanceof Scalar) target.magic = undefined;
  else if (!(target instanceof Glob))
    Object.setPrototypeOf(target, (target instanceof ArrayValue ? ArrayValue : HashValue).prototype);
  release(cell);
  return true;
}
