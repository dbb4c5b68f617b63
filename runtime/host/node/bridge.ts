import { EIO, errno } from "../errno.ts";
import { ERROR_NAMES } from "../error-table.ts";

/** A page loads this file too, with the stand-in for Net::SSLeay. */
export const isWindows: boolean = globalThis.process?.platform === "win32";

/** Node's modules are fetched when first used: importing them costs start-up time. */
export function fs(): typeof import("node:fs") {
  return process.getBuiltinModule("node:fs");
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

export function noteError(error: unknown): void {
  const code = codeOf(error);
  if (code === undefined) throw error;
  const name = /^ERR_(INVALID_ARG|OUT_OF_RANGE|UNKNOWN)/.test(code) ? "EINVAL" : code.replace("ENOTSUP", "EOPNOTSUPP");
  errno.number = ERROR_NAMES.includes(name) ? ERROR_NAMES.indexOf(name) : EIO;
}

/** Turns Node's exception into `errno` and undefined. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    noteError(error);
    return undefined;
  }
}

export function succeeds(action: () => unknown): boolean {
  return attempt(() => [action()]) !== undefined;
}

const NON_ASCII = /[^\0-\x7f]/;

export function nodePath(bytes: string): string | Buffer {
  return NON_ASCII.test(bytes) ? Buffer.from(bytes, "latin1") : bytes;
}

/** For the calls that take only text, which Node encodes as UTF-8. */
export function nodeText(bytes: string): string {
  return nodePath(bytes).toString();
}

export function bytesOf(text: string): string {
  return NON_ASCII.test(text) ? Buffer.from(text).toString("latin1") : text;
}

/** A file that may well be missing, such as one of Linux's /proc. Leaves `errno` alone. */
export function peek(path: string): string | undefined {
  try {
    return fs().readFileSync(path, "latin1");
  } catch {
    return undefined;
  }
}

/** The fields of a process's /proc status line that follow its name. */
export function processFields(pid: number | "self"): number[] | undefined {
  return peek(`/proc/${pid}/stat`)
    ?.replace(/^.*\) /s, "")
    .split(" ")
    .map(Number);
}
