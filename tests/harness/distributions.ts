import { spawnSync } from "node:child_process";

/** Whether the installed perl has the modules that a script uses. `.ci/run` installs them, so nothing is skipped there. */
export function hasModulesFor(script) {
  return spawnSync("perl", ["-c", script]).status === 0;
}
