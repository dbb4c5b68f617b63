import { findMethod } from "../symbols/inheritance.ts";
import type { Stash } from "../symbols/stash.ts";
import { ties } from "../symbols/tied.ts";
import { Arguments } from "../values/arguments.ts";
import { ArrayValue } from "../values/array.ts";
import type { Callee } from "../values/code.ts";
import { isTrue, toInteger } from "../values/convert.ts";
import { type Container, elementAlias, fetchedAliases } from "../values/elements.ts";
import { fail } from "../values/errors.ts";
import type { HashValue } from "../values/hash.ts";
import {
  freeTemporaries,
  IMMORTAL,
  keep,
  release,
  retain,
  retainAll,
  surrender,
  temporaries,
  temporary,
} from "../values/lifetime.ts";
import { beforeMoving } from "../values/listings.ts";
import { listOrLast, nothing } from "../values/lists.ts";
import { noteElement } from "../values/operand-names.ts";
import { isBlessed } from "../values/referent.ts";
import { accessor, readOnly, Scalar, temporaryCell } from "../values/scalar.ts";
import { type Context, type Item, LIST, type Result, type Value, VOID } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import { reserveRoom } from "./buckets.ts";

function rewindArray(array: ArrayValue): void {
  if (array.notes !== undefined) array.notes.cursor = 0;
}

export function keys(context: Context, container: ArrayValue | HashValue): Result {
  if (container instanceof ArrayValue) {
    rewindArray(container);
    return context === LIST ? Array.from({ length: container.size() }, (_, index) => index) : container.size();
  }
  if (context === LIST) return container.keys();
  container.rewind();
  return context === VOID ? undefined : container.size();
}

export function values(context: Context, container: ArrayValue | HashValue): Result {
  if (context !== LIST) return keys(context, container);
  if (container instanceof ArrayValue) rewindArray(container);
  return container.values();
}

export function valueAliases(container: ArrayValue | HashValue): Item[] {
  return container instanceof ArrayValue
    ? fetchedAliases(container)
    : container.keys().map((key) => container.cell(key));
}

const INSERTED = "Use of each() on hash after insertion without resetting hash iterator results in undefined behavior";

/** No more keys than the hash had at the start, so that a loop which inserts keys still ends. */
function boundedKey(hash: HashValue): Value {
  const running = hash.notes?.cursor !== undefined;
  const key = hash.nextKey();
  const { notes } = hash;
  if (notes?.cursor === undefined) return key;
  const size = hash.size();
  if (running && size > (notes.sizeSeen ?? size)) warnIf("internal", INSERTED, true);
  notes.sizeSeen = size;
  notes.remaining = ((running ? notes.remaining : undefined) ?? size) - 1;
  if (notes.remaining >= 0) return key;
  hash.rewind();
  return undefined;
}

export function each(context: Context, container: ArrayValue | HashValue): Result {
  let key: Value;
  if (container instanceof ArrayValue) {
    container.notes ??= {};
    const index = container.notes.cursor ?? 0;
    key = index < container.size() ? index : undefined;
    container.notes.cursor = key === undefined ? 0 : index + 1;
  } else key = boundedKey(container);
  if (key === undefined) return nothing(context);
  return context === LIST ? [key, container.get(key)] : key;
}

/** `each` in list context, which gives the element itself. */
export function eachAliases(container: ArrayValue | HashValue): Item[] {
  const pair = each(LIST, container) as Item[];
  if (pair.length > 0 && (container as Container).magical !== true) pair[1] = elementAlias(container, pair[0] as Value);
  return pair;
}

/** A hash in list context. */
export function pairsOf(hash: HashValue): Value[] {
  return hash.plainPairs() ?? dictionaryPairs(hash);
}

function dictionaryPairs(hash: HashValue): Value[] {
  const keys = hash.keys();
  const pairs = new Array<Value>(2 * keys.length);
  for (let index = 0; index < keys.length; index++) {
    pairs[2 * index] = keys[index];
    pairs[2 * index + 1] = hash.get(keys[index]);
  }
  return pairs;
}

/** `{ ..., %other }`, where `hash` has been made of the first part. */
export function merged(hash: HashValue, other: HashValue): HashValue {
  return hash.fillFrom(other) ? hash : hash.fill(dictionaryPairs(other), "anonymous hash ({})");
}

/** The result of `push` and `unshift`. */
export function newSize(array: ArrayValue, context: Context): number {
  return context === VOID ? 0 : array.size();
}

/** Closes the gaps that elements which do not exist leave in an array. */
export function dropHoles(array: ArrayValue, name?: string): void {
  if (!array.items.includes(undefined)) return;
  // A warning has the index from before.
  for (let index = 0; name && index < array.size(); index++)
    if (array.has(index) && array.get(index) === undefined) noteElement(array, index, name, "constant");
  array.items = array.items.filter(() => true);
}

export function pairAliases(hash: HashValue): Item[] {
  return pairSlice(hash, hash.keys(), (key) => hash.cell(key));
}

export function slice(container: Container, subscripts: Value[]): Value[] {
  return subscripts.map((key) => container.get(key));
}

/** `%h{...}`. `fetch` gives each value, as `delete` needs. */
export function pairSlice<T extends Item = Value>(
  container: Container,
  subscripts: Value[],
  fetch?: (key: Value) => T,
): (Value | T)[] {
  const pairs: (Value | T)[] = [];
  for (const key of subscripts) pairs.push(key, fetch ? fetch(key) : container.get(key));
  return pairs;
}

/** Applies `action` to each element of a slice, for `local`, `delete` and aliasing. */
export function eachOfSlice<T extends Item>(
  container: Container,
  subscripts: Value[],
  action: (container: Container, key: Value) => T,
  pairs = false,
): (Value | T)[] {
  return pairs
    ? pairSlice(container, subscripts, (key) => action(container, key))
    : subscripts.map((key) => action(container, key));
}

export function cellAt(container: Container, key: Value): Scalar {
  return container.cell(key);
}

export function deleteAt(container: Container, key: Value): Value {
  return container.delete(key);
}

/** The same in void context, where each element goes before the next is deleted. */
export function discardAt(container: Container, key: Value): undefined {
  const { top } = temporaries;
  container.delete(key);
  freeTemporaries(top);
}

/** `(LIST)[...]`, which is empty if the list is. */
export function listSlice<T extends Item>(indexes: Value[], items: T[]): (T | undefined)[] {
  return items.length === 0 ? [] : indexes.map((index) => items.at(toInteger(index, "list slice")));
}

/** The same for aliases, where what lies beyond the list is undef itself. */
export function aliasSlice(indexes: Value[], items: Item[]): Item[] {
  const itemAt = (index: number): Item =>
    index >= items.length || index < -items.length ? readOnly(undefined) : items.at(index);
  return items.length === 0 ? [] : indexes.map((index) => itemAt(toInteger(index, "list slice")));
}

export function splice(context: Context, array: ArrayValue, ...operands: [Value?, Value?, Value[]?]): Result {
  const { 0: offset, 1: length, 2: replacement = [] } = operands;
  if (array.spliceItself) return array.spliceItself(context, [...(operands.slice(0, 2) as Value[]), ...replacement]);
  const size = array.size();
  let start = operands.length > 0 ? toInteger(offset, "splice") : 0;
  if (start < -size) fail(`Modification of non-creatable array value attempted, subscript ${start}`);
  const count = operands.length > 1 ? toInteger(length, "splice") : size;
  if (start > size && operands.length > 1) warnIf("misc", "splice() offset past end of array");
  start = start < 0 ? start + size : Math.min(start, size);
  const removed = count < 0 ? Math.max(0, size - start + count) : Math.min(count, size - start);
  const { top } = temporaries;
  const result = listOrLast(context, array.splice(start, removed, replacement));
  if (context !== LIST && temporaries.top > top) freeInOrder(top, result as Value);
  return result;
}

/** Where `splice` gives only the `last` of what it has removed, the others go at once, first to last. */
function freeInOrder(from: number, last: Value): void {
  const removed = retainAll(temporaries.held.slice(from, temporaries.top) as Item[]);
  retain(last);
  freeTemporaries(from);
  for (const item of removed) release(item);
  surrender(last);
}

/** `$#array` as an lvalue, which does not hold the array. */
export function lastIndexCell(array: ArrayValue): Scalar {
  const get = (): Value => (array.count === IMMORTAL ? undefined : array.size() - 1);
  const set = (index: Value): void =>
    array.count === IMMORTAL
      ? warnIf("misc", "Attempt to set length of freed array")
      : array.resize(toInteger(index, "scalar assignment") + 1);
  array.notes ??= {};
  const cell = (array.notes.lastIndex ??= retain(temporaryCell(undefined, accessor(get, set)))) as Scalar;
  if (cell.notes) cell.notes.position = undefined;
  return cell;
}

/** `keys(%h) = 200` only reserves room, which shows in Hash::Util alone. */
export function keysCell(hash: HashValue): Scalar {
  return temporaryCell(
    undefined,
    accessor(
      () => hash.size(),
      (size) => reserveRoom(hash, toInteger(size)),
      "LVALUE",
    ),
  );
}

/** `shift` or `pop` where the element itself is wanted, as in `\shift`. */
export function takeCell(array: ArrayValue, end: "shift" | "pop"): Scalar {
  if ((array as Container).magical) return temporaryCell(array[end]());
  if (array.size() === 0) return readOnly(undefined);
  const cell = temporary(array.cell(end === "shift" ? 0 : -1));
  array[end]();
  return cell;
}

/** `shift` as the argument of a call, which hands the alias on. */
export function shiftAlias(args: ArrayValue): Item {
  const first = args.items[args.offset];
  if (!(first instanceof Scalar) || (args as Container).magical) return args.shift();
  if (args instanceof Arguments && !args.owning) return args.items[args.offset++];
  return takeCell(args, "shift");
}

/** `delete` where the element itself is wanted, as in `\delete $h{key}`. */
export function deleteCell(container: Container, key: Value): Scalar {
  if (container.magical || !container.has(key)) return temporaryCell(container.delete(key));
  const cell = temporary(container.cell(key));
  container.delete(key);
  return cell;
}

/** `keys` as a test, which need not go through a tied hash. */
export function hasKeys(hash: HashValue): boolean {
  hash.rewind();
  return isTrue(hash.summary());
}

export function reverseInPlace(array: ArrayValue): void {
  if (Object.getPrototypeOf(array) === ArrayValue.prototype) {
    beforeMoving(array);
    array.items = array.items.slice(array.offset).reverse();
    array.offset = 0;
    return;
  }
  const tie = ties.get(array);
  const knowsHoles = isBlessed(tie) && ["EXISTS", "DELETE"].every((name) => findMethod(tie.stash as Stash, name));
  if (!knowsHoles) return void array.assign(keep(array.values()).reverse());
  for (let low = 0, high = array.size() - 1; low < high; low++, high--) {
    const existing = [low, high].map((index) => (array.has(index) ? index : undefined));
    const [first, last] = existing.map((index) => (index === undefined ? undefined : [temporary(array.get(index))]));
    if (last) array.set(low, last[0]);
    else if (first) array.delete(low);
    if (first) array.set(high, first[0]);
    else if (last) array.delete(high);
  }
}

// Arguments that need cells only for a callee which could tell: see `symbols/lending.ts`.

export function lendPairs(callee: Callee, positions: number, hash: HashValue): Item[] {
  return (callee.convention.tells & positions) === 0 ? pairsOf(hash) : pairAliases(hash);
}

export function lendValues(callee: Callee, positions: number, container: ArrayValue | HashValue): Item[] {
  if ((callee.convention.tells & positions) === 0) return values(LIST, container) as Value[];
  return callee.convention.itemsOf?.(container) ?? valueAliases(container);
}

export function lendFetchedElements(callee: Callee, positions: number, array: ArrayValue): Item[] {
  return (callee.convention.tells & positions) === 0 ? array.values() : fetchedAliases(array);
}

export function lendLastIndex(callee: Callee, positions: number, array: ArrayValue): Item {
  // That the cell exists shows in warnings, whether or not the callee needs it.
  const cell = lastIndexCell(array);
  return (callee.convention.changes & positions) === 0 ? array.size() - 1 : cell;
}
