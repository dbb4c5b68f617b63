import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { codeFrame, placesIn } from "../api/frames.ts";
import type { Place } from "../link/findings/places.ts";

const STYLES = { error: "1;31", warning: "1;33", dim: "2", bold: "1" };

/** Standard output or standard error. */
export class Terminal {
  readonly interactive: boolean;
  private readonly coloured: boolean;

  constructor(private readonly descriptor: 1 | 2) {
    const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
    this.interactive = isatty(descriptor) && TERM !== "dumb";
    this.coloured = FORCE_COLOR ? FORCE_COLOR !== "0" : this.interactive && !NO_COLOR;
  }

  /** A reader that is slow is waited for, and one that has gone is no error. */
  write(text: string): void {
    for (let rest = Buffer.from(text); rest.length > 0; ) {
      try {
        rest = rest.subarray(writeSync(this.descriptor, rest));
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        if (code === "EPIPE") return;
        if (code !== "EAGAIN") throw error;
      }
    }
  }

  paint(style: keyof typeof STYLES, text: string): string {
    return this.coloured ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  }

  /** A line that the next one replaces, on a terminal only. */
  progress(text: string): void {
    if (this.interactive) this.write(`\r\x1b[K${text.slice(0, 78)}`);
  }

  /** Shows the code at `place`, or else at the first place that the message names. */
  frame(severity: "error" | "warning", message: string, place?: Place): void {
    const [found] = place ? placesIn("", place) : placesIn(message);
    if (!found) return;
    for (const line of codeFrame(found, message).frame.split("\n")) {
      const isCaret = /^ +\|/.test(line);
      this.write(`${line.startsWith(">") ? line : this.paint(isCaret ? severity : "dim", line)}\n`);
    }
  }
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Gives a command's exit status, which is 2 for a fault that is not in the Perl. */
export async function reportingFaults(command: () => number | Promise<number>): Promise<number> {
  try {
    return await command();
  } catch (error) {
    new Terminal(2).write(`pl2js: ${process.env.PL2JS_DEBUG ? (error as Error).stack : (error as Error).message}\n`);
    return 2;
  }
}
