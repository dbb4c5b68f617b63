import { ECHILD, ENOSYS, failing } from "./errno.ts";
import type { Processes } from "./types.ts";

/** For a browser, and for a build. */
export const noProcesses: Processes = {
  pipe: () => failing(ENOSYS, undefined),
  run: () => failing(ENOSYS, undefined),
  start: () => failing(ENOSYS, undefined),
  wait: () => failing(ECHILD, undefined),
  kill: () => failing(ENOSYS, false),
  exit(): never {
    throw new Error("There is no process to end");
  },
  group: () => 1,
  priority: () => 0,
  setPriority: () => failing(ENOSYS, false),
};
