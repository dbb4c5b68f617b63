import type { Glob } from "../symbols/glob.ts";
import { glob } from "../symbols/stash.ts";
import { release, retain } from "../values/lifetime.ts";
import { noteUndefined } from "../values/operand-names.ts";
import { cellFor, isCell, isSingleton, releaseCell, Scalar } from "../values/scalar.ts";
import type { Item } from "../values/value.ts";

// Making a variable, usually `$_`, stand for each item of a list in turn.

/** A lexical loop variable's cell, which the iteration holds. */
export function loopCell(item: Item): Scalar {
  return isCell(item) ? retain(item) : new Scalar(item);
}

/** Gives the cell that `restoreScalar` puts back after a loop. */
export function saveScalar(variable: Glob): Scalar {
  return retain(variable.slots.scalar);
}

export function bindScalar(variable: Glob, item: Item): void {
  const { slots } = variable;
  const old = slots.scalar;
  if (isCell(item)) slots.scalar = retain(item);
  else if (old.count === 1 && old.magic === undefined && old.notes === undefined) {
    // Nothing else has seen the cell of the last iteration, so it serves again.
    old.store(item);
    return;
  } else slots.scalar = new Scalar(item);
  releaseCell(old);
}

export function restoreScalar(variable: Glob, saved: Scalar): void {
  bindScalar(variable, saved);
  release(saved);
}

/** Gives bare values cells, in which what a block does to them shows. */
export function cellsFor(items: Item[]): Item[] {
  for (let index = 0; index < items.length; index++) items[index] = cellFor(items[index]);
  return items;
}

/** Notes the name of `$_` among other operands, where perl does not know undef itself by any. */
export function noteTopic(): undefined {
  return noteUndefined(isSingleton(glob("main::_").scalar) ? "" : "$_");
}
