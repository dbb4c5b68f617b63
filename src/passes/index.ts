import type { Unit } from "../ir/index.ts";
import { growAppendedStrings } from "./appending.ts";
import { findConventions } from "./conventions.ts";
import { countRanges } from "./counting-loops.ts";
import { inlineBlocks } from "./inlining.ts";
import { dropLines } from "./lines.ts";
import { narrowMaskedArithmetic } from "./masks.ts";
import { specializeNumbers } from "./numbers.ts";
import { outlineLoops } from "./outlining.ts";
import { foldPowers } from "./powers.ts";
import { dropPragmas } from "./pragmas.ts";
import { dropNeedlessChecks } from "./redundancy.ts";
import { extractSortKeys } from "./sort-keys.ts";
import { unboxVariables } from "./unbox.ts";

/** The optimiser, in order. Each pass changes the IR in place. `--no-optimize` runs none. */
export const PASSES: Record<string, (unit: Unit) => void> = {
  foldPowers,
  findConventions,
  unboxVariables,
  dropNeedlessChecks,
  narrowMaskedArithmetic,
  specializeNumbers,
  countRanges,
  growAppendedStrings,
  dropLines,
  extractSortKeys,
  inlineBlocks,
  dropPragmas,
  outlineLoops,
};

/** Those that all code gains from. A page has no others for what it compiles as it runs. */
export const BASIC_PASSES: typeof PASSES = {
  findConventions,
  unboxVariables,
  dropNeedlessChecks,
  growAppendedStrings,
  dropLines,
  dropPragmas,
};
