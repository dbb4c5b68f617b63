// Imported Perl runs on its caller's stack, which is short. Where that has overflowed there is no room for a destructor, so the
// object waits until the stack has unwound a little further.

import { callStack } from "../symbols/frames.ts";
import { hasDestructor } from "../symbols/inheritance.ts";
import { mainStash, type Stash } from "../symbols/stash.ts";
import { anonymousArray } from "../values/array.ts";
import { anonymousHash } from "../values/hash.ts";
import { hooks } from "../values/hooks.ts";
import { freeTemporaries, release, retain } from "../values/lifetime.ts";
import type { Referent } from "../values/referent.ts";

/** No fewer calls fill a stack. */
const SHALLOW = 100;
/** As arguments, these take what V8 needs to compile a function, and as much again. */
const ROOM = 12_000;

/** Innermost first. */
const waiting: Referent[] = [];
let padding: number[] | undefined;

/** Throws if there is none. */
function needRoom(object: Referent): void {
  if (hasDestructor(object.stash as Stash)) Reflect.apply(Boolean, undefined, (padding ??= new Array(ROOM).fill(0)));
}

export function destroyWaiting(): void {
  if (waiting.length > 0) for (const object of waiting.splice(0)) release(object);
}

export function deferDestructorsOnOverflow(): void {
  const { destroy } = hooks;
  if (!destroy) return;
  hooks.destroy = (object: Referent): void => {
    try {
      if (callStack.depth > SHALLOW) needRoom(object);
    } catch {
      // Not even `retain` can be called here.
      object.count++;
      waiting[waiting.length] = object;
      return;
    }
    destroyWaiting();
    destroy(object);
  };
  // Compiling takes room too, so all that leads to the test runs once now.
  const sample = Object.assign(anonymousArray([anonymousHash([])]), { stash: mainStash });
  release(retain(sample));
  freeTemporaries();
}
