import { machine } from "../../host/platform.ts";
import type { Posix } from "../../host/posix/types.ts";
import { sandbox } from "../../host/sandbox.ts";
import { hooks } from "../../values/hooks.ts";
import { unavailable } from "../handles/operands.ts";
import type { PipedChild } from "../processes/children.ts";

declare module "../../values/hooks.ts" {
  interface Hooks {
    /** Enters the POSIX host, in a program that has linked it. Gives the reason where it cannot. */
    posixHost?: () => Posix | string;
    /** A forking `open`, likewise. */
    forkThroughPipe?: (reads: boolean) => PipedChild | 0 | undefined;
    /** Whether a `fork` would work. */
    canFork?: () => boolean;
  }
}

/** For what has a lesser way without it. */
export function optionalPosix(): Posix | undefined {
  const host = hooks.posixHost?.();
  return typeof host === "object" ? host : undefined;
}

/** `name` is the function that needs it. */
export function requirePosix(name: string): Posix {
  const host = hooks.posixHost?.();
  if (typeof host === "object") return host;
  if (!machine.hasProcesses) unavailable(name, "a browser has no processes or sockets");
  if (sandbox.isEntered) unavailable(name, "there are no processes or sockets while a program is being built");
  unavailable(name, host ?? "the build saw no need for the POSIX host");
}
