import { fail, location } from "./errors.ts";
import { hooks } from "./hooks.ts";
import { site } from "./site.ts";
import { charactersOf, textFrom, Utf8String } from "./text.ts";
import type { Value } from "./value.ts";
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
  if (level === "on") hooks.warn?.(textFrom(message + location()));
}

/** The names of undefined operands that the current operation has yet to warn about. */
const unnamed = { names: [] as string[], pragmas: site.pragmas, line: 0 };

/** Passes an operand through, and notes its name if it is undefined. An element's name is `$h{}` or `$a[]`. */
export function named(value: Value, name: string, key?: Value): Value {
  if (value === undefined) noteUndefined(name, key);
  return value;
}

function noteUndefined(name: string, key: Value): void {
  if (unnamed.line !== site.line || unnamed.pragmas !== site.pragmas || unnamed.names.length > 8) unnamed.names = [];
  unnamed.line = site.line;
  unnamed.pragmas = site.pragmas;
  const text = key instanceof Utf8String ? charactersOf(key) : typeof key === "object" ? "..." : key;
  const subscript = name.endsWith("}") ? `"${text}"` : text;
  unnamed.names.push(key === undefined ? name : name.slice(0, -1) + subscript + name.slice(-1));
}

export function warnUndefined(operation = "subroutine entry", name?: string): void {
  if (!name && unnamed.line === site.line && unnamed.pragmas === site.pragmas) name = unnamed.names.shift();
  if (warningLevel("uninitialized") === "off") return;
  warnIf("uninitialized", `Use of uninitialized value${name ? ` ${name}` : ""} in ${operation}`);
}
