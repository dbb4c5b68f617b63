import { fail, location } from "./errors.ts";
import { hooks } from "./hooks.ts";
import { site } from "./site.ts";
import { textFrom } from "./text.ts";
import { CATEGORIES, type Category, levelIn, type WarningLevel } from "./warning-categories.ts";

/** `byDefault` marks a warning that perl gives even without `use warnings` or `-w`. */
export function warningLevel(category: Category, byDefault = false): WarningLevel {
  if (hooks.forcedWarnings !== undefined) return hooks.forcedWarnings ? "on" : "off";
  const bits = site.pragmas.warnings;
  if (bits === undefined) return byDefault || hooks.warnsByDefault ? "on" : "off";
  return levelIn(bits, CATEGORIES.indexOf(category));
}

export function warnIf(category: Category, message: string, byDefault = false): void {
  const level = warningLevel(category, byDefault);
  if (level === "fatal") fail(message);
  if (level === "on") hooks.warn?.(textFrom(message.endsWith("\n") ? message : message + location()));
}

/** The names of undefined operands that the current operation has yet to warn about. */
const undefinedOperands = {
  names: [] as string[],
  /** The scalars of those that have a cell, in the same places. */
  cells: [] as unknown[],
  usurper: "",
  pragmas: site.pragmas,
  line: 0,
};

export function pendingNames(): typeof undefinedOperands {
  const pending = undefinedOperands;
  if (pending.line !== site.line || pending.pragmas !== site.pragmas || pending.names.length > 99) {
    Object.assign(pending, { names: [], cells: [], usurper: "", pragmas: site.pragmas, line: site.line });
  }
  return pending;
}

/** For an operation that has not come to warn of all its undefined operands. */
export function forgetNames(): void {
  undefinedOperands.names = [];
  undefinedOperands.cells = [];
}

export function warnUndefined(
  operation = "subroutine entry",
  name: string | undefined = pendingNames().names.shift(),
): void {
  undefinedOperands.cells = [];
  if (warningLevel("uninitialized") === "off") return;
  warnIf("uninitialized", `Use of uninitialized value${name ? ` ${name}` : ""} in ${operation}`);
}
