import { returnAliases, wantsAliases } from "../../ops/lvalue-subs.ts";
import { bindScalar, restoreScalar, saveScalar } from "../../ops/topic.ts";
import { expectAliases } from "../../symbols/aliased-scalars.ts";
import { callSharing } from "../../symbols/calls.ts";
import { findCode } from "../../symbols/dereference.ts";
import { callStack } from "../../symbols/frames.ts";
import { Glob, GlobValue } from "../../symbols/glob.ts";
import { setCode } from "../../symbols/glob-assignment.ts";
import { glob, stashNamed } from "../../symbols/stash.ts";
import type { ArrayValue } from "../../values/array.ts";
import { type Body, Code } from "../../values/code.ts";
import { isTrue } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { keep } from "../../values/lifetime.ts";
import { listOf, listOrCount, listOrLast } from "../../values/lists.ts";
import { Referent } from "../../values/referent.ts";
import { valueIn } from "../../values/scalar.ts";
import { site } from "../../values/site.ts";
import { type Context, type Item, LIST, type Result, SCALAR, type Value } from "../../values/value.ts";
import { warnOfOddPairs } from "./pairs.ts";

// The functions that take a block. As in perl, the block sees the `@_` of the sub around it.

type Block = (context: Context) => Result;

const topic = /* @__PURE__ */ glob("main::_");

function enclosingArguments(): ArrayValue {
  for (let depth = callStack.depth - 2; depth >= 0; depth--) {
    const { args } = callStack.frames[depth];
    if (args) return args;
  }
  return topic.array;
}

function blockFor(name: string, value: Value): Block {
  const isData = value instanceof Referent && !value.stash && value.type !== "CODE" && value.type !== "GLOB";
  const code = isData ? undefined : findCode(value);
  if (!code && !(value instanceof Glob || value instanceof GlobValue)) fail("Not a subroutine reference");
  if (!code?.body) fail(`Undefined subroutine in ${name}`);
  const args = enclosingArguments();
  return (context) => keep(callSharing(code, args, context));
}

/** The index of the first item from 1 on for which the block is `wanted`; 0 if there is none. */
function search(name: string, items: Item[], wanted: boolean): number {
  const block = blockFor(name, valueIn(items[0]));
  const saved = saveScalar(topic);
  try {
    for (let index = 1; index < items.length; index++) {
      bindScalar(topic, items[index]);
      if (isTrue(block(SCALAR) as Value) === wanted) return index;
    }
    return 0;
  } finally {
    restoreScalar(topic, saved);
  }
}

/** Lends `loop` a function that runs the block with `$a` and `$b` bound. */
function withPair<T>(name: string, code: Item, loop: (run: (a: Item, b: Item, context: Context) => Result) => T): T {
  const block = blockFor(name, valueIn(code));
  const home = stashNamed(site.pragmas.package);
  const variables: Glob[] = [home.glob("a"), home.glob("b")];
  const saved = variables.map(saveScalar);
  expectAliases();
  try {
    return loop((a, b, context) => {
      bindScalar(variables[0], a);
      bindScalar(variables[1], b);
      return block(context);
    });
  } finally {
    restoreScalar(variables[0], saved[0]);
    restoreScalar(variables[1], saved[1]);
  }
}

function fold(name: string, items: Item[], step?: (value: Value) => void): Value {
  return withPair(name, items[0], (run) => {
    let value = valueIn(items[1]);
    for (let index = 2; index < items.length; index++) {
      step?.(value);
      value = run(value, items[index], SCALAR) as Value;
    }
    if (items.length > 1) step?.(value);
    return value;
  });
}

/** The pairs that the block accepts, at most `most` of them. */
function selectPairs(name: string, items: Item[], most: number): Value[] {
  warnOfOddPairs(name, items.length - 1);
  return withPair(name, items[0], (run) => {
    const chosen: Value[] = [];
    for (let index = 1; index < items.length && chosen.length < most * 2; index += 2) {
      if (isTrue(run(items[index], items[index + 1], SCALAR) as Value))
        chosen.push(valueIn(items[index]), valueIn(items[index + 1]));
    }
    return chosen;
  });
}

function mapPairs(items: Item[]): Value[] {
  warnOfOddPairs("pairmap", items.length - 1);
  return withPair("pairmap", items[0], (run) => {
    const results: Value[] = [];
    for (let index = 1; index < items.length; index += 2)
      for (const value of listOf(run(items[index], items[index + 1], LIST))) results.push(value);
    return results;
  });
}

type BlockFunction = (items: Item[], context: Context) => Result;

export const BLOCK_FUNCTIONS: Record<string, BlockFunction> = {
  first(items) {
    const index = search("first", items, true);
    return index > 0 ? valueIn(items[index]) : undefined;
  },
  any: (items) => search("any", items, true) > 0,
  none: (items) => search("none", items, true) === 0,
  all: (items) => search("all", items, false) === 0,
  notall: (items) => search("notall", items, false) > 0,
  reduce: (items) => fold("reduce", items),
  reductions(items, context) {
    const steps: Value[] = [];
    fold("reductions", items, (value) => steps.push(value));
    return listOrLast(context, steps);
  },
  pairgrep(items, context) {
    const chosen = selectPairs("pairgrep", items, Number.POSITIVE_INFINITY);
    return context === LIST ? chosen : chosen.length / 2;
  },
  pairfirst(items, context) {
    const chosen = selectPairs("pairfirst", items, 1);
    return context === LIST ? chosen : chosen.length > 0;
  },
  pairmap: (items, context) => listOrCount(context, mapPairs(items)),
};

function firstAlias(items: Item[]): Result {
  const index = search("first", items, true);
  return index > 0 ? returnAliases([items[index]]) : undefined;
}

export function defineBlockFunctions(home: string): void {
  for (const [last, native] of Object.entries(BLOCK_FUNCTIONS)) {
    const name = `${home}::${last}`;
    const body: Body = (args, context) =>
      last === "first" && wantsAliases() ? firstAlias(args.aliases()) : keep(native(args.aliases(), context));
    body.native = native;
    setCode(glob(name), new Code({ name, prototype: "&@", givesAliases: last === "first" }, body));
  }
}
