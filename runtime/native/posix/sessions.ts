// The functions of POSIX that need the POSIX host.

import { EBADF, failing } from "../../host/errno.ts";
import type { Channel } from "../../host/types.ts";
import { descriptors } from "../../io/handles/descriptors.ts";
import { fcntl } from "../../io/handles/devices.ts";
import { pathOf } from "../../io/handles/operands.ts";
import { fork } from "../../io/processes/fork.ts";
import { requirePosix } from "../../io/system/posix.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { toInteger } from "../../values/convert.ts";
import type { Value } from "../../values/value.ts";
import { SUCCESS } from "../c-library.ts";

const [TIOCGPGRP, TIOCSPGRP] = [0x540f, 0x5410];

function channelAt(number: Value): Channel | undefined {
  return descriptors[toInteger(number)]?.channel ?? failing(EBADF, undefined);
}

/** Gets or sets the process group in the foreground of a terminal. */
function foreground(name: string, request: number, number: Value, group: Value): number {
  const [channel, cell] = [channelAt(number), Int32Array.of(toInteger(group))];
  const isDone = channel && requirePosix(name).control("ioctl", channel, request, new Uint8Array(cell.buffer)) === 0;
  return isDone ? cell[0] : -1;
}

export function defineSessions(): void {
  defineNatives("POSIX", {
    fork,
    fcntl: ([handle, command], _context, args) => fcntl(handle, command, args.cell(2)),
    setsid: () => requirePosix("setsid").newSession(),
    setpgid: ([pid, group]) =>
      requirePosix("setpgid").setGroup(toInteger(pid), toInteger(group)) ? SUCCESS : undefined,
    tcgetpgrp: ([number]) => foreground("tcgetpgrp", TIOCGPGRP, number, 0),
    tcsetpgrp: ([number, group]) => (foreground("tcsetpgrp", TIOCSPGRP, number, group) < 0 ? undefined : SUCCESS),
    lchown([user, group, name]) {
      const path = pathOf(name, "lchown");
      const isDone = path !== undefined && requirePosix("lchown").setLinkOwner(path, toInteger(user), toInteger(group));
      return isDone ? SUCCESS : undefined;
    },
    ttyname([number]) {
      const channel = channelAt(number);
      return channel && requirePosix("ttyname").terminalName(channel);
    },
  });
}
