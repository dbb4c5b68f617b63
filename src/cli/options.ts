import type { TargetOptions } from "../api/options.ts";

/** The options that `build` and `check` share. */
export const TARGET_OPTIONS = {
  target: { type: "string", default: "node" },
  lib: { type: "string", short: "I", multiple: true },
  include: { type: "string", multiple: true },
  "no-system-lib": { type: "boolean" },
  "no-optimize": { type: "boolean" },
  "begin-timeout": { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

export const TARGET_HELP = `  --target browser     for a browser rather than node
  -I DIR               search DIR for modules
  --include NAME       take along a module that is loaded by a computed name; * is a wildcard
  --no-system-lib      ignore the library of an installed perl
  --begin-timeout N    give up on a BEGIN block or a use after N seconds (30)`;

interface Given {
  target: string;
  lib?: string[];
  include?: string[];
  "no-system-lib"?: boolean;
  "no-optimize"?: boolean;
  "begin-timeout"?: string;
}

export function targetOptions({ target, lib, include, ...given }: Given): TargetOptions {
  if (target !== "node" && target !== "browser") throw new Error("--target is node or browser");
  const beginTimeout = given["begin-timeout"] === undefined ? undefined : Number(given["begin-timeout"]);
  if (beginTimeout !== undefined && !(beginTimeout > 0)) throw new Error("--begin-timeout takes a number of seconds");
  return { target, lib, include, beginTimeout, systemLib: !given["no-system-lib"], optimize: !given["no-optimize"] };
}
