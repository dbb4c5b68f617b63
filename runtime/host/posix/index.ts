// The host on the C library. Entering it changes the Node host for good, part by part.

import { errno } from "../errno.ts";
import { NodeChannel } from "../node/channel.ts";
import { files } from "../node/files.ts";
import { processes } from "../node/processes.ts";
import { signals } from "../node/signals.ts";
import { control, lock, PosixChannel, pipe, poll } from "./channel.ts";
import { openConnection } from "./connections.ts";
import { fork } from "./fork.ts";
import { checked, cString, fdOf, libc, loadLibc } from "./libc.ts";
import { resolver } from "./names.ts";
import * as programs from "./programs.ts";
import * as ownSignals from "./signals.ts";
import { sockets } from "./sockets.ts";
import { survey } from "./survey.ts";
import type { Handover, Posix } from "./types.ts";
import { runtime } from "./waiting.ts";

export { hasLibc } from "./libc.ts";

const PATH_MAX = 4096;

function takeFilesOver({ channels }: Handover): void {
  const former = { ...files };
  for (const channel of channels) PosixChannel.adopt(channel);
  files.open = (...operands) => PosixChannel.adopt(former.open(...operands));
  files.openAnonymous = (...operands) => PosixChannel.adopt(former.openAnonymous(...operands));
  files.inherited = (number) => PosixChannel.adopt(former.inherited(number));
  files.lock = (channel, operation) =>
    channel instanceof NodeChannel ? lock(channel, operation) : former.lock(channel, operation);
  processes.pipe = pipe;
}

function takeProcessOver({ alarm }: Handover): void {
  if (alarm[0] > 0) signals.setAlarm(0, 0);
  ownSignals.takeSignalsOver();
  Object.assign(signals, ownSignals.signals);
  Object.assign(processes, programs.processes);
  if (alarm[0] > 0) signals.setAlarm(...alarm);
}

/** Gives the reason where it cannot. */
export function enterPosixHost(handover: Handover): Posix | string {
  const reason = loadLibc();
  if (reason) return reason;
  const { ownsProcess, runHandlers } = handover;
  Object.assign(runtime, { ownsProcess, runHandlers });
  takeFilesOver(handover);
  if (ownsProcess) takeProcessOver(handover);
  return {
    sockets,
    resolver,
    openConnection,
    poll,
    control,
    fork: ownsProcess ? fork : undefined,
    exec: ownsProcess ? programs.exec : undefined,
    newSession: () => checked(libc.setsid()),
    setGroup: (pid, group) => checked(libc.setpgid(pid, group)) === 0,
    changeRoot(path) {
      survey();
      return checked(libc.chroot(cString(path))) === 0;
    },
    makeFifo: (path, mode) => checked(libc.mkfifo(cString(path), mode)) === 0,
    setLinkOwner: (path, user, group) => checked(libc.lchown(cString(path), user, group)) === 0,
    terminalName(channel) {
      const name = Buffer.alloc(PATH_MAX);
      const cause = libc.ttyname_r(fdOf(channel), name, name.length);
      if (cause !== 0) errno.number = cause;
      return cause === 0 ? name.toString("latin1", 0, name.indexOf(0)) : undefined;
    },
  };
}
