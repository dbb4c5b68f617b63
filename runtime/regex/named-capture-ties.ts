import { glob, stashNamed } from "../symbols/stash.ts";
import { defineNatives, type Native } from "../symbols/subs.ts";
import { ties } from "../symbols/tied.ts";
import { isTrue, toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { failReadOnly, ScalarReference, temporaryCell } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";
import { matchEndVariable, matchStartVariable, NamedCaptures } from "./variables.ts";

const HOME = "Tie::Hash::NamedCapture";
/** What the object holds, for a hash like `%+` and one like `%-`. */
const ONE = 0x100;
const ALL = 0x200;

function tiedObject(home: string, all: boolean): ScalarReference {
  const object = temporaryCell(all ? ALL : ONE).reference();
  object.stash = stashNamed(home);
  return object;
}

function method(
  name: string,
  parameters: string[],
  act: (captures: NamedCaptures, key: Value) => Value,
): Record<string, Native> {
  const native: Native = ([object, ...rest]) => {
    if (rest.length !== parameters.length) fail(`Usage: ${HOME}::${name}(${parameters.join(", ")})`);
    if (object instanceof ScalarReference) return act(new NamedCaptures(object.target.get() === ALL), rest[0]);
    return act === failReadOnly ? failReadOnly() : undefined;
  };
  return { [name]: native };
}

function keyAfter(captures: NamedCaptures, key: Value): Value {
  const keys = captures.keys();
  return keys[keys.findIndex((other) => toCharacters(other) === toCharacters(key)) + 1];
}

/** The class that perl ties `%+` and `%-` to, and that programs can tie hashes of their own to. */
export function defineNamedCaptureTies(): void {
  defineNatives(HOME, {
    TIEHASH: ([home, ...options]) =>
      tiedObject(
        toCharacters(home),
        options.some((option, index) => index % 2 === 0 && option === "all" && isTrue(options[index + 1])),
      ),
    flags: () => [ONE, ALL],
    ...method("FETCH", ["$key"], (captures, key) => captures.get(key)),
    ...method("EXISTS", ["$key"], (captures, key) => captures.has(key)),
    ...method("FIRSTKEY", [], (captures) => captures.keys()[0]),
    ...method("NEXTKEY", ["$lastkey"], keyAfter),
    ...method("SCALAR", [], (captures) => captures.size()),
    ...method("STORE", ["$key", "$value"], failReadOnly),
    ...method("DELETE", ["$key"], failReadOnly),
    ...method("CLEAR", [], failReadOnly),
  });
  ties.set(glob("main::+", matchEndVariable).hash, tiedObject(HOME, false));
  ties.set(glob("main::-", matchStartVariable).hash, tiedObject(HOME, true));
}
