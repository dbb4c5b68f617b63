import { EPERM, failing } from "../errno.ts";
import { memoryFiles } from "../memory-files.ts";
import type { FileSystem, Machine } from "../types.ts";

export { noProcesses as processes } from "../no-processes.ts";
export { bytesOfText, newBytes, textOfBytes } from "./bytes.ts";
export { launch, reportLostOutput, standardChannels } from "./console.ts";
export { eventLoop } from "./event-loop.ts";
export { enterPosixHost, hasLibc, openConnection } from "./posix.ts";
export { signals } from "./signals.ts";

const USER = 1000;

export const isWindows: boolean = false;

export const files: FileSystem = /* @__PURE__ */ memoryFiles(USER, USER);

export const machine: Machine = {
  name: () => "linux",
  hasProcesses: false,
  environment: () => [],
  pid: () => 2,
  parentPid: () => 1,
  identity: () => USER,
  setIdentity: () => failing(EPERM, false),
  groups: () => [USER],
  now: () => (performance.timeOrigin + performance.now()) / 1000,
  times: () => [Math.floor(performance.now() / 10) / 100, 0, 0, 0],
  uname: () => ["JavaScript", "localhost", "", "", "js"],
  zoneFile: () => undefined,
};

export function programArguments(): string[] {
  return [];
}

/** A page has no say in how its engine compiles. */
export function tuneEngine(): void {}
