import type { Channel } from "../../host/types.ts";

/**
 * What `fileno` numbers. The table is ours, not the system's, since no JavaScript host can duplicate a descriptor or
 * choose its number. Children are handed what it holds.
 */
export interface Descriptor {
  /** -1 for a file in a scalar. */
  readonly number: number;
  channel: Channel;
  /** How many streams use it. */
  users: number;
  /** Whether children inherit it. */
  keptOnExec: boolean;
}

export const descriptors: (Descriptor | undefined)[] = [];

/** `$^F` */
export const systemDescriptors = { highest: 2 };

export function lowestFree(from = 0): number {
  while (descriptors[from]) from++;
  return from;
}

export function newDescriptor(channel: Channel, number: number = lowestFree()): Descriptor {
  const descriptor = { number, channel, users: 0, keptOnExec: number <= systemDescriptors.highest };
  channel.holders++;
  if (number >= 0) descriptors[number] = descriptor;
  return descriptor;
}

export function releaseChannel(channel: Channel): boolean {
  return --channel.holders > 0 || (channel.close?.() ?? true);
}

export function closeDescriptor(descriptor: Descriptor): boolean {
  if (descriptors[descriptor.number] === descriptor) descriptors[descriptor.number] = undefined;
  return releaseChannel(descriptor.channel);
}

/** `dup2` */
export function redirect(descriptor: Descriptor, channel: Channel): void {
  const old = descriptor.channel;
  channel.holders++;
  descriptor.channel = channel;
  releaseChannel(old);
}
