import { O_RDONLY, O_WRONLY } from "../constants.ts";
import type { Channel } from "../types.ts";

/** Bytes that are not UTF-8 are shown as Latin-1. */
function readable(bytes: string): string {
  try {
    return decodeURIComponent(bytes.replace(/[%\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
  } catch {
    return bytes;
  }
}

/** The console takes whole lines, so the start of one waits for its end, or for `close`. */
function consoleChannel(flags: number, level: "log" | "error"): Channel {
  let partial = "";
  return {
    holders: 0,
    flags,
    read: () => "",
    write(bytes) {
      const lines = bytes.split("\n");
      lines[0] = partial + lines[0];
      partial = lines.pop() as string;
      for (const line of lines) console[level](readable(line));
      return bytes.length;
    },
    close() {
      if (partial) this.write("\n");
      return true;
    },
    isInteractive: () => true,
  };
}

export const standardChannels: readonly Channel[] = [
  /* @__PURE__ */ consoleChannel(O_RDONLY, "log"),
  /* @__PURE__ */ consoleChannel(O_WRONLY, "log"),
  /* @__PURE__ */ consoleChannel(O_WRONLY, "error"),
];

export function reportLostOutput(): void {
  console.error("Unable to flush stdout");
}

/** A page has one thread and no exit status. */
export function launch(_entryUrl: string, body: () => number | Promise<number>, _options: { thread: boolean }): void {
  const finish = (): void => {
    for (const channel of standardChannels) channel.close?.();
  };
  const status = body();
  if (typeof status === "number") finish();
  else status.then(finish);
}
