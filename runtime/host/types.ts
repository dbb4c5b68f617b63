// What the runtime asks of the world. Every call is synchronous, and every string holds bytes, one to a unit.
// A call that fails sets `errno` and returns undefined, false or -1.
// The host comes in parts, so that a bundle holds only those that its program uses.

export interface Host {
  readonly standardChannels: readonly Channel[];
  readonly files: FileSystem;
  readonly processes: Processes;
  readonly signals: Signals;
  readonly machine: Machine;
  readonly eventLoop: EventLoop;
  /** Paths have volumes, and may have backslashes: see `paths.ts`. */
  readonly isWindows: boolean;
  /** The arguments after the program's name. */
  programArguments(): string[];
  /** Runs the body of an entry module and ends with its status. `thread` asks for a deep stack and for signals. */
  launch(entryUrl: string, body: () => number | Promise<number>, options: { thread: boolean }): void;
  /** Tells the user that standard output could not be flushed at exit, for the reason in `errno`. */
  reportLostOutput(): void;
}

/** An open file, pipe or terminal. Duplicated descriptors share one, and with it a position. */
export interface Channel {
  /** How many descriptors refer to it. */
  holders: number;
  /** The `O_` flags that it was opened with. */
  flags: number;
  /** Waits for at most `size` bytes; empty at the end. A caught signal makes it fail with EINTR. */
  read(size: number): string | undefined;
  /** Gives the number of bytes written: all of them, unless the channel is non-blocking. */
  write(bytes: string): number;
  /** Writes what the system takes in one go. A caught signal makes it fail with EINTR. */
  writeOnce?(bytes: string): number;
  /** Tells the system that `O_NONBLOCK` has changed in `flags`. */
  applyFlags?(): void;
  /** Gives the new position. Missing where there are no positions. */
  seek?(offset: number, whence: number): number;
  close?(): boolean;
  status?(): Status | undefined;
  truncate?(size: number): boolean;
  synchronize?(): boolean;
  /** Whether output should be delivered line by line. */
  isInteractive?(): boolean;
  isTerminal?(): boolean;
  /** Whether `read` would return without waiting. Missing where it always does. */
  isReady?(): boolean;
}

/** What `stat` tells. Times are in milliseconds. */
export interface Status {
  dev: number;
  ino: number;
  mode: number;
  nlink: number;
  uid: number;
  gid: number;
  rdev: number;
  size: number;
  atimeMs: number;
  mtimeMs: number;
  ctimeMs: number;
  blksize: number;
  blocks: number;
}

/** A file, named or open. */
export type Target = string | Channel;

export interface FileSystem {
  open(path: string, flags: number, mode: number): Channel | undefined;
  /** A file without a name, in this directory if that can be. */
  openAnonymous(flags: number, directory?: string): Channel | undefined;
  /** A descriptor that the parent process left open. */
  inherited(number: number): Channel | undefined;
  status(path: string, followLink: boolean): Status | undefined;
  /** Without `.` and `..`. */
  list(path: string): string[] | undefined;
  makeDirectory(path: string, mode: number): boolean;
  removeDirectory(path: string): boolean;
  unlink(path: string): boolean;
  rename(from: string, to: string): boolean;
  link(from: string, to: string): boolean;
  symlink(from: string, to: string): boolean;
  readLink(path: string): string | undefined;
  realPath(path: string): string | undefined;
  setMode(target: Target, mode: number): boolean;
  setOwner(target: Target, user: number, group: number): boolean;
  /** In seconds. */
  setTimes(target: Target, accessed: number, modified: number): boolean;
  lock(channel: Channel, operation: number): boolean;
  currentDirectory(): string | undefined;
  changeDirectory(target: Target): boolean;
  /** Gives the old mask. */
  umask(mask?: number): number;
}

export interface Command {
  program: string;
  /** The first is the name that the program sees as its own. */
  arguments: string[];
  environment: Record<string, string>;
  /** What it inherits, by descriptor. */
  channels: (Channel | undefined)[];
}

/** An ended child. `status` is as in `$?`. */
export interface Ending {
  pid: number;
  status: number;
}

export interface Processes {
  /** The ends for reading and for writing. */
  pipe(): [Channel, Channel] | undefined;
  /** Runs a command to its end, deaf to signals. With `capture` its standard output is collected. */
  run(command: Command, capture: boolean): { status: number; output: string } | undefined;
  /** Gives the process id. */
  start(command: Command): number | undefined;
  /**
   * For any child if `pid` is not positive. Without `block`, gives a pid of 0 while it runs. May fail with EINTR. Only the
   * POSIX host heeds process groups, and the `options` of `waitpid`.
   */
  wait(pid: number, block: boolean, options?: number): Ending | undefined;
  kill(pid: number, signal: number): boolean;
  /** Ends this process at once. */
  exit(status: number): never;
  group(pid: number): number;
  priority(pid: number): number | undefined;
  setPriority(pid: number, priority: number): boolean;
}

export type Disposition = "default" | "ignore" | "catch";

export interface Signals {
  /** Element 0 is set when any signal waits to be handled, and element N when signal N does. */
  readonly pending: Int32Array;
  /** No system delivers signals: they arrive only as `pending` is read. */
  readonly isSimulated?: boolean;
  /** Is called for a simulated signal that ends the program. */
  onFatal?: (signal: number) => never;
  setDisposition(signal: number, disposition: Disposition): void;
  /** Whether the process was started with SIGHUP ignored, as by `nohup`. */
  inheritHangup?(): boolean;
  /** Whether some signal is caught, so that waits must be open to interruption. */
  catchesAny(): boolean;
  /** Runs `action` with SIGINT and SIGQUIT ignored, so that the keyboard reaches only a child. */
  ignoringKeyboard<T>(action: () => T): T;
  /** Sends a signal to this process. */
  raise(signal: number): void;
  /** Arranges for SIGALRM after `seconds` and then at each `interval`, or with 0 cancels it. */
  setAlarm(seconds: number, interval: number): void;
  /** Returns early when a signal is caught. */
  sleep(seconds: number): void;
}

export type Identity = "user" | "effectiveUser" | "group" | "effectiveGroup";

export interface Machine {
  /** `$^O` */
  name(): string;
  /** Whether there are processes to start and to signal. */
  readonly hasProcesses: boolean;
  environment(): [string, string][];
  pid(): number;
  parentPid(): number;
  identity(which: Identity): number;
  setIdentity(which: Identity, id: number): boolean;
  groups(): number[];
  /** Seconds since the epoch. */
  now(): number;
  /** Seconds of user and system time, for this process and then for its ended children. */
  times(): number[];
  /** The system's name, the machine's, the release, the version and the architecture. */
  uname(): string[];
  /** The compiled rules of a time zone, or of the machine's own. */
  zoneFile(name: string | undefined): string | undefined;
}

/** What Perl that works together with JavaScript needs. */
export interface EventLoop {
  /** Calls back once nothing is left to wait for. */
  whenIdle(action: () => void): void;
  atExit(action: () => void): void;
  /** An ES module that no build linked, as the Perl file at this path names it. */
  importNow(specifier: string, file: string): object;
  /** Makes the console write in step with standard output. */
  prepareConsole(): void;
}
