import { categoryIndex, categoryLevel } from "../program/warning-bits.ts";
import { fail, location } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { site } from "../values/site.ts";
import { textFrom } from "../values/text.ts";
import type { WarningLevel } from "../values/warning-categories.ts";

// `warnings::warnif` for a module in TypeScript that has a category of its own. Its caller is always `site`.

function levelOf(category: string): WarningLevel {
  return categoryLevel(site.pragmas.warnings, categoryIndex(category));
}

export function callerWarns(category: string): boolean {
  return hooks.forcedWarnings ?? levelOf(category) !== "off";
}

export function warnAlways(message: string): void {
  hooks.warn?.(textFrom(message + location()));
}

export function warnCaller(category: string, message: string): void {
  if (levelOf(category) === "fatal") fail(message);
  if (callerWarns(category)) warnAlways(message);
}
