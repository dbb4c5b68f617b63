import { tieTo } from "../../ops/tie.ts";
import { callScalar } from "../../symbols/calls.ts";
import { inherits } from "../../symbols/inheritance.ts";
import { glob, type Stash } from "../../symbols/stash.ts";
import type { ArrayValue } from "../../values/array.ts";
import { isTrue, toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import type { HashValue } from "../../values/hash.ts";
import { temporary } from "../../values/lifetime.ts";
import { isBlessed, type Referent } from "../../values/referent.ts";
import type { Scalar } from "../../values/scalar.ts";
import type { Value } from "../../values/value.ts";
import { warnAlways } from "../pragma-warnings.ts";
import { referenceTo, type Thing, thawHook, thingOf } from "./format.ts";

// What reading an image and cloning have in common.

export function setting(name: string): Value {
  return glob(`Storable::${name}`).scalar.get();
}

/** Fills an empty object through its class's hook. `STORABLE_attach` gives another object in its place. */
export function revive(thing: Thing, stash: Stash, cloning: boolean, text: string, extras: Referent[]): Thing {
  const { attach, thaw } = thawHook(stash);
  if (!attach) {
    callScalar(thaw, [referenceTo(thing), cloning, text, ...extras]);
    return thing;
  }
  referenceTo(thing).stash = undefined;
  const object = callScalar(attach, [stash.name, cloning, text]);
  if (!isBlessed(object) || !inherits(object.stash as Stash, stash.name))
    fail(`STORABLE_attach did not return a ${stash.name} object`);
  return thingOf(temporary(object));
}

export function retie(thing: Thing, object: Value): void {
  tieTo(thing as Scalar | ArrayValue | HashValue, object);
}

/** The text that stands for a sub, a glob or a handle under `$Storable::forgive_me`. */
export function lostItem(item: Referent): string {
  if (!isTrue(setting("forgive_me"))) fail(`Can't store ${item.type} items`);
  const description = `${item.type}(0x${item.address.toString(16)})`;
  if (!toCharacters(setting("forgive_me")).startsWith("-")) warnAlways(`Can't store item ${description}`);
  return `You lost ${description}`;
}
