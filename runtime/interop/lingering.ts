import { eventLoop } from "../host/platform.ts";
import { childStatus } from "../io/handles/standard.ts";
import { flushStreams } from "../io/streams/stream.ts";
import { hooks } from "../values/hooks.ts";
import { callbacks } from "./boundary.ts";
import { handedOut } from "./wrappers.ts";

/** Puts off the end of a script that has given JavaScript a sub, until nothing is left to call it or it calls `exit`. */
export function lingerForCallbacks(): void {
  hooks.waitToEnd = (end) => {
    if (!handedOut.sub) return end();
    flushStreams();
    return new Promise((resolve) => {
      const finish = (): void => {
        if (!callbacks.exit) return;
        callbacks.exit = undefined;
        resolve(end());
        callbacks.ended = true;
      };
      callbacks.exit = (status): void => {
        childStatus.value = status;
        finish();
      };
      eventLoop.whenIdle(finish);
      eventLoop.atExit(finish);
    });
  };
}
