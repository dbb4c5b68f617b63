import { O_NONBLOCK, O_RDWR } from "../constants.ts";
import { bufferFor } from "../node/channel.ts";
import type { Channel } from "../types.ts";
import { PosixChannel } from "./channel.ts";
import { type CFunction, checked, fdOf, libc, O_CLOEXEC } from "./libc.ts";
import type { Sockets } from "./types.ts";
import { prepareToWait, runtime } from "./waiting.ts";

/** Room for any address, and for as much of an option as perl takes. */
const ANSWER_SIZE = 256;
const MSG_DONTWAIT = 64;

/** Makes a call that fills a buffer and tells how much of it. */
function withAnswer(call: (answer: Buffer, size: Uint32Array) => number): [result: number, answer: string] | undefined {
  const [answer, size] = [Buffer.alloc(ANSWER_SIZE), Uint32Array.of(ANSWER_SIZE)];
  const result = checked(call(answer, size));
  return result < 0 ? undefined : [result, answer.toString("latin1", 0, size[0])];
}

function toAddress(call: CFunction, socket: Channel, address: string): boolean {
  return checked(call(fdOf(socket), Buffer.from(address, "latin1"), address.length)) === 0;
}

/** `SOCK_NONBLOCK`, which `type` may have, is `O_NONBLOCK`. */
function socketOn(fd: number, type: number): Channel {
  return new PosixChannel(fd, O_RDWR | (type & O_NONBLOCK));
}

export const sockets: Sockets = {
  open(domain, type, protocol) {
    const fd = checked(libc.socket(domain, type | O_CLOEXEC, protocol));
    return fd < 0 ? undefined : socketOn(fd, type);
  },
  openPair(domain, type, protocol) {
    const ends = new Int32Array(2);
    if (checked(libc.socketpair(domain, type | O_CLOEXEC, protocol, ends)) < 0) return undefined;
    return [socketOn(ends[0], type), socketOn(ends[1], type)];
  },
  bind: (socket, address) => toAddress(libc.bind, socket, address),
  connect(socket, address) {
    runtime.runHandlers();
    return toAddress(libc.connect, socket, address);
  },
  listen: (socket, queueSize) => checked(libc.listen(fdOf(socket), queueSize)) === 0,
  accept(socket) {
    if (!prepareToWait(fdOf(socket), !(socket.flags & O_NONBLOCK))) return undefined;
    const accepted = withAnswer((address, size) => libc.accept4(fdOf(socket), address, size, O_CLOEXEC));
    return accepted && { channel: socketOn(accepted[0], 0), address: accepted[1] };
  },
  shutdown: (socket, how) => checked(libc.shutdown(fdOf(socket), how)) === 0,
  send(socket, bytes, flags, address) {
    runtime.runHandlers();
    const buffer = bufferFor(bytes.length);
    const target = address === undefined ? null : Buffer.from(address, "latin1");
    const size = buffer.write(bytes, "latin1");
    return checked(libc.sendto(fdOf(socket), buffer, size, flags, target, target?.length ?? 0));
  },
  receive(socket, wanted, flags) {
    if (!prepareToWait(fdOf(socket), !(socket.flags & O_NONBLOCK || flags & MSG_DONTWAIT))) return undefined;
    const buffer = bufferFor(wanted);
    const got = withAnswer((address, size) => libc.recvfrom(fdOf(socket), buffer, wanted, flags, address, size));
    return got && { bytes: buffer.toString("latin1", 0, Math.min(got[0], wanted)), address: got[1] };
  },
  ownAddress: (socket) => withAnswer((address, size) => libc.getsockname(fdOf(socket), address, size))?.[1],
  peerAddress: (socket) => withAnswer((address, size) => libc.getpeername(fdOf(socket), address, size))?.[1],
  option: (socket, level, name) =>
    withAnswer((value, size) => libc.getsockopt(fdOf(socket), level, name, value, size))?.[1],
  setOption(socket, level, name, value) {
    const bytes = typeof value === "number" ? Int32Array.of(value) : Buffer.from(value, "latin1");
    return checked(libc.setsockopt(fdOf(socket), level, name, bytes, bytes.byteLength)) === 0;
  },
};
