import { declareExports } from "../../../native/exporting.ts";
import { blessInto } from "../../../ops/objects.ts";
import { compiling, setHint } from "../../../program/compiling.ts";
import { callValue } from "../../../symbols/calls.ts";
import { arrayOf } from "../../../symbols/dereference.ts";
import { stashNamed } from "../../../symbols/stash.ts";
import { defineNatives } from "../../../symbols/subs.ts";
import { anonymousArray } from "../../../values/array.ts";
import { retain } from "../../../values/lifetime.ts";
import { type Value, VOID } from "../../../values/value.ts";

const HOME = "B::Hooks::EndOfScope";

/** `%^H` gets only a name for the guard, and the same in every run, so that the file can be cached. */
function onScopeEnd(code: Value): void {
  let number = 0;
  while (compiling.pragmas.hintHash?.has(`${HOME}/${number}`)) number++;
  const hint = `${HOME}/${number}`;
  setHint(hint, hint);
  compiling.guards.push({ object: retain(blessInto(anonymousArray([code]), stashNamed(HOME))), hint });
}

export default function load(): void {
  defineNatives(HOME, {
    "on_scope_end(&)": ([code]) => onScopeEnd(code),
    DESTROY: ([guard]) => callValue(arrayOf(guard).get(0), [], VOID),
  });
  declareExports(HOME, { byDefault: ["on_scope_end"], version: "0.26" });
}
