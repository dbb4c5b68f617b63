import type { Code } from "../values/code.ts";

/** The blocks waiting for each phase, in the order of their definition. */
export const phaseBlocks = { CHECK: [] as Code[], INIT: [] as Code[], END: [] as Code[] };
