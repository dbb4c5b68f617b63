import { Handle } from "../../io/handles/handle.ts";
import { declareExports, subNames } from "../../native/exporting.ts";
import { REFERENCE_ENTRIES, REFERENCE_FUNCTIONS } from "../../predefined/references.ts";
import { Glob, GlobValue } from "../../symbols/glob.ts";
import { defineNatives, type Native, withEntries } from "../../symbols/subs.ts";
import { ties } from "../../symbols/tied.ts";
import { Code } from "../../values/code.ts";
import { toCharacters, toNumber, toText } from "../../values/convert.ts";
import { DualValue, isNumber, VersionString } from "../../values/dual.ts";
import { fail } from "../../values/errors.ts";
import { isNumeral } from "../../values/numerals.ts";
import { Referent } from "../../values/referent.ts";
import { READ_ONLY, Scalar, valueIn } from "../../values/scalar.ts";
import type { Item, Value } from "../../values/value.ts";

/** What perl's own flag for a read-only scalar is worth, which `readonly` returns. */
const READ_ONLY_FLAG = 0x8000000;

function looksLikeNumber(value: Value): boolean {
  if (value instanceof Referent) {
    const number = value.converted("0+");
    return number !== null && looksLikeNumber(number);
  }
  const isPlainNumber = isNumber(value) && value !== false && !(value instanceof DualValue);
  return isPlainNumber || (value !== undefined && isNumeral(toCharacters(value)));
}

function isOpenHandle(value: Value): boolean {
  const symbol = value instanceof GlobValue ? value.glob : value;
  const handle = symbol instanceof Glob ? symbol.slots.io : symbol;
  return handle instanceof Handle && (handle.stream !== undefined || ties.has(handle));
}

/** A literal arrives without a cell. */
function isReadOnlyItem(item: Item): boolean {
  if (item instanceof Scalar) return item.magic === READ_ONLY;
  return !(item instanceof Referent || item instanceof GlobValue);
}

export function setPrototype(code: Value, prototype: Value): Value {
  if (!(code instanceof Referent)) fail("set_prototype: not a reference");
  if (!(code instanceof Code)) fail("set_prototype: not a subroutine reference");
  code.traits = { ...code.traits, prototype: prototype === undefined ? undefined : toCharacters(prototype) };
  return code;
}

export default function load(): void {
  const { blessed, refaddr, reftype, weaken, unweaken, isWeak } = REFERENCE_FUNCTIONS;
  const natives: Record<string, Native> = {
    "blessed($)": blessed,
    "refaddr($)": refaddr,
    "reftype($)": reftype,
    "weaken($)": weaken,
    "unweaken($)": unweaken,
    "isweak($)": isWeak,
    "dualvar($$)": ([number, text]) => new DualValue(toNumber(number), toText(text)),
    "isdual($)": ([value]) => value instanceof DualValue || typeof value === "boolean",
    "isvstring($)": ([value]) => value instanceof VersionString,
    "looks_like_number($)": ([value]) => looksLikeNumber(value),
    "openhandle($)": ([value]) => (isOpenHandle(value) ? value : undefined),
    "readonly($)": (_values, _context, args) => (isReadOnlyItem(args.aliases()[0]) ? READ_ONLY_FLAG : 0),
    "set_prototype(&$)": ([code, prototype]) => setPrototype(code, prototype),
    "tainted($)": () => 0,
  };
  defineNatives("Scalar::Util", natives);
  withEntries("Scalar::Util", {
    ...REFERENCE_ENTRIES,
    looks_like_number: (_context, item) => looksLikeNumber(valueIn(item)),
  });
  declareExports("Scalar::Util", { onRequest: subNames(natives), version: "1.62" });
}
