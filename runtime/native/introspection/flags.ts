import { DualValue } from "../../values/dual.ts";
import { BIG } from "../../values/numerals.ts";
import { Referent } from "../../values/referent.ts";
import { READ_ONLY, type Scalar } from "../../values/scalar.ts";
import { Utf8String } from "../../values/text.ts";
import type { Value } from "../../values/value.ts";

/** The flags that B exports, with the values that they have in perl 5.36. */
export const FLAGS = {
  SVf_IOK: 0x100,
  SVf_NOK: 0x200,
  SVf_POK: 0x400,
  SVf_ROK: 0x800,
  SVp_IOK: 0x1000,
  SVp_NOK: 0x2000,
  SVp_POK: 0x4000,
  SVf_PROTECT: 0x10000,
  SVs_OBJECT: 0x100000,
  SVs_GMG: 0x200000,
  SVs_SMG: 0x400000,
  SVs_RMG: 0x800000,
  SVf_FAKE: 0x1000000,
  SVf_READONLY: 0x8000000,
  SVf_UTF8: 0x20000000,
  SVf_IVisUV: 0x80000000,
  SVTYPEMASK: 0xff,
  SVt_PVGV: 9,
  SVt_PVHV: 12,
  CVf_METHOD: 0x1,
  CVf_LVALUE: 0x2,
  CVf_ISXSUB: 0x8,
  CVf_ANON: 0x80,
  CVf_CONST: 0x100,
  GVf_IMPORTED_SV: 0x10,
  GVf_IMPORTED_AV: 0x20,
  GVf_IMPORTED_HV: 0x40,
  GVf_IMPORTED_CV: 0x80,
  GVf_IMPORTED: 0xf0,
  OPf_KIDS: 0x4,
} as const;

const INTEGER = 0x1100;
const FLOAT = 0x2200;
const STRING = 0x4400;

/** B's classes, each at the number of the type that it stands for. */
export const TYPES: readonly string[] = "NULL IV NV PV INVLIST PVIV PVNV PVMG REGEXP GV PVLV AV HV CV FM IO".split(" ");

function numberFlags(number: number | bigint): number {
  if (typeof number === "bigint") return INTEGER + (number >= 2n ** 63n ? FLAGS.SVf_IVisUV : 0);
  return Number.isInteger(number) && Math.abs(number) < BIG ? INTEGER : FLOAT;
}

function valueFlags(value: Value): number {
  if (value === undefined) return 0;
  if (typeof value === "boolean") return INTEGER + FLOAT + STRING + TYPES.indexOf("PVNV");
  if (value instanceof DualValue) return numberFlags(value.number) + STRING + TYPES.indexOf("PVNV");
  if (value instanceof Referent) return FLAGS.SVf_ROK + TYPES.indexOf("IV");
  if (typeof value === "number" || typeof value === "bigint")
    return numberFlags(value) + TYPES.indexOf(numberFlags(value) === FLOAT ? "NV" : "IV");
  return STRING + (value instanceof Utf8String ? FLAGS.SVf_UTF8 : 0) + TYPES.indexOf("PV");
}

/** A scalar has the flags that it was created with: using a number as a string adds none. */
export function scalarFlags(cell: Scalar): number {
  return valueFlags(cell.get()) + (cell.magic === READ_ONLY ? FLAGS.SVf_READONLY : 0);
}
