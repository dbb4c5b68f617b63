import { machine, processes } from "../../host/platform.ts";
import { findGlob } from "../../symbols/stash.ts";
import { toInteger } from "../../values/convert.ts";
import { hooks } from "../../values/hooks.ts";
import type { Value } from "../../values/value.ts";
import { descriptors, newDescriptor, redirect } from "../handles/descriptors.ts";
import { pathOf, unavailable } from "../handles/operands.ts";
import { giveBack } from "../streams/read-ahead.ts";
import { openStreams } from "../streams/stream.ts";
import { requirePosix } from "../system/posix.ts";
import { type PipedChild, pipedChild } from "./children.ts";
import { timer } from "./timer.ts";

function forker(): () => number {
  return requirePosix("fork").fork ?? unavailable("fork", "this process is a JavaScript program's");
}

/** Neither process may write what the other has buffered, or miss what it has read ahead. */
function forkWith(copy: () => number): number {
  for (const stream of openStreams) {
    stream.flush();
    if (stream.descriptor.number >= 0) giveBack(stream);
  }
  hooks.dispatchSignals?.();
  const pid = copy();
  if (pid !== 0) return pid;
  timer.due = timer.interval = 0;
  findGlob("main::$")?.scalar.set(machine.pid());
  return pid;
}

export function fork(): Value {
  const pid = forkWith(forker());
  return pid < 0 ? undefined : pid;
}

/** `open` on `-|` or `|-` without a command. The child, which gets 0, has the far end as a standard descriptor. */
export function forkThroughPipe(reads: boolean): PipedChild | 0 | undefined {
  const copy = forker();
  const ends = processes.pipe();
  if (!ends) return undefined;
  const [near, far] = reads ? ends : ends.toReversed();
  const pid = forkWith(copy);
  if (pid !== 0) far.close?.();
  if (pid <= 0) near.close?.();
  if (pid !== 0) return pid < 0 ? undefined : pipedChild(pid, near);
  const number = reads ? 1 : 0;
  const standard = descriptors[number];
  if (standard) redirect(standard, far);
  else newDescriptor(far, number);
  for (const stream of openStreams) if (stream.descriptor === standard) stream.threshold = 0;
  return 0;
}

export function setpgrp(pid: Value = 0, group: Value = 0): Value {
  return Number(requirePosix("setpgrp").setGroup(toInteger(pid, "setpgrp"), toInteger(group, "setpgrp")));
}

export function chroot(name: Value): Value {
  const path = pathOf(name, "chroot");
  return Number(path !== undefined && requirePosix("chroot").changeRoot(path));
}
