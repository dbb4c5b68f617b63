import { O_CREAT, O_TRUNC, O_WRONLY } from "../../host/constants.ts";
import { EBADF, ENOTTY, ESPIPE, failing } from "../../host/errno.ts";
import { files, processes } from "../../host/platform.ts";
import type { Channel } from "../../host/types.ts";
import { statFields } from "../../io/files/stat.ts";
import {
  closeDescriptor,
  type Descriptor,
  descriptors,
  newDescriptor,
  redirect,
} from "../../io/handles/descriptors.ts";
import { handleIn } from "../../io/handles/handle.ts";
import { handleSymbol, pathOf, systemBytes } from "../../io/handles/operands.ts";
import { defineNatives, type Native } from "../../symbols/subs.ts";
import type { ArrayValue } from "../../values/array.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import type { Result, Value } from "../../values/value.ts";
import { SUCCESS } from "../c-library.ts";

function outcome(number: number): Value {
  return number < 0 ? undefined : number || SUCCESS;
}

function onDescriptor(action: (descriptor: Descriptor, rest: Value[], args: ArrayValue) => Result): Native {
  return ([number, ...rest], _context, args) => {
    const descriptor = descriptors[toInteger(number)];
    return descriptor ? action(descriptor, rest, args) : failing(EBADF, undefined);
  };
}

/** The program holds it, so that it outlives any handle made from it. */
function held(channel: Channel, number?: number): number {
  const descriptor = newDescriptor(channel, number);
  descriptor.keptOnExec = true;
  return descriptor.number;
}

function open(name: Value, flags: number, mode: Value): Value {
  const path = pathOf(name, "open");
  const channel = path === undefined ? undefined : files.open(path, flags, toInteger(mode ?? 0o666));
  return channel && outcome(held(channel));
}

function duplicateTo({ channel }: Descriptor, [number]: Value[]): Value {
  const target = toInteger(number);
  if (target < 0) return failing(EBADF, undefined);
  const existing = descriptors[target];
  if (existing) redirect(existing, channel);
  return outcome(existing ? target : held(channel, target));
}

function isatty([operand]: Value[]): Value {
  const isNumbered = /^\d+$/.test(toCharacters(operand));
  const descriptor = isNumbered ? descriptors[toInteger(operand)] : handleIn(handleSymbol(operand))?.stream?.descriptor;
  return descriptor?.channel.isTerminal?.() || failing(ENOTTY, false);
}

export function defineDescriptors(): void {
  defineNatives("POSIX", {
    open: ([name, flags, mode]) => open(name, toInteger(flags ?? 0), mode),
    creat: ([name, mode]) => open(name, O_WRONLY | O_CREAT | O_TRUNC, mode),
    close: onDescriptor((descriptor) => (closeDescriptor(descriptor) ? SUCCESS : undefined)),
    dup: onDescriptor(({ channel }) => outcome(held(channel))),
    dup2: onDescriptor(duplicateTo),
    pipe: () => processes.pipe()?.map((channel) => held(channel)) ?? [],
    read: onDescriptor(({ channel }, [, size], args) => {
      const bytes = channel.read(toInteger(size));
      if (bytes !== undefined) args.cell(1).set(bytes);
      return outcome(bytes?.length ?? -1);
    }),
    write: onDescriptor(({ channel }, [data, size]) =>
      outcome(channel.write(systemBytes(data).slice(0, size === undefined ? undefined : toInteger(size)))),
    ),
    lseek: onDescriptor(
      ({ channel }, [offset, whence]) => channel.seek?.(toInteger(offset), toInteger(whence)) ?? failing(ESPIPE, -1),
    ),
    fstat: onDescriptor(({ channel }) => {
      const status = channel.status?.();
      return status ? statFields(status, (milliseconds) => Math.floor(milliseconds / 1000)) : [];
    }),
    isatty,
  });
}
