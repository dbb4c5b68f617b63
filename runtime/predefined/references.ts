import type { Stash } from "../symbols/stash.ts";
import type { Native } from "../symbols/subs.ts";
import { Referent } from "../values/referent.ts";
import { cellFor } from "../values/scalar.ts";
import { isWeak, unweaken, weaken } from "../values/weak.ts";

/** What `builtin` and Scalar::Util both say about references. */
export const REFERENCE_FUNCTIONS: Record<"blessed" | "reftype" | "refaddr" | "weaken" | "unweaken" | "isWeak", Native> =
  {
    blessed: ([value]) => (value instanceof Referent && value.stash ? (value.stash as Stash).text : undefined),
    reftype: ([value]) => (value instanceof Referent ? value.type : undefined),
    refaddr: ([value]) => (value instanceof Referent ? value.address : undefined),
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
