// `fcntl` and `ioctl`.

import { O_ACCMODE, O_APPEND, O_NONBLOCK } from "../../host/constants.ts";
import { EBADF, EINVAL, ENOTTY, failing } from "../../host/errno.ts";
import { bytesOfText, textOfBytes } from "../../host/platform.ts";
import type { Posix } from "../../host/posix/types.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { hooks } from "../../values/hooks.ts";
import { READ_ONLY, Scalar, valueIn } from "../../values/scalar.ts";
import { Utf8String } from "../../values/text.ts";
import type { Item, Value } from "../../values/value.ts";
import type { Stream } from "../streams/stream.ts";
import { optionalPosix, requirePosix } from "../system/posix.ts";
import { openStream } from "./control.ts";
import { lowestFree, newDescriptor } from "./descriptors.ts";

const [F_DUPFD, F_GETFD, F_SETFD, F_GETFL, F_SETFL, F_DUPFD_CLOEXEC] = [0, 1, 2, 3, 4, 1030];
const O_LARGEFILE = 0o100000;
/** The least room that the system gets for its answer. An `ioctl` may say in its number that it wants more. */
const ROOM = 256;

/** A number is passed as it is. Anything else is a buffer, which the system may fill. */
function askSystem(posix: Posix, call: "fcntl" | "ioctl", { channel }: Stream, request: number, item: Item): number {
  const value = valueIn(item);
  if (value !== undefined && typeof value !== "string" && !(value instanceof Utf8String))
    return posix.control(call, channel, request, toInteger(value, call));
  const room = Math.max(ROOM, call === "ioctl" ? (request >>> 16) & 0x3fff : 0);
  const buffer = bytesOfText(toCharacters(value ?? "").padEnd(room, "\0"));
  const result = posix.control(call, channel, request, buffer);
  if (item instanceof Scalar && item.magic !== READ_ONLY) item.set(textOfBytes(buffer, 0, buffer.length));
  return result;
}

/** The table of descriptors is ours, and so are the flags of a channel until the POSIX host takes it over. */
function controlDescriptor(stream: Stream, command: number, item: Item): number {
  const { descriptor, channel } = stream;
  const argument = (): number => toInteger(valueIn(item) ?? 0);
  if (command === F_GETFD) return descriptor.keptOnExec ? 0 : 1;
  if (command === F_SETFD) {
    descriptor.keptOnExec = (argument() & 1) === 0;
    return 0;
  }
  if (command === F_DUPFD || command === F_DUPFD_CLOEXEC) {
    if (argument() < 0) return failing(EINVAL, -1);
    const copy = newDescriptor(channel, lowestFree(argument()));
    copy.keptOnExec = command === F_DUPFD;
    return copy.number;
  }
  if (channel.applyFlags || command > F_SETFL) return askSystem(requirePosix("fcntl"), "fcntl", stream, command, item);
  if (command === F_GETFL) return (channel.flags & (O_ACCMODE | O_APPEND | O_NONBLOCK)) | O_LARGEFILE;
  channel.flags = (channel.flags & ~O_NONBLOCK) | (argument() & O_NONBLOCK);
  return 0;
}

function outcome(result: number): Value {
  hooks.dispatchSignals?.();
  return result < 0 ? undefined : result || "0 but true";
}

export function fcntl(target: Value, command: Value, argument: Item): Value {
  const stream = openStream(target, "fcntl");
  if (!stream || stream.descriptor.number < 0) return failing(EBADF, undefined);
  return outcome(controlDescriptor(stream, toInteger(command, "fcntl"), argument));
}

/** Scripts ask for the window size and fall back. So without the POSIX host, what is no terminal refuses as it would in perl. */
export function ioctl(target: Value, request: Value, argument: Item): Value {
  const stream = openStream(target, "ioctl");
  if (!stream) return undefined;
  const posix = stream.channel.isTerminal?.() ? requirePosix("ioctl") : optionalPosix();
  if (!posix) return failing(ENOTTY, undefined);
  return outcome(askSystem(posix, "ioctl", stream, toInteger(request, "ioctl") >>> 0, argument));
}
