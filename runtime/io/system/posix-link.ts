// What brings the POSIX host into a program. The runner always calls it, and a build where the program has a use for it.

import { enterPosixHost, hasLibc, processes, standardChannels } from "../../host/platform.ts";
import type { Posix } from "../../host/posix/types.ts";
import { hooks, pollSignals } from "../../values/hooks.ts";
import { hasPart } from "../../values/optional-parts.ts";
import { descriptors } from "../handles/descriptors.ts";
import { selectBySystem } from "../handles/polling.ts";
import { forkThroughPipe } from "../processes/fork.ts";
import { alarmRemaining } from "../processes/timer.ts";

/** It is entered by the first operation that needs it. Children are all its own, so starting one is among those. */
function link(ownsProcess: boolean): void {
  const { pipe, run, start } = processes;
  let host: Posix | string | undefined;
  const enter = (): Posix | string => {
    if (host) return host;
    Object.assign(processes, { pipe, run, start });
    const channels = [...standardChannels, ...descriptors.flatMap((descriptor) => descriptor?.channel ?? [])];
    return (host = enterPosixHost({ channels, alarm: alarmRemaining(), ownsProcess, runHandlers: pollSignals }));
  };
  const entered = (): typeof processes => {
    enter();
    return processes;
  };
  processes.pipe = () => entered().pipe();
  processes.run = (command, capture) => entered().run(command, capture);
  processes.start = (command) => entered().start(command);
  hooks.posixHost = enter;
  hooks.canFork = () => ownsProcess && hasLibc();
  hooks.select = selectBySystem;
  hooks.forkThroughPipe = forkThroughPipe;
}

export function linkPosixHost(ownsProcess: boolean): void {
  if (hasPart("tooling") && !hooks.posixHost) link(ownsProcess);
}
