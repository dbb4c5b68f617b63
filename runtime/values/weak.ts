import { fail } from "./errors.ts";
import { release, retain } from "./lifetime.ts";
import { lifetimeNotes, Referent } from "./referent.ts";
import { failReadOnly, type Magic, READ_ONLY, type Scalar } from "./scalar.ts";
import type { Value } from "./value.ts";
import { warnIf } from "./warnings.ts";

/** Empties a weak cell, which holds no count. */
function detach(cell: Scalar): void {
  const watchers = (cell.value as Referent).notes?.watchers ?? [];
  const index = watchers.lastIndexOf(cell);
  if (index >= 0) {
    watchers[index] = watchers[watchers.length - 1];
    watchers.pop();
  }
  cell.value = cell.magic = undefined;
}

const WEAK: Magic = {
  transparent: true,
  get: (cell: Scalar): Value => cell.value,
  set(cell: Scalar, value: Value): void {
    detach(cell);
    cell.store(value);
  },
  free: detach,
};

export function isWeak(cell: Scalar): boolean {
  return cell.magic === WEAK;
}

export function weaken(cell: Scalar): void {
  const target = cell.get();
  if (target === undefined) return;
  if (!(target instanceof Referent)) fail("Can't weaken a nonreference");
  if (isWeak(cell)) warnIf("misc", "Reference is already weak");
  else if (cell.magic === READ_ONLY) failReadOnly();
  else if (!cell.magic?.survivesLocal) {
    target.notes ??= lifetimeNotes();
    if (target.notes.watchers) target.notes.watchers.push(cell);
    else target.notes.watchers = [cell];
    cell.magic = WEAK;
    release(target);
  }
}

export function unweaken(cell: Scalar): void {
  const target = cell.get();
  if (target === undefined) return;
  if (!(target instanceof Referent)) fail("Can't unweaken a nonreference");
  if (!isWeak(cell)) warnIf("misc", "Reference is not weak");
  else {
    detach(cell);
    cell.value = retain(target);
  }
}
