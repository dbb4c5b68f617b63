import type { MessagePort } from "node:worker_threads";
import type { Disposition } from "../types.ts";

/** What joins the thread that runs Perl to the one that serves it. */
export interface Line {
  port: MessagePort;
  /** The pending signals as `Signals` describes them, then at `BELL` a counter that changes with every event. */
  cells: Int32Array;
  /** Comes before the serving thread is asked to end the process, and may end it. */
  exit?(status: number): void;
}

export const BELL = 32;

export function newCells(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * (BELL + 1)));
}

export interface Operations {
  exit(status: number): void;
  chdir(path: string): void;
  umask(mask: number): number;
  setIdentity(method: "setuid" | "seteuid" | "setgid" | "setegid", id: number): void;
  setDisposition(name: string, number: number, disposition: Disposition): void;
  /** Has the signal take its default action, which Node withholds from SIGPIPE and SIGUSR1. */
  succumb(name: string): void;
  setAlarm(milliseconds: number, interval: number): void;
  start(program: string, words: string[], options: import("node:child_process").SpawnOptions): Promise<number>;
}

export type Message =
  | { kind: "reply"; value?: unknown; code?: string }
  | { kind: "ended"; pid: number; code: number | null; signal: string | null };

/**
 * Does what needs an event loop or the main thread, for a thread that runs Perl and so never yields.
 * It refers to nothing outside itself, because its source text also starts a thread: see `client.ts`.
 */
export function serve({ port, cells }: Line): void {
  const listeners = new Map<string, () => void>();
  let alarm: NodeJS.Timeout | undefined;

  const ring = (): void => {
    Atomics.add(cells, cells.length - 1, 1);
    Atomics.notify(cells, cells.length - 1);
  };
  const send = (message: Message): void => {
    port.postMessage(message);
    ring();
  };
  const operations: Operations = {
    exit: (status) => process.exit(status),
    chdir: (path) => process.chdir(path),
    umask: (mask) => process.umask(mask),
    setIdentity: (method, id) => process[method]?.(id),
    setDisposition(name, number, disposition) {
      const old = listeners.get(name);
      const listener = (): void => {
        if (disposition !== "catch") return;
        Atomics.store(cells, number, 1);
        Atomics.store(cells, 0, 1);
        ring();
      };
      listeners.delete(name);
      if (disposition !== "default") listeners.set(name, listener);
      // The end of a child is announced only once its status can be collected, and SIGPIPE by the write that fails.
      if (name === "SIGCHLD" || name === "SIGPIPE") return;
      if (disposition !== "default") process.on(name, listener);
      if (old) process.off(name, old);
    },
    succumb(name) {
      if (name !== "SIGKILL" && name !== "SIGSTOP") process.on(name, ring).off(name, ring);
      process.kill(process.pid, name);
    },
    setAlarm(milliseconds, interval) {
      clearTimeout(alarm);
      if (milliseconds === 0) return;
      const due = performance.now() + milliseconds;
      // Node's timers have a limit, and can be a little early.
      const wake = (): void => {
        const left = due - performance.now();
        operations.setAlarm(left > 0 ? left : interval, interval);
        if (left <= 0) (listeners.get("SIGALRM") ?? (() => operations.succumb("SIGALRM")))();
      };
      alarm = setTimeout(wake, Math.min(milliseconds, 2 ** 31 - 1));
    },
    start: (program, words, options) =>
      new Promise((resolve, reject) => {
        const child = process.getBuiltinModule("node:child_process").spawn(program, words, options);
        const { pid } = child;
        child.on("error", reject);
        if (pid === undefined) return;
        child.on("exit", (code, signal) => {
          send({ kind: "ended", pid, code, signal });
          listeners.get("SIGCHLD")?.();
        });
        resolve(pid);
      }),
  };

  port.on("message", async ([name, ...operands]: [keyof Operations, ...unknown[]]) => {
    try {
      send({ kind: "reply", value: await Reflect.apply(operations[name], undefined, operands) });
    } catch (error) {
      send({ kind: "reply", code: (error as NodeJS.ErrnoException).code ?? "EIO" });
    }
  });
}
