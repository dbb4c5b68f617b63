import { encodeUtf8 } from "../../encodings/utf8.ts";
import { ENOENT, failing } from "../../host/errno.ts";
import { globOf } from "../../symbols/dereference.ts";
import { Glob, GlobValue } from "../../symbols/glob.ts";
import { findGlob, mainStash, qualify } from "../../symbols/stash.ts";
import { toCharacters, toText } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { isItsOwnTarget, Referent } from "../../values/referent.ts";
import { ScalarReference } from "../../values/scalar.ts";
import { HINT_STRICT_REFS, hasHint } from "../../values/site.ts";
import { type Item, SCALAR, type Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { Handle, handleIn, tieOf } from "./handle.ts";

/** The glob that a handle operand stands for. Unlike `print` and `open`, most functions take a name under `strict`. */
export function handleSymbol(operand: Value): Glob {
  if (operand instanceof Glob && isItsOwnTarget(operand)) return operand;
  const isRefused = operand === undefined && hasHint(HINT_STRICT_REFS);
  if (isRefused || operand instanceof Referent || operand instanceof GlobValue) return globOf(operand);
  return findGlob(qualify(toCharacters(operand, "ref-to-glob cast"))) ?? new Glob(mainStash, "$__ANONIO__");
}

/** For an operand that may be a handle or a file name: its glob, if it is a handle. */
export function symbolIfHandle(operand: Value): Glob | undefined {
  if (operand instanceof Glob) return operand;
  const held = operand instanceof ScalarReference ? operand.target.get() : operand;
  return held instanceof GlobValue || operand instanceof Handle ? globOf(held) : undefined;
}

/** The result of a tied handle's method, or null if the handle is not tied. */
export function askTie(symbol: Glob, method: string, items: Item[] = []): Value | null {
  const tie = tieOf(handleIn(symbol));
  return tie ? (tie.call(method, items, SCALAR) as Value) : null;
}

/** What the system sees of a string: perl passes its internal bytes, which are UTF-8 for a string of characters. */
export function systemBytes(value: Value, operation?: string): string {
  const text = toText(value, operation);
  return typeof text === "string" ? text : encodeUtf8(text.characters);
}

/** A file name. One with a NUL inside names no file. */
export function pathOf(value: Value, operation: string): string | undefined {
  const path = systemBytes(value, operation).replace(/\0$/, "");
  if (!path.includes("\0")) return path;
  warnIf(
    "syscalls",
    `Invalid \\0 character in ${operation === "glob" ? "pattern" : "pathname"} for ${operation}: ${path.split("\0", 2).join("\\0")}`,
  );
  return failing(ENOENT, undefined);
}

export function warnOfNewline(path: string, operation: string): void {
  if (path.endsWith("\n")) warnIf("newline", `Unsuccessful ${operation} on filename containing newline`);
}

/** For what this host cannot do. */
export function unavailable(name: string, reason: string): never {
  fail(`The ${name} function is unimplemented: ${reason}`);
}
