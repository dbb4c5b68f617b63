import { invoke } from "../symbols/calls.ts";
import { findMethod } from "../symbols/inheritance.ts";
import type { Stash } from "../symbols/stash.ts";
import { toInteger, toText } from "../values/convert.ts";
import { Exit, exceptionFor, fail, location, type PerlException } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { isBlessed, Referent } from "../values/referent.ts";
import { site } from "../values/site.ts";
import { charactersOf, joinTexts, textFrom } from "../values/text.ts";
import { SCALAR, type Text, type Value } from "../values/value.ts";
import { evalError } from "./eval.ts";

/** The message of `die` or `warn`. An empty one is made from `$@`, with `note` after it. */
function messageOf(values: Value[], operation: string, note: string, otherwise: string): Value {
  if (values.length === 1 && values[0] instanceof Referent) return values[0];
  let text = values.reduce<Text>((joined, value) => joinTexts(joined, toText(value, operation)), "");
  if (charactersOf(text) === "") {
    const previous = evalError.scalar.get() ?? "";
    if (previous instanceof Referent) return previous;
    text = charactersOf(toText(previous)) === "" ? otherwise : joinTexts(toText(previous), note);
  }
  return charactersOf(text).endsWith("\n") ? text : joinTexts(text, textFrom(location()));
}

/** What `die` throws, for one that can jump to its `eval` instead. */
export function dying(values: Value[]): PerlException {
  const message = messageOf(values, "die", "\t...propagated", "Died");
  const propagate = message !== values[0] && isBlessed(message) && findMethod(message.stash as Stash, "PROPAGATE");
  return exceptionFor(
    propagate ? (invoke(propagate, [message, site.pragmas.file, site.line], SCALAR) as Value) : message,
  );
}

export function die(values: Value[]): never {
  throw dying(values);
}

export function warn(values: Value[]): Value {
  hooks.warn?.(messageOf(values, "warn", "\t...caught", "Warning: something's wrong"));
  return 1;
}

export function exit(status: Value = 0): never {
  throw new Exit(toInteger(status, "exit"));
}

/** `...` */
export function unimplemented(): never {
  fail("Unimplemented");
}
