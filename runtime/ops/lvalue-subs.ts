import { Forwarder, protectLiterals } from "../symbols/callees.ts";
import { invoke } from "../symbols/calls.ts";
import { callStack, subFrame } from "../symbols/frames.ts";
import { ArrayValue } from "../values/array.ts";
import type { Callee, Code } from "../values/code.ts";
import { ALIASING } from "../values/convention.ts";
import { fail } from "../values/errors.ts";
import type { HashValue } from "../values/hash.ts";
import { temporary } from "../values/lifetime.ts";
import { listOf } from "../values/lists.ts";
import { cellFor, READ_ONLY, readOnly, Scalar } from "../values/scalar.ts";
import { type Context, type Item, LIST, type Result, SCALAR } from "../values/value.ts";
import { aliasesOfTargets, type Target } from "./list-assignment.ts";

/** An array or hash that an lvalue sub returns, as against a reference to one. */
class Whole {
  constructor(readonly container: ArrayValue | HashValue) {}
}

type Returned = Item | Whole;

export function whole(container: ArrayValue | HashValue): Returned {
  return new Whole(temporary(container));
}

/** The innermost call that wants aliases, by the depth of its frame, and those that it got. */
let request: { depth: number; assigned: boolean; dereferenced: boolean; items?: Returned[] } | undefined;

/** Whether the running lvalue sub was called for its variables rather than their values. */
export function wantsAliases(): boolean {
  return request !== undefined && callStack.frames[request.depth] === subFrame();
}

export function isAssignedTo(): boolean {
  return request?.assigned === true;
}

export function returnAliases(items: Returned[]): Result {
  const [first] = items;
  if (first instanceof Whole && subFrame()?.context !== LIST) {
    const { container } = first;
    if (request?.assigned || request?.dereferenced)
      fail(`Can't return ${container.isArray ? "array" : "hash"} to lvalue scalar context`);
    items[0] = container instanceof ArrayValue ? container.size() : container.summary();
  }
  // The complaint names the line within the sub.
  if (request?.assigned)
    for (const item of items)
      if (!(item instanceof Whole || (subFrame()?.context === LIST && isSkip(item)))) assignable(item);
  if (request) request.items = items.map((item) => (item instanceof Whole ? item : temporary(item)));
  // A list, lest the call take it that no temporary is needed any more.
  return [];
}

/** An lvalue sub may return `%a[...]` or `%h{...}`, but not to be assigned to. */
export function refuseAssignedPairs(sigil: string, context: Context): void {
  if (!request?.assigned) return;
  if (sigil === "@") fail("Can't modify index/value array slice in list assignment");
  fail(`Can't modify key/value hash slice in ${context === LIST ? "list" : "scalar"} assignment`);
}

/** Calls a sub for the variables that it returns. Unless they are to be `assigned`, any sub will do. */
function callFor(
  code: Code | undefined,
  items: Item[],
  context: Context,
  assigned: boolean,
  dereferenced = false,
): Returned[] {
  // A constant that was written as a sub gives a copy.
  if (code?.traits.constant?.length === 1 && (assigned || !code.traits.pragmas))
    return [readOnly(code.traits.constant[0])];
  if (assigned && code?.body && !code.traits.lvalue)
    fail(`Can't modify non-lvalue subroutine call of &${code.traits.name}`);
  const outer = request;
  const mine: typeof request = { depth: callStack.depth, assigned, dereferenced };
  request = mine;
  try {
    const result = code && invoke(code, items, context);
    return mine.items ?? listOf(result);
  } finally {
    request = outer;
  }
}

function isSkip(item: Item): boolean {
  return item instanceof Scalar && item.magic === READ_ONLY && item.value === undefined;
}

function assignable(item: Item): Scalar {
  const constant = item instanceof Scalar && item.magic === READ_ONLY;
  if (item === undefined || (constant && item.value === undefined)) fail("Can't return undef from lvalue subroutine");
  if (constant) fail("Can't return a readonly value from lvalue subroutine");
  return item instanceof Scalar ? item : fail("Can't return a temporary from lvalue subroutine");
}

export function callForAliases(code: Code | undefined, items: Item[], assigned: boolean): Item[] {
  return callFor(code, items, LIST, assigned).flatMap((item) =>
    item instanceof Whole ? aliasesOfTargets([item.container]) : [item],
  );
}

/** For an lvalue sub that hands on the results of another, with arrays and hashes still whole. */
export function callForReturning(code: Code | undefined, items: Item[], assigned: boolean): Returned[] {
  return callFor(code, items, LIST, assigned);
}

/** As the left side of a list assignment, where `undef` skips a value. */
export function callForTargets(code: Code | undefined, items: Item[], assigned: boolean): Target[] {
  return callFor(code, items, LIST, assigned).map((item) => {
    if (item instanceof Whole) return item.container;
    return isSkip(item) ? undefined : assignable(item);
  });
}

/** For a call whose results are passed on or looped over: those of an lvalue sub are then its variables themselves. */
export function givingAliases(callee: Callee, dereferenced = false): Callee {
  const code = (callee as Code).traits === undefined ? (callee as Forwarder).code : (callee as Code);
  return code === undefined || (code.traits.lvalue !== true && code.traits.givesAliases !== true)
    ? callee
    : aliasGiver(code, dereferenced, (callee as Forwarder).literals);
}

function aliasGiver(code: Code, dereferenced: boolean, literals = 0): Callee {
  return new Forwarder(ALIASING, (items, context) => {
    protectLiterals(items, literals);
    return (
      context === LIST ? callForAliases(code, items, false) : callFor(code, items, context, false, dereferenced).at(-1)
    ) as Result;
  });
}

export function callForCell(code: Code | undefined, items: Item[], assigned: boolean): Scalar {
  const item = callFor(code, items, SCALAR, assigned).at(-1) as Item;
  return assigned ? assignable(item) : cellFor(item);
}
