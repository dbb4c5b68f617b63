import type { Stash } from "../symbols/stash.ts";
import type { Native } from "../symbols/subs.ts";
import type { Entry } from "../values/code.ts";
import { keep } from "../values/lifetime.ts";
import { nothing } from "../values/lists.ts";
import { isBlessed, Referent } from "../values/referent.ts";
import { cellFor, valueIn } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";
import { isWeak, unweaken, weaken } from "../values/weak.ts";

// What `builtin` and Scalar::Util both say about references.

function blessed(value: Value): Value {
  return isBlessed(value) ? (value.stash as Stash).text : undefined;
}

function reftype(value: Value): Value {
  return value instanceof Referent ? value.type : undefined;
}

function refaddr(value: Value): Value {
  return value instanceof Referent ? value.address : undefined;
}

export const REFERENCE_FUNCTIONS: Record<"blessed" | "reftype" | "refaddr" | "weaken" | "unweaken" | "isWeak", Native> =
  {
    blessed: ([value]) => blessed(value),
    reftype: ([value]) => reftype(value),
    refaddr: ([value]) => refaddr(value),
    weaken: (_values, _context, args) => {
      weaken(cellFor(args.items[args.offset]));
      return [];
    },
    unweaken: (_values, _context, args) => {
      unweaken(cellFor(args.aliases()[0]));
      return [];
    },
    isWeak: (_values, _context, args) => isWeak(cellFor(args.aliases()[0])),
  };

export const REFERENCE_ENTRIES: Record<string, Entry> = {
  blessed: (_context, item) => keep(blessed(valueIn(item))),
  reftype: (_context, item) => reftype(valueIn(item)),
  refaddr: (_context, item) => refaddr(valueIn(item)),
  weaken(context, item) {
    weaken(cellFor(item));
    return nothing(context);
  },
};
