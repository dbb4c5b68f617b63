// Most scripts start with `use strict; use warnings`. Their effect is in the compiled code, and nothing can have overridden
// `require` or `import` so early. So a built script only loads them, and need not link all that `use` does.

import * as runtime from "../../../runtime/index.ts";
import { STANDARD_FOLDER } from "../../../runtime/program/standard-modules.ts";
import type { Step } from "../../pipeline.ts";

/** Ours, as `%INC` tells, with no version or list. */
function isPlainPragma(step: Step): step is Step & { kind: "Use"; module: string } {
  if (step.kind !== "Use" || step.version || step.list || !/^(?:strict|warnings)$/.test(step.module ?? ""))
    return false;
  return runtime.glob("main::INC").hash.get(`${step.module}.pm`) === `${STANDARD_FOLDER}/${step.module}.pm`;
}

export function withOpeningPragmas(steps: Step[]): Step[] {
  let isOpening = true;
  return steps.map((step) => {
    if (isOpening && isPlainPragma(step)) return { kind: "Pragma", module: step.module, home: step.pragmas.package };
    isOpening &&= step.kind === "Package";
    return step;
  });
}
