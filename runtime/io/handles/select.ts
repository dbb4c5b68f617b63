import { EBADF, EINTR, failing } from "../../host/errno.ts";
import { machine, signals } from "../../host/platform.ts";
import { glob, qualify } from "../../symbols/stash.ts";
import { toCharacters, toFloat } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { hooks } from "../../values/hooks.ts";
import { failReadOnly, READ_ONLY, Scalar, valueIn } from "../../values/scalar.ts";
import { isWide, Utf8String } from "../../values/text.ts";
import { type Context, type Item, LIST, type Result } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { descriptors } from "./descriptors.ts";
import { handleSymbol } from "./operands.ts";
import { selectionValue, selectSymbol } from "./selection.ts";
import { selected } from "./standard.ts";

const POLL_SECONDS = 0.002;

function maskOf(item: Item): string {
  const value = valueIn(item);
  if (value === undefined) return "";
  if (value !== "" && (!(item instanceof Scalar) || item.magic === READ_ONLY)) failReadOnly();
  if (typeof value !== "string" && !(value instanceof Utf8String)) warnIf("misc", "Non-string passed as bitmask");
  const mask = toCharacters(value);
  return isWide(mask) ? fail("Use of wide characters in select is not allowed") : mask;
}

function numbersIn(mask: string): number[] {
  return Array.from({ length: mask.length * 8 }, (_, bit) => bit).filter(
    (bit) => (mask.charCodeAt(bit >> 3) >> (bit & 7)) & 1,
  );
}

function maskFor(numbers: number[], length: number): string {
  const bytes = new Array<number>(length).fill(0);
  for (const bit of numbers) bytes[bit >> 3] |= 1 << (bit & 7);
  return String.fromCharCode(...bytes);
}

/** Sets the masks to the descriptors that are ready, and gives how many those are. */
function report(items: Item[], masks: string[], ready: number[][]): number {
  for (const [index, mask] of masks.entries()) {
    if (mask !== "") (items[index] as Scalar).set(maskFor(ready[index], mask.length));
  }
  return ready.flat().length;
}

/** Without the POSIX host, nothing tells whether a write would wait, so every descriptor counts as ready for one. */
function awaitReadiness(items: Item[]): [count: number, remaining: number] {
  const masks = items.slice(0, 3).map(maskOf);
  const sets = masks.map(numbersIn);
  const [readers, writers] = sets;
  const timeout = valueIn(items[3]);
  const deadline = timeout === undefined ? Infinity : machine.now() + Math.max(toFloat(timeout), 0);
  const remaining = (): number => Math.max(deadline - machine.now(), 0);
  if (sets.flat().some((number) => !descriptors[number])) return failing(EBADF, [-1, 0]);
  hooks.dispatchSignals?.();
  const found = hooks.select?.(sets, remaining);
  if (found !== undefined) return [found ? report(items, masks, found) : -1, remaining()];
  for (;;) {
    const ready = [readers.filter((number) => descriptors[number]?.channel.isReady?.() ?? true), writers, []];
    if (ready.flat().length > 0 || remaining() === 0) return [report(items, masks, ready), remaining()];
    signals.sleep(Math.min(remaining(), readers.length > 0 ? POLL_SECONDS : Infinity));
    if (signals.pending[0] !== 0) {
      hooks.dispatchSignals?.();
      return failing(EINTR, [-1, remaining()]);
    }
  }
}

/** With four operands it waits for descriptors; with fewer it is about the default handle for output. */
export function select(context: Context, ...operands: Item[]): Result {
  if (operands.length === 4) {
    const [count, remaining] = awaitReadiness(operands);
    return context !== LIST ? count : valueIn(operands[3]) === undefined ? [count] : [count, remaining];
  }
  const previous = selectionValue(selected.symbol);
  if (operands.length > 0) {
    const operand = valueIn(operands[0]);
    const named = typeof operand === "string" || operand instanceof Utf8String;
    selectSymbol(named ? glob(qualify(toCharacters(operand))) : handleSymbol(operand));
  }
  return context === LIST ? [previous] : previous;
}
