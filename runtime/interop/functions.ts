// Perl's subs and methods, as JavaScript calls them.

import { listOf } from "../values/lists.ts";
import { temporaryCell } from "../values/scalar.ts";
import { type Context, type Item, LIST, type Result, SCALAR, type Value } from "../values/value.ts";
import { enterPerl } from "./boundary.ts";
import type { Entry } from "./stacks.ts";
import { allToJavaScript, asBytes, toJavaScript } from "./to-javascript.ts";
import { allToPerl, withPairs } from "./to-perl.ts";

interface Calls {
  (...values: unknown[]): unknown;
  /** Calls it in list context. */
  list(...values: unknown[]): unknown[] | undefined;
  /** Gives the result as a Uint8Array. */
  bytes(...values: unknown[]): unknown;
}

export interface PerlFunction extends Calls {
  /** Passes its last argument, an object, as keys and values. */
  readonly named: Calls;
}

export type Perform = (items: Item[], context: Context) => Result;

function itemsFor(values: unknown[]): Item[] {
  return allToPerl(values).map((value) => temporaryCell(value));
}

/** One call in scalar context, on behalf of `entry`. */
export function callOnce(perform: Perform, values: unknown[], entry: Entry): unknown {
  return enterPerl(() => toJavaScript(perform(itemsFor(values), SCALAR) as Value), entry, false);
}

function callsOf(perform: Perform, isCallback: boolean, arrange?: (values: unknown[]) => unknown[]): Calls {
  const calling = <T>(context: Context, convert: (result: Result) => T) => {
    const entry = (...given: unknown[]): T | undefined => {
      const values = arrange?.(given) ?? given;
      return enterPerl(() => convert(perform(itemsFor(values), context)), entry, isCallback);
    };
    return entry;
  };
  return Object.assign(
    calling(SCALAR, (result) => toJavaScript(result as Value)),
    {
      list: calling(LIST, (result) => allToJavaScript(listOf(result))),
      bytes: calling(SCALAR, (result) => toJavaScript(asBytes(result as Value))),
    },
  );
}

export function perlFunction(perform: Perform, name: string, isCallback = false): PerlFunction {
  // They are hidden, so that it logs as any function does.
  const calls = callsOf(perform, isCallback);
  return Object.defineProperties(calls, {
    name: { value: name },
    list: { enumerable: false },
    bytes: { enumerable: false },
    named: { get: () => callsOf(perform, isCallback, withPairs) },
  }) as PerlFunction;
}
