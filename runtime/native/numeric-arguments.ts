import { glob } from "../symbols/stash.ts";
import { Arguments } from "../values/arguments.ts";
import { ArrayValue } from "../values/array.ts";
import type { Body, Code } from "../values/code.ts";
import { Convention } from "../values/convention.ts";
import { type Container, passedValues } from "../values/elements.ts";
import type { HashValue } from "../values/hash.ts";
import { numeric, numericElements, numericValue } from "../values/numeric-use.ts";
import { isCell } from "../values/scalar.ts";
import type { Item } from "../values/value.ts";

// A function written in C leaves the mark of use as a number on the strings that it is given, as an operator does.

/** A whole container has its strings marked where they are, and so gets no cells. */
class NumericConvention extends Convention {
  override itemsOf(container: ArrayValue | HashValue): Item[] | undefined {
    if ((container as Container).magical) return undefined;
    if (container instanceof Arguments) return container.aliases();
    const values = container instanceof ArrayValue ? passedValues(container) : container.values();
    if (values.every((value) => typeof value === "number")) return values;
    return container instanceof ArrayValue
      ? numericElements(container)
      : container.keys().map((key) => numericValue(container, key));
  }
}

const NUMERIC = /* @__PURE__ */ new NumericConvention(0, 0, -1, 0);

/** Says of some subs of the runtime that they use all their arguments as numbers. One that `looksFirst` at their kinds fetches twice. */
export function takeNumbers(home: string, names: string[], looksFirst = false): void {
  for (const name of names) {
    const code = glob(`${home}::${name}`).slots.code as Code;
    const plain = code.body as Body;
    const marking: Body = (args, context) => {
      const { items } = args;
      for (let slot = args.offset; slot < items.length; slot++) {
        const item = items[slot];
        if (typeof item === "number") continue;
        items[slot] = numeric(item);
        if (looksFirst && isCell(item) && item.magic?.unfetched) item.get();
      }
      return plain(args, context);
    };
    code.body = Object.assign(marking, { native: plain.native, convention: NUMERIC });
  }
}
