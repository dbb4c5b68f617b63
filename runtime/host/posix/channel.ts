import { O_NONBLOCK, O_RDONLY, O_WRONLY, POLLIN, POLLOUT, SEEK_SET } from "../constants.ts";
import { EAGAIN, EINTR, EPIPE, errno, failing } from "../errno.ts";
import { fs } from "../node/bridge.ts";
import { bufferFor, NodeChannel } from "../node/channel.ts";
import { raise } from "../node/signals.ts";
import { SIGPIPE } from "../signal-names.ts";
import type { Channel } from "../types.ts";
import { addressOf, checked, F_GETFL, F_SETFL, fdOf, libc, O_CLOEXEC } from "./libc.ts";
import type { Posix, Watch } from "./types.ts";
import { pollEntries, prepareToWait, runtime } from "./waiting.ts";

/** A descriptor whose position and flags are the system's own, so that every process which shares it agrees on them. */
export class PosixChannel extends NodeChannel {
  /** Makes one of a channel that Node has opened. */
  static adopt<T extends Channel | undefined>(channel: T): T {
    if (!(channel instanceof NodeChannel) || channel instanceof PosixChannel) return channel;
    const adopted: PosixChannel = Object.setPrototypeOf(channel, PosixChannel.prototype);
    if (adopted.hasSought) libc.lseek(adopted.fd, adopted.position as number, SEEK_SET);
    adopted.hasSought = false;
    if (adopted.flags & O_NONBLOCK) adopted.applyFlags();
    return channel;
  }

  applyFlags(): void {
    libc.fcntl(this.fd, F_SETFL, (libc.fcntl(this.fd, F_GETFL, 0) & ~O_NONBLOCK) | (this.flags & O_NONBLOCK));
  }

  /** Whether input that Node read ahead is still here. */
  get hasEarlyInput(): boolean {
    return this.early !== undefined;
  }

  /** A parent that is Node leaves its children standard channels that do not block, which no Perl program expects. */
  private waitsFor(event: number): boolean {
    const isUnasked = this.fd <= 2 && !(this.flags & O_NONBLOCK) && libc.fcntl(this.fd, F_GETFL, 0) & O_NONBLOCK;
    return errno.number === EAGAIN && !!isUnasked && pollEntries(Int32Array.of(this.fd, event), Infinity) > 0;
  }

  override read(size: number): string | undefined {
    if (this.hasEarlyInput) return super.read(size);
    if (!prepareToWait(this.fd, !(this.flags & O_NONBLOCK))) return undefined;
    const buffer = bufferFor(size);
    const before = errno.number;
    do {
      const count = checked(libc.read(this.fd, buffer, size));
      if (count >= 0) return failing(before, buffer.toString("latin1", 0, count));
    } while (this.waitsFor(POLLIN));
    return undefined;
  }

  writeOnce(bytes: string): number {
    const buffer = bufferFor(bytes.length);
    const size = buffer.write(bytes, "latin1");
    const before = errno.number;
    do {
      const count = checked(libc.write(this.fd, buffer, size));
      if (count >= 0) return failing(before, count);
    } while (this.waitsFor(POLLOUT));
    if (errno.number === EPIPE && !runtime.ownsProcess) raise(SIGPIPE);
    return -1;
  }

  override write(bytes: string): number {
    const before = errno.number;
    for (let done = 0; ; runtime.runHandlers()) {
      const count = this.writeOnce(bytes.slice(done));
      if (count < 0 && errno.number !== EINTR) return done || -1;
      done += Math.max(count, 0);
      if (done === bytes.length) return failing(before, done);
    }
  }

  override seek(offset: number, whence: number): number {
    return Number(checked(libc.lseek(this.fd, offset, whence)));
  }

  override share(): number {
    return this.fd;
  }

  /** Whoever reads the other end of a standard channel must see it close, as when a daemon detaches. */
  override close(): boolean {
    if (this.fd > 2 || !runtime.ownsProcess) return super.close();
    const nothing = fs().openSync("/dev/null", "r+");
    libc.dup3(nothing, this.fd, O_CLOEXEC);
    libc.close(nothing);
    if (this.twin !== undefined && this.twin > 2) libc.close(this.twin);
    return true;
  }
}

export function pipe(): [Channel, Channel] | undefined {
  const ends = new Int32Array(2);
  if (checked(libc.pipe2(ends, O_CLOEXEC)) < 0) return undefined;
  return [new PosixChannel(ends[0], O_RDONLY), new PosixChannel(ends[1], O_WRONLY)];
}

export function lock(channel: NodeChannel, operation: number): boolean {
  runtime.runHandlers();
  return checked(libc.flock(channel.lockable(), operation)) === 0;
}

function earlyEvents({ channel, wanted }: Watch): number {
  return channel instanceof PosixChannel && channel.hasEarlyInput ? wanted & POLLIN : 0;
}

export function poll(watches: Watch[], seconds: number): number {
  runtime.runHandlers();
  const entries = new Int32Array(2 * watches.length);
  for (const [index, { channel, wanted }] of watches.entries()) entries.set([fdOf(channel), wanted], 2 * index);
  if (pollEntries(entries, watches.some(earlyEvents) ? 0 : seconds) < 0) return -1;
  return watches.filter((watch, index) => (watch.found = (entries[2 * index + 1] >>> 16) | earlyEvents(watch))).length;
}

export const control: Posix["control"] = (call, channel, request, argument) => {
  runtime.runHandlers();
  const fd = fdOf(channel);
  const result = checked(libc[call](fd, request, typeof argument === "number" ? argument : addressOf(argument)));
  // `FIONBIO` changes a flag too.
  if (result >= 0 && (call === "ioctl" || request === F_SETFL)) channel.flags = libc.fcntl(fd, F_GETFL, 0);
  return result;
};
