import type { Order } from "./merge-sort.ts";

// McIlroy's optimistic merge sort, for comparators that a program can watch. It asks about the same pairs in the same
// order as perl, so one that is inconsistent, or has effects, gives perl's result.

/** A run is looked for where this many items lie in pairs that all rise or all fall. */
const SHORTEST_RUN = 16;
/** A merge looks at this many items one by one before it takes longer steps. */
const SINGLE_STEPS = 6;

class Sorter<T> {
  /** Where each sorted run ends. */
  private readonly ends: number[] = [];
  private readonly spare: T[];

  constructor(
    private readonly items: T[],
    private readonly order: Order<T>,
  ) {
    this.spare = items.slice();
  }

  sort(): void {
    this.findRuns();
    this.mergeRuns(0, this.ends.length);
  }

  /** Whether the item at `index` belongs before the one that precedes it. */
  private falls(index: number): boolean {
    return this.order(this.items[index - 1], this.items[index]) >= 1;
  }

  private addRun(start: number, end: number, falling: boolean): void {
    const { items } = this;
    for (let low = start, high = end - 1; falling && low < high; low++, high--) {
      const item = items[low];
      items[low] = items[high];
      items[high] = item;
    }
    this.ends.push(end);
  }

  private findRuns(): void {
    const { length } = this.items;
    let falling = this.falls(1);
    let start = 0;
    for (; start + 1 < length; falling = !falling) {
      let end = start + 2;
      while (end + 1 < length && this.falls(end + 1) === falling) end += 2;
      start = this.addStretch(start, end, falling);
    }
    if (start < length) this.ends.push(length);
  }

  /** Cuts a stretch of pairs with one direction into long runs and single pairs. Gives where the last of them ends. */
  private addStretch(start: number, end: number, falling: boolean): number {
    // The pairs up to this one are known to continue each other.
    let joined = start;
    while (start < end) {
      const probe = start + SHORTEST_RUN;
      let gap = Math.min(probe, end);
      if (probe < end) while (gap > joined && this.falls(gap) === falling) gap -= 2;
      if (gap > joined) {
        if (joined > start) start = this.addLongRun(start, joined + 2, end, falling);
        for (; start < gap; start += 2) this.addRun(start, start + 2, falling);
        joined = probe;
      } else {
        let stop = probe + 2;
        while (stop < end && this.falls(stop) === falling) stop += 2;
        joined = start = this.addLongRun(start, stop, end, falling);
      }
    }
    return start;
  }

  /** An odd item at the very end joins the run before it if it can. */
  private addLongRun(start: number, stop: number, end: number, falling: boolean): number {
    const takesLast = stop === end && end + 1 === this.items.length && this.falls(end) === falling;
    this.addRun(start, takesLast ? stop + 1 : stop, falling);
    return takesLast ? stop + 1 : stop;
  }

  private mergeRuns(first: number, count: number): void {
    if (count === 1) return;
    const half = (count + 1) >> 1;
    this.mergeRuns(first, half);
    this.mergeRuns(first + half, count - half);
    const { ends } = this;
    this.merge(first === 0 ? 0 : ends[first - 1], ends[first + half - 1], ends[first + count - 1]);
  }

  /** The first item after `low` that `item` goes before: by steps that grow, then by halving. */
  private placeOf(item: T, from: T[], low: number, high: number, winsTies: boolean): number {
    const { order } = this;
    for (let step = 1, taken = 0; ; ) {
      const isLast = low + step >= high;
      const probe = isLast ? high - 1 : low + step;
      if (probe === low) return high;
      if (goesBefore(order(item, from[probe]), winsTies)) {
        high = probe;
        break;
      }
      if (isLast) return high;
      low = probe;
      if (++taken >= SINGLE_STEPS) step += step;
    }
    for (low++; low < high; ) {
      const probe = low + ((high - low - 1) >> 1);
      if (goesBefore(order(item, from[probe]), winsTies)) high = probe;
      else low = probe + 1;
    }
    return low;
  }

  private merge(start: number, middle: number, end: number): void {
    const { items, spare, order } = this;
    for (let index = start; index < middle; index++) spare[index] = items[index];
    let left = start;
    let right = middle;
    let slot = start;
    while (left < middle && right < end) {
      if (order(spare[left], items[right]) >= 1) {
        const stop = this.placeOf(spare[left], items, right, end, true);
        while (right < stop) items[slot++] = items[right++];
        items[slot++] = spare[left++];
      } else {
        const stop = this.placeOf(items[right], spare, left, middle, false);
        while (left < stop) items[slot++] = spare[left++];
        items[slot++] = items[right++];
      }
    }
    while (left < middle) items[slot++] = spare[left++];
  }
}

/** A comparator's answer counts as an integer, and NaN as 0. */
function goesBefore(answer: number, winsTies: boolean): boolean {
  return winsTies ? !(answer >= 1) : answer <= -1;
}

/** Stable and in place. */
export function naturalSort<T>(items: T[], order: Order<T>): T[] {
  if (items.length > 1) new Sorter(items, order).sort();
  return items;
}
