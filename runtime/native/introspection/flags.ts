import { DualValue, NumifiedString, WholeFloat } from "../../values/dual.ts";
import { BIG, isNumeral } from "../../values/numerals.ts";
import { Referent } from "../../values/referent.ts";
import { READ_ONLY, type Scalar } from "../../values/scalar.ts";
import { charactersOf, Utf8String } from "../../values/text.ts";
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

function isIntegerNumeral({ text, number }: NumifiedString): boolean {
  return /^\s*[-+]?\d+\s*$/.test(charactersOf(text)) && numberFlags(number) !== FLOAT;
}

function numberFlags(number: number | bigint): number {
  if (typeof number === "bigint") return INTEGER + (number >= 2n ** 63n ? FLAGS.SVf_IVisUV : 0);
  return Number.isInteger(number) && Math.abs(number) < BIG ? INTEGER : FLOAT;
}

/** Of a string that is no number, only the private flags tell that it was converted. */
function numifiedFlags(value: NumifiedString): number {
  const { text, number } = value;
  const characters = charactersOf(text);
  const asString = STRING + (text instanceof Utf8String ? FLAGS.SVf_UTF8 : 0);
  if (isIntegerNumeral(value)) return asString + numberFlags(number) + TYPES.indexOf("PVIV");
  const converted = FLAGS.SVp_IOK + FLAGS.SVp_NOK + TYPES.indexOf("PVNV");
  if (!isNumeral(characters)) return asString + converted;
  const isExact = /e/i.test(characters) && numberFlags(number) !== FLOAT;
  return asString + converted + FLAGS.SVf_NOK + (isExact ? FLAGS.SVf_IOK : 0);
}

function valueFlags(value: Value): number {
  if (value === undefined) return 0;
  if (typeof value === "boolean") return INTEGER + FLOAT + STRING + TYPES.indexOf("PVNV");
  if (value instanceof WholeFloat) return FLOAT + TYPES.indexOf("NV");
  if (value instanceof NumifiedString) return numifiedFlags(value);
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

/** Those that nothing here sets, for code that tests for them. */
// biome-ignore format: a table
export const UNSET_FLAGS = {
  CVf_ANONCONST: 0x20000, CVf_AUTOLOAD: 0x2000, CVf_CLONE: 0x20, CVf_CLONED: 0x40, CVf_CVGV_RC: 0x400,
  CVf_DYNFILE: 0x1000, CVf_HASEVAL: 0x4000, CVf_LEXICAL: 0x10000, CVf_NAMED: 0x8000, CVf_NODEBUG: 0x200,
  CVf_SIGNATURE: 0x40000, CVf_SLABBED: 0x800, CVf_UNIQUE: 0x100, CVf_WEAKOUTSIDE: 0x10, GVf_ASSUMECV: 0x4,
  GVf_INTRO: 0x1, GVf_MULTI: 0x2, G_DISCARD: 0x4, G_EVAL: 0x8, G_FAKINGEVAL: 0x100, G_KEEPERR: 0x20, G_LIST: 0x3,
  G_METHOD: 0x80, G_METHOD_NAMED: 0x1000, G_NOARGS: 0x10, G_NODEBUG: 0x40, G_RETHROW: 0x2000, G_RE_REPARSING: 0x800,
  G_SCALAR: 0x2, G_UNDEF_FILL: 0x200, G_VOID: 0x1, G_WANT: 0x3, G_WRITING_TO_STDERR: 0x400, PMf_CHARSET: 0x380,
  PMf_CODELIST_PRIVATE: 0x10000000, PMf_CONST: 0x200000, PMf_CONTINUE: 0x1000000, PMf_EVAL: 0x2000000,
  PMf_EXTENDED: 0x8, PMf_EXTENDED_MORE: 0x10, PMf_FOLD: 0x4, PMf_GLOBAL: 0x800000, PMf_HAS_CV: 0x8000000,
  PMf_HAS_ERROR: 0x20000, PMf_IS_QR: 0x20000000, PMf_KEEP: 0x400000, PMf_KEEPCOPY: 0x40, PMf_MULTILINE: 0x1,
  PMf_NOCAPTURE: 0x20, PMf_NONDESTRUCT: 0x4000000, PMf_ONCE: 0x80000, PMf_RETAINT: 0x40000, PMf_SINGLELINE: 0x2,
  PMf_SPLIT: 0x800, PMf_STRICT: 0x400, PMf_USED: 0x100000, PMf_USE_RE_EVAL: 0x40000000, PMf_WILDCARD: 0x80000000,
  RXf_PMf_CHARSET: 0x380, RXf_PMf_EXTENDED: 0x8, RXf_PMf_EXTENDED_MORE: 0x10, RXf_PMf_FOLD: 0x4,
  RXf_PMf_KEEPCOPY: 0x40, RXf_PMf_MULTILINE: 0x1, RXf_PMf_NOCAPTURE: 0x20, RXf_PMf_SINGLELINE: 0x2,
  RXf_PMf_SPLIT: 0x800, RXf_PMf_STD_PMMOD_SHIFT: 0x0, RXf_PMf_STRICT: 0x400, SVf_AMAGIC: 0x10000000,
  SVf_BREAK: 0x4000000, SVf_IsCOW: 0x10000000, SVf_OOK: 0x2000000, SVp_SCREAM: 0x8000, SVpad_OUR: 0x10,
  SVpad_STATE: 0x2, SVpad_TYPED: 0x8, SVs_PADMY: 0x0, SVs_PADSTALE: 0x40000, SVs_PADTMP: 0x20000, SVs_TEMP: 0x80000,
};
