// The subs that a trained build does without. Each exists, for `can` and `defined`, and calling it is fatal.

import { splitName } from "../symbols/stash.ts";
import { defineSub } from "../symbols/subs.ts";
import { Fatal, location } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { compiling } from "./compiling.ts";

function absentSub(name: string): () => never {
  const remedy = `Build with --include ${splitName(name)[0]}, or with --train and a script that calls it.\n`;
  return () => {
    throw new Fatal(`${name} was left out of this build${location()}${remedy}`);
  };
}

/** Stands for a `sub name {...}`. */
export function leaveOutSub(name: string, prototype?: string): void {
  defineSub({ name, prototype, pragmas: { ...compiling.pragmas, package: splitName(name)[0] } }, absentSub(name));
}

/** For a bundle whose tables of subs in TypeScript may have gaps. */
export function leaveOutNatives(): void {
  hooks.adaptNative = (name, native) => native ?? absentSub(name);
}
