import { type Pragmas, site } from "./site.ts";
import { type Context, type Counted, type Item, type Result, type Value, VOID } from "./value.ts";

/** The count of what has been freed, or never will be. A freed container keeps its contents. */
export const IMMORTAL = 1 << 29;
const MAX_NESTED_FREES = 200;

/** Values that only the running statements hold, up to `top`. Those below the floor belong to callers. */
export const temporaries = { held: [undefined] as (Counted | undefined)[], top: 0, floor: 0 };
const postponed: Counted[] = [];

/** How deep the frees in progress are. Only a program of format 1 can be `suspended`, and then frees nothing. */
export const freeing = { nesting: 0, suspended: false };

/** @inline */
export function retain<T extends Item>(item: T): T {
  if (typeof item === "object") item.count++;
  return item;
}

/** @inline */
export function release(item: Item): void {
  if (typeof item === "object" && --item.count === 0) dispose(item);
}

export function releaseEach(first: Item, second: Item, third?: Item, fourth?: Item): void {
  release(first);
  release(second);
  release(third);
  release(fourth);
}

/** Stores into a variable that has no cell: `$x = replace(value, $x)`. @inline */
export function replace<T extends Item>(value: T, old: Item): T {
  retain(value);
  release(old);
  return value;
}

export function retainAll<T extends Item>(items: T[]): T[] {
  for (let index = 0; index < items.length; index++) retain(items[index]);
  return items;
}

/** Releases last to first, as perl empties an array. */
export function releaseAll(items: readonly Item[], from = 0): void {
  for (let index = items.length - 1; index >= from; index--) release(items[index]);
}

/** Frees depth first, but puts off what lies deep, so that a long chain needs no long stack. */
export function dispose(object: Counted): void {
  if (freeing.suspended) return;
  if (freeing.nesting >= MAX_NESTED_FREES) {
    postponed.push(object);
    return;
  }
  freeing.nesting++;
  try {
    object.free();
    while (postponed.length > 0 && freeing.nesting === 1) postponed.pop()?.free();
  } finally {
    freeing.nesting--;
  }
}

/** @inline */
function hold(object: Counted): void {
  if (temporaries.top === temporaries.held.length) makeRoom();
  temporaries.held[temporaries.top++] = object;
}

function makeRoom(): void {
  if (freeing.suspended) temporaries.top = 0;
  else temporaries.held.push(undefined);
}

/** Holds a value until the end of the statement. Every new referent starts here unless it is stored at once. @inline */
export function temporary<T extends Item>(item: T): T {
  if (typeof item === "object") {
    item.count++;
    hold(item);
  }
  return item;
}

/** Gives a holder's count to the statement, as `shift` and `delete` do. @inline */
export function surrender<T extends Item>(item: T): T {
  if (typeof item === "object") hold(item);
  return item;
}

/** Lets a result outlive the variables of the scope that it leaves. */
export function keep<T extends Result>(result: T): T {
  if (typeof result === "object") {
    if (Array.isArray(result)) keepAll(result);
    else temporary(result);
  }
  return result;
}

function keepAll(values: Item[]): void {
  for (let index = 0; index < values.length; index++) temporary(values[index]);
}

/** Gives a sub's or an eval's result to its caller, and lets go of the other temporaries of its last statement. */
export function returned<T extends Result>(result: T, context: Context): T {
  return temporaries.top === temporaries.floor ? keep(result) : returnedAlone(result, context);
}

/** For a statement whose temporaries survive its return, as they do unless that gives an empty list. */
export function keepUnlessEmpty<T extends Result>(result: T): T {
  if (Array.isArray(result) && result.length === 0) freeTemporaries();
  return keep(result);
}

function returnedAlone<T extends Result>(result: T, context: Context): T {
  const { held, top, floor } = temporaries;
  // In void context perl leaves them to the caller's next statement.
  if (context === VOID || (top === floor + 1 && held[floor] === result)) return result;
  if (!Array.isArray(result)) {
    retain(result as Value);
    freeTemporaries();
    return surrender(result as Value) as T;
  }
  retainAll(result);
  freeTemporaries();
  for (let index = 0; index < result.length; index++) surrender(result[index]);
  return result;
}

/** How many temporaries there are. A block within their statement gives this to `at`, so that they last through it. */
export function temporaryCount(): number {
  return temporaries.top;
}

export function freeTemporaries(kept = 0): void {
  const { held } = temporaries;
  while (temporaries.top > temporaries.floor && temporaries.top > kept) {
    const object = held[--temporaries.top] as Counted;
    held[temporaries.top] = undefined;
    if (--object.count === 0) dispose(object);
  }
}

/** Starts a statement: the one before it lets go of its temporaries. */
export function at(pragmas: Pragmas, line: number, kept?: number): void {
  if (temporaries.top > temporaries.floor) freeTemporaries(kept);
  // Storing an object costs a write barrier, and comparing one does not.
  if (site.pragmas !== pragmas) site.pragmas = pragmas;
  site.line = line;
}

/** `at` under the pragmas of the statement before. */
export function atLine(line: number, kept?: number): void {
  if (temporaries.top > temporaries.floor) freeTemporaries(kept);
  site.line = line;
}

/** The statement that a block stands in the middle of, whose temporaries and site it must not disturb. */
interface Outer {
  readonly floor: number;
  readonly pragmas: Pragmas;
  readonly line: number;
}

export function enterBlock(): Outer {
  const { floor } = temporaries;
  temporaries.floor = temporaries.top;
  return { floor, pragmas: site.pragmas, line: site.line };
}

export function leaveBlock({ floor, pragmas, line }: Outer): void {
  temporaries.floor = floor;
  resumeAt(pragmas, line);
}

export function nested<T>(block: () => T): T {
  const outer = enterBlock();
  try {
    return block();
  } finally {
    leaveBlock(outer);
  }
}

/** The last temporaries of a `do` block go as it ends, unless its value may be among them. */
export function sweep(result: Result, kept?: number): Result {
  if (typeof result !== "object") freeTemporaries(kept);
  return result;
}

export function swept(block: () => Result): Result {
  return nested(() => sweep(block()));
}

/** Returns to a statement after a block within it, keeping its temporaries. */
export function resumeAt(pragmas: Pragmas, line: number): void {
  if (site.pragmas !== pragmas) site.pragmas = pragmas;
  site.line = line;
}

export function resumeAtLine(line: number): void {
  site.line = line;
}
