import type * as runtime from "../../../runtime/index.ts";
import type { ParseOptions } from "../../parse/index.ts";
import { Compilation } from "./compilation.ts";

/** The compile cache puts itself in here. */
export const fileCompiler = {
  load(source: string, options: ParseOptions, aborted: string): runtime.Body {
    const compilation = new Compilation(options);
    return compilation.complete(compilation.parse(source, aborted));
  },
};
