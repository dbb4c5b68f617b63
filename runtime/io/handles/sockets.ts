import { EBADF, errno, failing } from "../../host/errno.ts";
import type { Sockets } from "../../host/posix/types.ts";
import type { Channel } from "../../host/types.ts";
import { globOf } from "../../symbols/dereference.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { hooks } from "../../values/hooks.ts";
import type { Scalar } from "../../values/scalar.ts";
import { isWide, Utf8String } from "../../values/text.ts";
import type { Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import type { Stream } from "../streams/stream.ts";
import { requirePosix } from "../system/posix.ts";
import { shownName } from "./complaints.ts";
import { ensureHandle, handleIn } from "./handle.ts";
import { streamFor } from "./open.ts";
import { handleSymbol } from "./operands.ts";

const LARGEST_RECEIPT = 1 << 28;

/** Runs `action` on an open handle, and then the handlers of the signals that may have interrupted it. */
function onSocket(target: Value, name: string, action: (sockets: Sockets, stream: Stream) => Value): Value {
  const symbol = handleSymbol(target);
  const handle = handleIn(symbol);
  if (!handle?.stream) {
    const state = handle?.wasOpened ? "closed" : "unopened";
    warnIf(state, `${name}() on ${state} socket${shownName(symbol)}`);
    return failing(EBADF, undefined);
  }
  const result = action(requirePosix(name).sockets, handle.stream);
  hooks.dispatchSignals?.();
  return result;
}

function bytesFor(value: Value, name: string): string {
  const bytes = toCharacters(value, name);
  return isWide(bytes) ? fail(`Wide character in ${name}`) : bytes;
}

/** A socket gets no layers from `use open`. */
function attach(target: Value, channel: Channel): true {
  const handle = ensureHandle(globOf(target));
  if (handle.stream) handle.close(false);
  handle.attach(streamFor(channel), true, true);
  return true;
}

function kindOf(operands: Value[], name: string): [domain: number, type: number, protocol: number] {
  return operands.map((operand) => toInteger(operand, name)) as [number, number, number];
}

function closeFirst(target: Value): void {
  const handle = handleIn(globOf(target));
  if (handle?.stream) handle.close(false);
}

export function socket(target: Value, ...kind: [domain: Value, type: Value, protocol: Value]): Value {
  const { sockets } = requirePosix("socket");
  closeFirst(target);
  const channel = sockets.open(...kindOf(kind, "socket"));
  return channel && attach(target, channel);
}

export function socketpair(first: Value, second: Value, ...kind: [domain: Value, type: Value, protocol: Value]): Value {
  const { sockets } = requirePosix("socketpair");
  for (const target of [first, second]) closeFirst(target);
  const ends = sockets.openPair(...kindOf(kind, "socketpair"));
  return ends && attach(first, ends[0]) && attach(second, ends[1]);
}

function toAddress(name: "bind" | "connect", target: Value, address: Value): Value {
  return onSocket(
    target,
    name,
    (sockets, { channel }) => sockets[name](channel, toCharacters(address, name)) || undefined,
  );
}

export function bind(target: Value, address: Value): Value {
  return toAddress("bind", target, address);
}

export function connect(target: Value, address: Value): Value {
  return toAddress("connect", target, address);
}

export function listen(target: Value, queueSize: Value): Value {
  return onSocket(
    target,
    "listen",
    (sockets, { channel }) => sockets.listen(channel, toInteger(queueSize, "listen")) || undefined,
  );
}

export function accept(fresh: Value, target: Value): Value {
  return onSocket(target, "accept", (sockets, { channel }) => {
    const accepted = sockets.accept(channel);
    return accepted && attach(fresh, accepted.channel) && accepted.address;
  });
}

export function shutdown(target: Value, how: Value): Value {
  return onSocket(target, "shutdown", (sockets, { channel }) => +sockets.shutdown(channel, toInteger(how, "shutdown")));
}

export function sendMessage(target: Value, data: Value, flags: Value, ...address: [to?: Value]): Value {
  return onSocket(target, "send", (sockets, { channel, utf8 }) => {
    if (utf8) fail("send() isn't allowed on :utf8 handles");
    const bytes = bytesFor(data, "send");
    const to = address.length > 0 ? toCharacters(address[0], "send") : undefined;
    errno.number = 0;
    const count = sockets.send(channel, bytes, toInteger(flags, "send"), to);
    return count < 0 ? undefined : count;
  });
}

export function recv(target: Value, buffer: Scalar, length: Value, flags: Value): Value {
  if (buffer.get() === undefined) buffer.set("");
  const size = toInteger(length, "recv");
  if (size < 0) fail("Negative length");
  return onSocket(target, "recv", (sockets, { channel, utf8 }) => {
    if (utf8) fail("recv() isn't allowed on :utf8 handles");
    errno.number = 0;
    const received = sockets.receive(channel, Math.min(size, LARGEST_RECEIPT), toInteger(flags, "recv"));
    if (received) buffer.set(received.bytes);
    return received?.address;
  });
}

export function getsockname(target: Value): Value {
  return onSocket(target, "getsockname", (sockets, { channel }) => sockets.ownAddress(channel));
}

export function getpeername(target: Value): Value {
  return onSocket(target, "getpeername", (sockets, { channel }) => sockets.peerAddress(channel));
}

export function getsockopt(target: Value, level: Value, name: Value): Value {
  return onSocket(target, "getsockopt", (sockets, { channel }) =>
    sockets.option(channel, toInteger(level, "getsockopt"), toInteger(name, "getsockopt")),
  );
}

/** A string is the option's bytes, and anything else an integer. */
export function setsockopt(target: Value, level: Value, name: Value, value: Value): Value {
  const isString = typeof value === "string" || value instanceof Utf8String;
  const given = isString ? bytesFor(value, "setsockopt") : toInteger(value, "setsockopt");
  return onSocket(
    target,
    "setsockopt",
    (sockets, { channel }) =>
      sockets.setOption(channel, toInteger(level, "setsockopt"), toInteger(name, "setsockopt"), given) || undefined,
  );
}
