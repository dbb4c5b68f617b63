import type { TargetOptions } from "../api/options.ts";

/** The options that `build` and `check` share. */
export const TARGET_OPTIONS = {
  target: { type: "string", default: "node" },
  lib: { type: "string", short: "I", multiple: true },
  include: { type: "string", multiple: true },
  exclude: { type: "string", multiple: true },
  train: { type: "string", multiple: true },
  "no-compiler": { type: "boolean" },
  "no-system-lib": { type: "boolean" },
  "no-optimize": { type: "boolean" },
  "begin-timeout": { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

export const TARGET_HELP = `  --target browser     for a browser rather than node
  -I DIR               search DIR for modules
  --include NAME       take along a module that is loaded by a computed name; * is a wildcard
  --exclude NAME       leave out a module or a data file; * is a wildcard
  --train FILE         run this script, and take along the modules, evals and data files that it uses
  --no-compiler        leave the compiler out; an eval that was not foreseen ends the program
  --no-system-lib      ignore the library of an installed perl
  --begin-timeout N    give up on a BEGIN block or a use after N seconds (30)`;

interface Given {
  target: string;
  lib?: string[];
  include?: string[];
  exclude?: string[];
  train?: string[];
  "no-compiler"?: boolean;
  "no-system-lib"?: boolean;
  "no-optimize"?: boolean;
  "begin-timeout"?: string;
}

export function targetOptions({ target, lib, include, exclude, train, ...given }: Given): TargetOptions {
  if (target !== "node" && target !== "browser") throw new Error("--target is node or browser");
  const beginTimeout = given["begin-timeout"] === undefined ? undefined : Number(given["begin-timeout"]);
  if (beginTimeout !== undefined && !(beginTimeout > 0)) throw new Error("--begin-timeout takes a number of seconds");
  return {
    target,
    lib,
    include,
    exclude,
    train,
    compiler: !given["no-compiler"],
    beginTimeout,
    systemLib: !given["no-system-lib"],
    optimize: !given["no-optimize"],
  };
}
