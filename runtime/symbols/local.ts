import { ArrayValue, array } from "../values/array.ts";
import { toCharacters, toInteger } from "../values/convert.ts";
import type { Container } from "../values/elements.ts";
import { HashValue, hash } from "../values/hash.ts";
import { release, retain, temporary } from "../values/lifetime.ts";
import { Referent } from "../values/referent.ts";
import { cellIn, Scalar } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";
import { Glob, GlobValue, globValue, Slots } from "./glob.ts";
import { assignGlob, replaceSlots, slotFor } from "./glob-assignment.ts";
import { glob as globNamed, outdateMethods, outdateSub, qualify } from "./stash.ts";
import { ties } from "./tied.ts";

/** What to undo when a scope is left: by a function, or for a package scalar by putting its `old` cell back in its `slots`. */
class Saving {
  undo: (() => void) | undefined = undefined;
  slots: Slots | undefined = undefined;
  old: Scalar | undefined = undefined;
  /** The cell of an earlier `local` that nothing held, which serves again. */
  spare: Scalar | undefined = undefined;
}

/** Latest last. Its entries are reused, so that `local $x` allocates nothing. */
interface SaveStack {
  entries: Saving[];
  depth: number;
}

export function emptySaveStack(): SaveStack {
  return { entries: [], depth: 0 };
}

export const saved: SaveStack = { entries: [], depth: 0 };

function nextSaving(): Saving {
  if (saved.depth === saved.entries.length) saved.entries.push(new Saving());
  return saved.entries[saved.depth++];
}

export function onScopeExit(undo: () => void): void {
  nextSaving().undo = undo;
}

export function saveMark(): number {
  return saved.depth;
}

function restoreCell(saving: Saving): void {
  const slots = saving.slots as Slots;
  const local = slots.scalar;
  slots.scalar = saving.old as Scalar;
  if (local.count !== 1 || local.magic !== undefined || local.notes !== undefined) return release(local);
  saving.spare = local;
  local.store(undefined);
}

export function restore(mark: number): void {
  while (saved.depth > mark) {
    const saving = saved.entries[--saved.depth];
    const { undo } = saving;
    saving.undo = undefined;
    if (undo === undefined) restoreCell(saving);
    else undo();
  }
}

/** `local $name`. `assigning` spares a special variable the undefined value that would be overwritten at once. */
export function localScalar(glob: Glob, assigning = false): Scalar {
  const { slots } = glob;
  const old = slots.scalar;
  if (old.magic !== undefined) {
    if (old.magic.substitute !== undefined && glob.name !== "_") return localSubstitute(slots, old);
    if (localizeInPlace(glob, old, assigning)) return old;
  }
  const saving = nextSaving();
  saving.slots = slots;
  saving.old = old;
  slots.scalar = saving.spare ?? new Scalar();
  saving.spare = undefined;
  return slots.scalar;
}

function localSubstitute(slots: Slots, old: Scalar): Scalar {
  const substitute = old.magic?.substitute?.(old) as Scalar;
  onScopeExit(() => {
    const local = slots.scalar;
    slots.scalar = old;
    release(local);
  });
  slots.scalar = substitute;
  substitute.set(undefined);
  return substitute;
}

/** False for a cell whose magic does not stay through a `local`. */
function localizeInPlace(glob: Glob, old: Scalar, assigning: boolean): boolean {
  if (old.magic?.localize) {
    old.magic.localize();
    return true;
  }
  if (old.magic?.survivesLocal && glob.name !== "_") {
    if (old.magic.readOnly) return true;
    const value = retain(old.get());
    onScopeExit(() => {
      old.set(value);
      release(value);
    });
    if (!assigning && !old.magic.keepsValue) old.set(undefined);
    return true;
  }
  return false;
}

/** A special array or hash, such as `%ENV`, can localize itself, by emptying itself and refilling on scope exit. */
interface SelfLocalizing {
  localize?(): void;
}

function localSlot<Name extends "array" | "hash">(glob: Glob, name: Name, fresh: () => Glob[Name]): Glob[Name] {
  const { slots } = glob;
  const old = glob[name];
  if ((old as SelfLocalizing).localize) {
    (old as SelfLocalizing).localize?.();
    return old;
  }
  const install = (container: Glob[Name]): void => {
    if (name === "array") slots.array = container as ArrayValue;
    else slots.hash = container as HashValue;
    if (glob.name === "ISA") outdateMethods();
  };
  install(fresh());
  onScopeExit(() => {
    const local = slots[name];
    install(old);
    release(local);
  });
  return glob[name];
}

export function localArray(glob: Glob): Glob["array"] {
  return localSlot(glob, "array", array);
}

export function localHash(glob: Glob): Glob["hash"] {
  return localSlot(glob, "hash", hash);
}

export function localGlob(glob: Glob): Glob {
  const old = glob.slots;
  old.count++;
  replaceSlots(retain(glob), new Slots(glob));
  onScopeExit(() => {
    replaceSlots(glob, old);
    release(glob);
  });
  return glob;
}

/** Arranges for an element to get its value and existence back. Gives the key, made absolute, and whether it exists. */
function saveElement(container: Container, key: Value): [Value, boolean] {
  const relative = container instanceof ArrayValue ? toInteger(key) : 0;
  const place =
    relative < 0 && container instanceof ArrayValue && -relative <= container.size()
      ? relative + container.size()
      : key;
  const existed = container.has(place);
  const old = retain(existed ? (container.magical ? container.get(place) : container.cell(place)) : undefined);
  onScopeExit(() => {
    if (!existed) container.delete(place);
    else if (old instanceof Scalar) container.bind(place, old);
    else container.set(place, old);
    release(old);
  });
  return [place, existed];
}

/** An element that is tied by itself stays tied. */
function localTied(cell: Scalar, emptied: boolean): Scalar {
  localCell(cell);
  if (emptied) cell.set(undefined);
  return cell;
}

/** `localElement` with one lookup, for a hash that has no subclass. */
function localInHash(plain: HashValue, key: string, assigning: boolean): Scalar {
  const size = plain.size();
  const place = plain.claim(key);
  const existed = plain.size() === size;
  const old = cellIn(plain.items(), place);
  if (old.magic !== undefined && ties.has(old)) return localTied(old, !assigning);
  onScopeExit(() => {
    if (existed) plain.bind(key, old);
    else plain.delete(key);
    release(old);
  });
  return (plain.items()[place] = new Scalar());
}

/** `local $h{key}`, `local $a[index]` */
export function localElement(container: Container, key: Value, assigning = false): Scalar {
  if (container.constructor === HashValue && typeof key === "string")
    return localInHash(container as HashValue, key, assigning);
  if (container.localizeElement) return container.localizeElement(key);
  // Only the element of a hash is spared the undefined value.
  const emptied = !assigning || (container.isArray === true && ties.has(container));
  if (!container.magical && container.has(key) && ties.has(container.cell(key)))
    return localTied(container.cell(key), !assigning || container.isArray === true);
  const [place, existed] = saveElement(container, key);
  if (container.magical) {
    if (emptied && (existed || !ties.has(container))) container.set(place, undefined);
    return container.cell(place);
  }
  const cell = new Scalar();
  container.bind(place, cell);
  release(cell);
  return cell;
}

export function deleteLocal(container: Container, key: Value): Value {
  const [place, existed] = saveElement(container, key);
  return existed ? temporary(container.delete(place)) : undefined;
}

/** `local` on an lvalue function, such as `pos`. */
export function localCell(cell: Scalar): Scalar {
  const old = retain(cell).get();
  onScopeExit(() => {
    cell.set(old);
    release(cell);
  });
  return cell;
}

/** `local *name = ...`. Given a reference, it localizes only the slot that the reference replaces. */
export function assignLocalGlob(glob: Glob, value: Value): void {
  const slot = slotFor(value);
  if (slot === undefined && value !== undefined) {
    // The value may lead to this very glob, whose slots it then keeps.
    if (value instanceof Glob) value = globValue(value);
    else if (!(value instanceof Referent || value instanceof GlobValue))
      value = globValue(globNamed(qualify(toCharacters(value))));
    localGlob(glob);
  } else if (slot !== undefined) {
    const { slots } = glob;
    const old = retain(slots[slot]);
    onScopeExit(() => {
      const local = slots[slot];
      Object.assign(slots, { [slot]: old });
      if (glob.name === "ISA" || (slot === "code" && slots !== glob.slots)) outdateMethods();
      else if (slot === "code") outdateSub(glob);
      release(local);
    });
  }
  assignGlob(glob, value, true);
}
