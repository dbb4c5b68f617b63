// Only a process that was started to fork can. One that turns out to need it starts again, which nobody can tell for as long
// as it has had no effect on the world. What it prints while it is being compiled, such as a test's plan, does not count:
// the second start keeps quiet until it has come as far.

import { O_ACCMODE, O_CREAT, S_IFMT, S_IFREG } from "../../runtime/host/constants.ts";
import { NodeChannel } from "../../runtime/host/node/channel.ts";
import {
  eventLoop,
  files,
  isStartedToFork,
  loadLibc,
  machine,
  processes,
  restartToFork,
  standardChannels,
} from "../../runtime/host/platform.ts";
import { hasWrittenBeforeRestart } from "../../runtime/host/posix/restarted.ts";
import * as runtime from "../../runtime/index.ts";
import { descriptors } from "../../runtime/io/handles/descriptors.ts";
import { wantsToFork } from "../../runtime/io/system/posix-link.ts";
import { program } from "../../runtime/values/errors.ts";
import { hooks } from "../../runtime/values/hooks.ts";
import { dryParse } from "../link/compile-time/dry-parse.ts";
import type { Session } from "../link/compile-time/session.ts";

const CHANGES_TO_FILES = [
  ...["makeDirectory", "removeDirectory", "unlink", "rename", "link", "symlink"],
  ...["setMode", "setOwner", "setTimes"],
];

/** Watches a process until it has started again, or no longer may. */
export class ForkWatch {
  /** The main program, which may have a `fork` further on than it has been compiled. */
  source: string | undefined;
  private input = "";
  private hasWritten = false;
  private readonly unwatchers: (() => void)[] = [];
  /** What a second start must find as the first did. */
  private readonly undoers = new Map<string, () => void>();

  constructor(private readonly session: Session) {
    if (isStartedToFork() ? !hasWrittenBeforeRestart() : !wantsToFork(true)) return;
    session.onFork = hooks.restartToFork = (): void => this.restart();
    hooks.beforeEffect = (): void => this.beforeEffect();
    this.watchEffects();
    this.watchOutput();
    if (wantsToFork(false)) this.restart();
  }

  /** `before` sees each call of the method, and may answer in its place. */
  private watch(object: object, name: string, before: (...operands: never[]) => unknown): void {
    const isOwn = Object.hasOwn(object, name);
    const method = Reflect.get(object, name);
    if (!method) return;
    Reflect.set(object, name, (...operands: never[]) => before(...operands) ?? method.apply(object, operands));
    this.unwatchers.push(() => (isOwn ? Reflect.set(object, name, method) : Reflect.deleteProperty(object, name)));
  }

  private watchEffects(): void {
    const effect = (): void => this.beforeEffect();
    for (const name of CHANGES_TO_FILES) this.watch(files, name, effect);
    for (const name of ["pipe", "run", "start", "kill", "setPriority"]) this.watch(processes, name, effect);
    this.watch(machine, "setIdentity", effect);
    this.watch(eventLoop, "prepareConsole", effect);
    this.watch(standardChannels[0], "read", (size: number) => this.readProgram(size));
    this.watch(files, "inherited", effect);
    this.watch(files, "open", (path: string, flags: number) => {
      if (flags & (O_ACCMODE | O_CREAT) || (!/\.p[ml]$|^\/dev\/u?random$/.test(path) && isConsumed(path))) effect();
    });
    this.watch(files, "changeDirectory", () =>
      this.remember("directory", files.currentDirectory, files.changeDirectory),
    );
    this.watch(files, "umask", (mask?: number) => {
      if (mask !== undefined) this.remember("umask", files.umask, files.umask);
    });
  }

  /** A program that comes on standard input is kept for the second start. Any other reading is an effect. */
  private readProgram(size: number): string | undefined {
    const [channel] = standardChannels;
    if (this.source !== undefined || channel.isTerminal?.()) return void this.beforeEffect();
    const bytes: string | undefined = Object.getPrototypeOf(channel).read.call(channel, size);
    this.input += bytes ?? "";
    return bytes;
  }

  private remember<T>(what: string, get: () => T | undefined, set: (value: T) => unknown): void {
    const value = this.undoers.has(what) ? undefined : get();
    if (value !== undefined) this.undoers.set(what, () => set(value));
  }

  private watchOutput(): void {
    const write = (bytes: string): number | undefined => {
      if (program.phase !== "START") return void this.beforeEffect();
      this.hasWritten = true;
      return isStartedToFork() ? bytes.length : undefined;
    };
    for (const channel of standardChannels.slice(1))
      for (const name of ["write", "writeOnce"]) this.watch(channel, name, write);
  }

  private beforeEffect(): void {
    const { source = "" } = this;
    const mayFork = program.phase === "START" && /\bfork\b|-\||\|-/.test(source);
    if (mayFork && dryParse(source, runtime.freshPragmas("-")).forks) this.restart();
    this.stop();
  }

  private stop(): void {
    for (const unwatch of this.unwatchers.splice(0)) unwatch();
    this.session.onFork = hooks.restartToFork = hooks.beforeEffect = undefined;
  }

  /** The second start passes here where the first left off. */
  private restart(): void {
    this.stop();
    if (isStartedToFork() || loadLibc() !== undefined) return;
    for (const undo of this.undoers.values()) undo();
    const opened = descriptors.flatMap((entry) => (entry?.channel instanceof NodeChannel ? entry.channel.fd : []));
    restartToFork({ hasWritten: this.hasWritten, input: this.input }, opened);
  }
}

/** Whether reading takes away what is read, as from a pipe. */
function isConsumed(path: string): boolean {
  const { number } = runtime.errno;
  const kind = (files.status(path, true)?.mode ?? S_IFREG) & S_IFMT;
  runtime.errno.number = number;
  return kind !== S_IFREG;
}
