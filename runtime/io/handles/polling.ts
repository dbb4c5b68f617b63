import { POLLERR, POLLHUP, POLLIN, POLLOUT, POLLPRI } from "../../host/constants.ts";
import type { Watch } from "../../host/posix/types.ts";
import type { Channel } from "../../host/types.ts";
import { hooks } from "../../values/hooks.ts";
import { optionalPosix } from "../system/posix.ts";
import { descriptors } from "./descriptors.ts";

declare module "../../values/hooks.ts" {
  interface Hooks {
    /** In a program that has linked the POSIX host. */
    select?: typeof selectBySystem;
  }
}

/** For reading, writing and exceptions: what to ask for, and what else counts as ready. */
const ASKED = [POLLIN, POLLOUT, POLLPRI];
const IMPLIED = [POLLHUP | POLLERR, POLLERR, 0];

/** Gives those of each set of open descriptors that are ready. Null if it fails, and undefined without the POSIX host. */
export function selectBySystem(sets: number[][], remaining: () => number): number[][] | null | undefined {
  const posix = sets.some((set) => set.length > 0) ? optionalPosix() : undefined;
  if (!posix) return undefined;
  const watches = sets.map((set, kind) =>
    set.map((number): Watch => ({ channel: descriptors[number]?.channel as Channel, wanted: ASKED[kind], found: 0 })),
  );
  for (let watched = watches.flat(); ; watched = watched.filter(({ found }) => found === 0)) {
    const count = posix.poll(watched, remaining());
    hooks.dispatchSignals?.();
    if (count < 0) return null;
    const ready = sets.map((set, kind) =>
      set.filter((_, index) => watches[kind][index].found & (ASKED[kind] | IMPLIED[kind])),
    );
    // A hang-up ends a `poll` whatever was asked, but not a `select` for writing or for exceptions.
    if (count === 0 || ready.some((set) => set.length > 0)) return ready;
  }
}
