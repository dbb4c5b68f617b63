import { range } from "../ops/ranges.ts";
import { bindScalar, restoreScalar, saveScalar } from "../ops/topic.ts";
import { onScopeExit } from "../symbols/local.ts";
import { glob } from "../symbols/stash.ts";
import { isTrue } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { freeTemporaries, IMMORTAL, nested, temporaries } from "../values/lifetime.ts";
import { MAX_LIST } from "../values/lists.ts";
import { accessor, isCell, readOnly, type Scalar } from "../values/scalar.ts";
import type { Item, Result, Value } from "../values/value.ts";
import { roomFor } from "./spare-lists.ts";

/** A loop does not hold the items of its list, so its body can free one that is still to come. */
export function itemOfLoop(items: Item[], index: number): Item {
  if (index >= items.length) return readOnly(undefined);
  const item = items[index];
  return isCell(item) && item.count === IMMORTAL ? fail("Use of freed value in iteration") : item;
}

const topic = /* @__PURE__ */ glob("main::_");

function withTopic<T>(loop: () => T): T {
  const saved = saveScalar(topic);
  try {
    return loop();
  } finally {
    restoreScalar(topic, saved);
  }
}

/** `map` with a block that takes `$_` as a parameter. */
export function mapItems(items: Item[], transform: (item: Item) => Result): Value[] {
  return nested(() => {
    const results: Value[] = [];
    for (let index = 0; index < items.length; index++) {
      const result = transform(items[index]);
      if (Array.isArray(result)) for (let next = 0; next < result.length; next++) results.push(result[next]);
      else results.push(result);
      temporaries.floor = temporaries.top;
    }
    return results;
  });
}

/** The same for a block that gives one value, which takes the place of its item. */
export function mapEach(items: Item[], transform: (item: Item) => Value): Value[] {
  return nested(() => {
    for (let index = 0; index < items.length; index++) {
      items[index] = transform(items[index]);
      temporaries.floor = temporaries.top;
    }
    return items as Value[];
  });
}

export function grepItems<T extends Item>(items: T[], test: (item: Item) => Value): T[] {
  return nested(() => {
    let kept = 0;
    for (let index = 0; index < items.length; index++) {
      if (isTrue(test(items[index]))) items[kept++] = items[index];
      freeTemporaries();
    }
    return kept === items.length ? items : items.slice(0, kept);
  });
}

/** `grep` over a range, which is not made a list first. */
export function grepRange(first: Value, last: Value, test: (item: Item) => Value): Value[] {
  if (!isSmallInteger(first) || !isSmallInteger(last) || last - first < 1000)
    return grepItems(range(first, last), test);
  const passed = new Uint8Array(last - first + 1);
  let count = 0;
  nested(() => {
    for (let index = 0; index < passed.length; index++) {
      count += passed[index] = isTrue(test(first + index)) ? 1 : 0;
      freeTemporaries();
    }
  });
  const kept = roomFor<Value>(count);
  for (let index = 0, next = 0; next < kept.length; index++) if (passed[index] === 1) kept[next++] = first + index;
  return kept;
}

/** The same in scalar context. */
export function countInRange(first: Value, last: Value, test: (item: Item) => Value): number {
  if (!isSmallInteger(first) || !isSmallInteger(last)) return grepItems(range(first, last), test).length;
  return nested(() => {
    let count = 0;
    for (let item = first; item <= last; item++) {
      if (isTrue(test(item))) count++;
      freeTemporaries();
    }
    return count;
  });
}

function isSmallInteger(value: Value): value is number {
  return typeof value === "number" && Number.isInteger(value) && Math.abs(value) < MAX_LIST / 2;
}

function bindingTopic<T>(block: () => T): (item: Item) => T {
  return (item) => {
    bindScalar(topic, item);
    return block();
  };
}

export function map(items: Item[], transform: () => Result): Value[] {
  return withTopic(() => mapItems(items, bindingTopic(transform)));
}

export function grep<T extends Item>(items: T[], test: () => Value): T[] {
  return withTopic(() => grepItems(items, bindingTopic(test)));
}

/** Keeps the temporaries of a loop's list alive while its body runs. Gives the floor for `dropTemporaries`. */
export function holdTemporaries(): number {
  const { floor } = temporaries;
  temporaries.floor = temporaries.top;
  return floor;
}

export function dropTemporaries(floor: number): void {
  temporaries.floor = floor;
}

/** Until the scope ends, `outer` stands for `item`. */
export function lendCell(item: Scalar, outer: Scalar): void {
  const { magic } = outer;
  outer.magic = accessor(
    () => item.get(),
    (value) => item.set(value),
  );
  onScopeExit(() => {
    outer.magic = magic;
  });
}
