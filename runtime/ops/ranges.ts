import { isTrue, toInteger, toNumber, toText } from "../values/convert.ts";
import { isNumber } from "../values/dual.ts";
import { fail } from "../values/errors.ts";
import { longList, MAX_LIST } from "../values/lists.ts";
import { BIG, fromBigInt, isNumeral } from "../values/numerals.ts";
import { Referent } from "../values/referent.ts";
import { charactersOf, textLike } from "../values/text.ts";
import type { Numeric, Value } from "../values/value.ts";
import { warnUndefined } from "../values/warnings.ts";
import { isIncrementable, successor } from "./increment.ts";

const OPERATION = "range (or flop)";
const LOOP = "foreach loop entry";

/** A range counts unless its ends are strings that are no numbers, or the first has a leading zero. */
function isNumeric(first: Value, last: Value): boolean {
  if (isNumber(first) || isNumber(last) || first instanceof Referent || last instanceof Referent) return true;
  const looks = (value: Value): boolean => isNumeral(charactersOf(toText(value)));
  if (first === undefined) return last !== undefined && looks(last);
  return looks(first) && !/^0./.test(charactersOf(toText(first))) && (last === undefined || looks(last));
}

function end(value: Value, operation: string): Numeric {
  const number = toNumber(value, operation);
  if (!(number >= -(2 ** 63) && number < 2 ** 63)) fail("Range iterator outside integer range");
  return typeof number === "bigint" ? number : fromBigInt(BigInt(Math.trunc(number)));
}

function isLeast(value: Value): boolean {
  return (typeof value === "bigint" || typeof value === "number") && Number(value) <= -(2 ** 63);
}

/** The last string of the same pattern of small letters, capitals and digits. */
function greatest(text: string): string {
  return text.replace(/./g, (character) => (character > "Z" ? "z" : character > "9" ? "Z" : "9"));
}

/** A range of strings ends at `stop` if it meets it, and otherwise with the last string of that length. */
function textsBetween(first: string, stop: string): number {
  if (!isIncrementable(first)) return Number(first.length <= stop.length);
  let size = 0;
  for (let text = first; text.length <= stop.length && size < BIG; text = successor(greatest(text))) {
    const meets = stop >= text && isIncrementable(stop) && greatest(stop) === greatest(text);
    const last = meets ? stop : greatest(text);
    let steps = 0;
    for (let index = 0; index < text.length; index++)
      steps = steps * (text[index] > "9" ? 26 : 10) + last.charCodeAt(index) - text.charCodeAt(index);
    size += steps + 1;
  }
  return size;
}

/** A range that a loop steps through without making a list: `start + index`, or `item(index)`, with indexes that never fall. */
export class Range {
  readonly start: number = 0;
  readonly size: number;
  private readonly item: ((index: number) => Value) | undefined = undefined;

  constructor(first: Value, last: Value, operation: string) {
    if (typeof first === "number" && typeof last === "number" && Math.abs(first) < BIG && Math.abs(last) < BIG) {
      this.start = Math.trunc(first) + 0;
      this.size = Math.trunc(last) - this.start + 1;
    } else if (isNumeric(first, last)) {
      const from = BigInt(end(first, operation));
      this.size = Number(BigInt(end(last, operation)) - from) + 1;
      if (Math.abs(Number(from)) + this.size < BIG) this.start = Number(from);
      else this.item = (index) => fromBigInt(from + BigInt(index));
    } else {
      const model = toText(first, OPERATION);
      let [text, reached] = [charactersOf(model), 0];
      this.size = textsBetween(text, charactersOf(toText(last, OPERATION)));
      this.item = (index) => {
        for (; reached < index; reached++) text = successor(text);
        return textLike(model, text);
      };
    }
  }

  get(index: number): Value {
    return this.item === undefined ? this.start + index : this.item(index);
  }
}

/** The end of a range that starts at a small integer. No loop lives to see the difference in one that is not small. */
export function lastOfRange(last: Value): number {
  return typeof last === "number" && (last | 0) === last ? last | 0 : Number(end(last, LOOP));
}

/** A loop compares its ends as floats, so it refuses integers that round to the least. */
export function lazyRange(first: Value, last: Value): Range {
  if (isLeast(first) || isLeast(last)) fail("Range iterator outside integer range");
  return new Range(first, last, LOOP);
}

export function listRange(first: Value, last: Value): Range {
  const steps = new Range(first, last, OPERATION);
  return steps.size > MAX_LIST ? fail("Out of memory during list extend") : steps;
}

export function range(first: Value, last: Value): Value[] {
  const steps = listRange(first, last);
  const values = longList<Value>(Math.max(steps.size, 0));
  // `map` stores anything here, and V8 would copy a list of integers to one of floats, and that to one of objects.
  if (values.length > 0) values[0] = undefined;
  for (let index = 0; index < values.length; index++) values[index] = steps.get(index);
  return values;
}

/** The state of one `..` or `...` in scalar context. */
export class FlipFlop {
  private count = 0;

  /** `...` does not test its end on the pass where it begins. */
  constructor(private readonly waits: boolean) {}

  step(begins: () => Value, ends: () => Value): Value {
    if (this.count === 0 && !isTrue(begins())) return "";
    const count = ++this.count;
    if ((this.waits && count === 1) || !isTrue(ends())) return count;
    this.count = 0;
    return `${count}E0`;
  }
}

export function flipFlop(waits: boolean): FlipFlop {
  return new FlipFlop(waits);
}

/** The test that a constant end of a flip-flop stands for. */
export function isInputLine(line: Value, wanted: Value): boolean {
  if (line === undefined) warnUndefined(OPERATION, "$.");
  return toInteger(wanted, OPERATION) === toInteger(line ?? 0);
}
