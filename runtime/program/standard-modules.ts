import { isStandIn } from "./module-files.ts";

export interface NativeModule {
  default(): void;
  /** It is pure Perl in perl, so a folder earlier in `@INC` can supply another. */
  replaceable?: boolean;
  /** The files that it may load, for a build to take along. */
  requires?: string[];
}

/** One written in Perl is its source. */
export type StandardModule = NativeModule | string;

/** Where our modules stand in `@INC`. No such folder exists. */
export const STANDARD_FOLDER = "/pl2js/lib";

/** By file name, what fetches each. Empty in a build that takes along only those it needs. */
export const standardModules: Map<string, (name: string) => StandardModule> = new Map();

export function standardModule(name: string): StandardModule | undefined {
  return standardModules.get(name)?.(name);
}

/** One of ours that is there for hosts without perl. An installed perl's own is taken first. */
export function isLastResort(module: StandardModule | undefined): boolean {
  return typeof module === "string" && module.startsWith("# pl2js: last resort");
}

/** Whether a folder earlier in `@INC` can supply another. Not so for a pragma, or for what is written in C in perl. */
export function isReplaceable(name: string, module: StandardModule): boolean {
  if (isStandIn(name) || isLastResort(module)) return true;
  return typeof module === "string"
    ? /^[A-Z]/.test(name) && !module.includes("# pl2js: always ours")
    : module.replaceable === true;
}
