import type { EventLoop } from "../types.ts";

/** A page is never idle for good, and gives no notice of its end. */
export const eventLoop: EventLoop = {
  whenIdle(): void {},
  atExit(): void {},
  importNow(specifier: string): object {
    throw new Error(`The JavaScript module ${specifier} was not linked by a build`);
  },
  prepareConsole(): void {},
};
