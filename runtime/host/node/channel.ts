import type { Socket } from "node:net";
import {
  O_ACCMODE,
  O_APPEND,
  O_NONBLOCK,
  O_RDONLY,
  O_WRONLY,
  S_IFBLK,
  S_IFCHR,
  S_IFDIR,
  S_IFMT,
  S_IFREG,
  S_IFSOCK,
  SEEK_CUR,
  SEEK_END,
} from "../constants.ts";
import { EAGAIN, EINTR, EINVAL, EPIPE, ESPIPE, errno, failing } from "../errno.ts";
import { errorText } from "../error-table.ts";
import { SIGPIPE } from "../signal-names.ts";
import type { Channel, Status } from "../types.ts";
import { attempt, codeOf, fs, noteError, peek, succeeds } from "./bridge.ts";
import { catchesAny, isInterrupted, raise, sleep } from "./signals.ts";

/** Major numbers on Linux. `/dev/null` is a memory device. */
const MEMORY_DEVICES = 1;
const PSEUDO_TERMINALS = 136;

const SCRATCH_SIZE = 1 << 16;
let scratch: Buffer | undefined;

export function bufferFor(size: number): Buffer {
  return size > SCRATCH_SIZE ? Buffer.allocUnsafeSlow(size) : (scratch ??= Buffer.allocUnsafeSlow(SCRATCH_SIZE));
}

/** How long to wait, in seconds, before asking a descriptor again. Node has no synchronous `poll`. */
function backOff(attempts: number): number {
  return Math.min(0.00005 * 1.5 ** attempts, 0.01);
}

/**
 * A descriptor of this process. Node has no `lseek`, so after the first seek the position is kept here and passed with
 * each transfer. Until then the system's own is used, which children share.
 */
export class NodeChannel implements Channel {
  holders = 0;
  /** Undefined when others may have moved it. */
  protected position: number | undefined;
  protected hasSought = false;
  private kind: number | undefined = undefined;
  /** What was read to find out whether anything could be. */
  protected early: string | undefined = undefined;
  /** A second descriptor: for a pipe or terminal one that does not block, for a file the one that `share` replaced. */
  protected twin: number | undefined = undefined;
  private socket: Socket | undefined = undefined;

  constructor(
    public fd: number,
    public flags: number,
    readonly path?: string | Buffer,
  ) {
    this.position = path === undefined ? undefined : 0;
  }

  private type(): number {
    return (this.kind ??= (this.status()?.mode ?? 0) & S_IFMT);
  }

  private canWait(): boolean {
    return ![S_IFREG, S_IFDIR, S_IFBLK].includes(this.type());
  }

  private readFrom(fd: number, size: number): string | undefined {
    const buffer = bufferFor(size);
    try {
      const count = fs().readSync(fd, buffer, 0, size, this.hasSought ? (this.position as number) : null);
      if (this.position !== undefined) this.position += count;
      return buffer.toString("latin1", 0, count);
    } catch (error) {
      if (codeOf(error) === "EOF") return "";
      noteError(error);
      return undefined;
    }
  }

  /** Fails with EAGAIN rather than wait. */
  private readNow(size: number): string | undefined {
    if (this.type() !== S_IFSOCK) {
      const { O_NOCTTY, O_NONBLOCK } = fs().constants;
      this.twin ??= attempt(() => fs().openSync(`/proc/self/fd/${this.fd}`, O_NONBLOCK | O_NOCTTY)) ?? this.fd;
      return this.readFrom(this.twin, size);
    }
    this.socket ??= new (process.getBuiltinModule("node:net").Socket)({ fd: this.fd, readable: false }).unref();
    const stream: { setBlocking(blocking: boolean): void } = Reflect.get(this.socket, "_handle");
    stream.setBlocking(false);
    const bytes = this.readFrom(this.fd, size);
    stream.setBlocking(true);
    return bytes;
  }

  read(size: number): string | undefined {
    const { early } = this;
    if (early !== undefined) {
      this.early = early.slice(size) || undefined;
      return early.slice(0, size);
    }
    const impatient = (this.flags & O_NONBLOCK) !== 0;
    const polls = (impatient || catchesAny()) && this.canWait();
    const before = errno.number;
    for (let attempts = 0; ; attempts++) {
      const bytes = polls ? this.readNow(size) : this.readFrom(this.fd, size);
      if (bytes !== undefined) return failing(before, bytes);
      if (impatient || (errno.number !== EAGAIN && errno.number !== EINTR)) return undefined;
      sleep(backOff(attempts));
      if (isInterrupted()) return failing(EINTR, undefined);
    }
  }

  isReady(): boolean {
    if (this.early !== undefined || !this.canWait()) return true;
    const before = errno.number;
    this.early = this.readNow(SCRATCH_SIZE);
    return failing(before, this.early !== undefined || errno.number !== EAGAIN);
  }

  write(bytes: string): number {
    const buffer = bufferFor(bytes.length);
    const size = buffer.write(bytes, "latin1");
    const before = errno.number;
    const placed = this.hasSought && !(this.flags & O_APPEND);
    let done = 0;
    for (let attempts = 0; done < size; attempts++) {
      try {
        const count = fs().writeSync(this.fd, buffer, done, size - done, placed ? this.position : null);
        done += count;
        attempts = 0;
        if (this.position !== undefined) this.position += count;
      } catch (error) {
        noteError(error);
        if (errno.number === EPIPE) raise(SIGPIPE);
        if (errno.number !== EAGAIN && errno.number !== EINTR) return -1;
        if (this.flags & O_NONBLOCK) return done || -1;
        sleep(backOff(attempts));
      }
    }
    if (this.flags & O_APPEND) this.forgetPosition();
    errno.number = before;
    return size;
  }

  private forgetPosition(): void {
    this.position = undefined;
    this.hasSought = false;
  }

  /** Where /proc is missing, a file is taken to be read from its start and written at its end. */
  private systemPosition(): number {
    const reported = /^pos:\s*(\d+)/.exec(peek(`/proc/self/fdinfo/${this.fd}`) ?? "");
    if (reported) return Number(reported[1]);
    return (this.flags & O_ACCMODE) === O_RDONLY ? 0 : (this.status()?.size ?? 0);
  }

  seek(offset: number, whence: number): number {
    if (this.canWait()) return this.type() === S_IFCHR && !this.isTerminal() ? 0 : failing(ESPIPE, -1);
    this.position ??= this.systemPosition();
    const base = whence === SEEK_CUR ? this.position : whence === SEEK_END ? (this.status()?.size ?? 0) : 0;
    if (base + offset < 0 || whence < 0 || whence > SEEK_END) return failing(EINVAL, -1);
    this.hasSought ||= base + offset !== this.position;
    return (this.position = base + offset);
  }

  /** The descriptor for a child to inherit. After a seek it is opened anew and read up to the position. */
  share(): number {
    const wanted = this.position ?? 0;
    const access = this.flags & O_ACCMODE ? fs().constants.O_RDWR : fs().constants.O_RDONLY;
    const flags = access | (this.flags & O_APPEND ? fs().constants.O_APPEND : 0);
    const source = process.platform === "linux" ? `/proc/self/fd/${this.fd}` : (this.path ?? "");
    const fresh = this.hasSought ? attempt(() => fs().openSync(source, flags)) : undefined;
    if (this.hasSought && fresh === undefined) return this.fd;
    this.forgetPosition();
    if (fresh === undefined) return this.fd;
    for (let left = wanted; left > 0; ) left -= this.readFrom(fresh, Math.min(left, SCRATCH_SIZE))?.length || left;
    // The old descriptor may hold a lock, so it stays open as long as the new one.
    if (this.twin === undefined) this.twin = this.fd;
    else fs().closeSync(this.fd);
    return (this.fd = fresh);
  }

  /** The descriptor that was opened first, to which any lock belongs. */
  lockable(): number {
    return this.canWait() ? this.fd : (this.twin ?? this.fd);
  }

  close(): boolean {
    if (this.twin !== undefined && this.twin !== this.fd && this.twin > 2) fs().closeSync(this.twin);
    // Node writes its own last words to descriptor 2, and must never find a file of the program's there or at 0 or 1.
    if (this.fd === 2 || (this.fd < 2 && !this.canWait())) return true;
    const closed = succeeds(() => fs().closeSync(this.fd));
    if (this.fd < 2) fs().openSync(process.getBuiltinModule("node:os").devNull, "r+");
    return closed;
  }

  status(): Status | undefined {
    return attempt(() => fs().fstatSync(this.fd));
  }

  truncate(size: number): boolean {
    return succeeds(() => fs().ftruncateSync(this.fd, size));
  }

  synchronize(): boolean {
    return succeeds(() => fs().fsyncSync(this.fd));
  }

  isTerminal(): boolean {
    if (this.type() !== S_IFCHR) return false;
    // Loading node:tty takes a tenth of the start-up, and Linux's number for the device mostly tells.
    const major = process.platform === "linux" ? (fs().fstatSync(this.fd).rdev >> 8) & 0xfff : 0;
    if (major === MEMORY_DEVICES || major === PSEUDO_TERMINALS) return major === PSEUDO_TERMINALS;
    return process.getBuiltinModule("node:tty").isatty(this.fd);
  }

  isInteractive(): boolean {
    return this.isTerminal();
  }
}

export const standardChannels: readonly Channel[] = [
  /* @__PURE__ */ new NodeChannel(0, O_RDONLY),
  /* @__PURE__ */ new NodeChannel(1, O_WRONLY),
  /* @__PURE__ */ new NodeChannel(2, O_WRONLY),
];

export function reportLostOutput(): void {
  standardChannels[2].write(`Unable to flush stdout: ${errorText(errno.number)}\n`);
}
