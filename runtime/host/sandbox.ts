import { O_RDONLY, O_WRONLY } from "./constants.ts";
import { ENOTTY, EPERM, ESPIPE, failing } from "./errno.ts";
import { memoryFiles, type Route } from "./memory-files.ts";
import { noProcesses } from "./no-processes.ts";
import { pathFrom, volumeOf } from "./paths.ts";
import { files, machine, processes, signals, standardChannels } from "./platform.ts";
import type { Channel, Machine, Signals } from "./types.ts";

const SILENCE: Required<Omit<Channel, "holders" | "flags" | "writeOnce" | "applyFlags">> = {
  read: () => "",
  write: (bytes) => bytes.length,
  seek: () => failing(ESPIPE, -1),
  close: () => true,
  status: () => failing(ENOTTY, undefined),
  truncate: () => true,
  synchronize: () => true,
  isInteractive: () => false,
  isTerminal: () => false,
  isReady: () => true,
};

/** With no other process to wait for, a read of an empty one is at its end. */
function memoryPipe(): [Channel, Channel] {
  let waiting = "";
  const read = (size: number): string => {
    const bytes = waiting.slice(0, size);
    waiting = waiting.slice(size);
    return bytes;
  };
  const write = (bytes: string): number => {
    waiting += bytes;
    return bytes.length;
  };
  return [
    { ...SILENCE, holders: 0, flags: O_RDONLY, read },
    { ...SILENCE, holders: 0, flags: O_WRONLY, write },
  ];
}

const NO_SIGNALS: Partial<Signals> = {
  ignoringKeyboard: (action) => action(),
  inheritHangup: () => false,
  setDisposition(): void {},
  raise(): void {},
  setAlarm(): void {},
};

/** On Windows, a path that starts with a slash stays on the folder's volume. */
const route: Route = (folder, path) => {
  const full = pathFrom(folder, path);
  const volume = volumeOf(full);
  return [volume || volumeOf(folder), full.slice(volume.length)];
};

/** For what reaches the world by itself, as a native library does. */
export const sandbox = { isEntered: false };

/**
 * Cuts this copy of the runtime off from the world, for good, so that a build can run `BEGIN` blocks: output is dropped,
 * standard input is empty, changes to files stay in memory, and there are no processes or signals.
 */
export function enterSandbox(): void {
  sandbox.isEntered = true;
  for (const channel of standardChannels) Object.assign(channel, SILENCE);
  const [user, group] = [machine.identity("effectiveUser"), machine.identity("effectiveGroup")];
  Object.assign(files, memoryFiles(user, group, { ...files }, route));
  Object.assign(processes, noProcesses, { pipe: memoryPipe });
  Object.assign(signals, NO_SIGNALS);
  Object.assign(machine, { setIdentity: () => failing(EPERM, false) } satisfies Partial<Machine>);
}
