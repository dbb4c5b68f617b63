import { writeSync } from "node:fs";
import { parseArgs } from "node:util";
import { build, PerlCompileError } from "../index.ts";

const USAGE =
  "Usage: pl2js build SCRIPT -o DIR\n       pl2js build SCRIPT --bundle -o FILE [--minify] [--target browser]\n";

const OPTIONS = {
  output: { type: "string", short: "o" },
  bundle: { type: "boolean" },
  minify: { type: "boolean" },
  target: { type: "string", default: "node" },
  types: { type: "boolean" },
  lib: { type: "string", short: "I", multiple: true },
  include: { type: "string", multiple: true },
  "no-system-lib": { type: "boolean" },
  "no-optimize": { type: "boolean" },
} as const;

function complain(message: string, status: number): number {
  writeSync(2, message);
  return status;
}

/** `pl2js build`. Gives the exit status. */
export async function buildCommand(words: string[]): Promise<number> {
  try {
    const { values, positionals } = parseArgs({ args: words, options: OPTIONS, allowPositionals: true });
    if (positionals.length !== 1 || !values.output) return complain(USAGE, 2);
    if (values.minify && !values.bundle) return complain("pl2js: --minify needs --bundle\n", 2);
    const { target } = values;
    if (target !== "node" && target !== "browser") return complain("pl2js: --target is node or browser\n", 2);
    const { warnings } = await build(positionals[0], {
      ...values,
      target,
      output: values.output,
      systemLib: !values["no-system-lib"],
      optimize: !values["no-optimize"],
    });
    for (const warning of warnings) writeSync(2, `pl2js: ${warning}\n`);
    return 0;
  } catch (error) {
    if (error instanceof PerlCompileError) return complain(error.message, 255);
    return complain(`pl2js: ${process.env.PL2JS_DEBUG ? (error as Error).stack : (error as Error).message}\n`, 2);
  }
}
