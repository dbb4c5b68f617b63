// What only the C library can do. The conventions are those of `../types.ts`.

import type { Connector } from "../connections.ts";
import type { Channel, Command } from "../types.ts";

/** A channel to wait for, with the `POLL` bits that are asked about and those that come back. */
export interface Watch {
  channel: Channel;
  wanted: number;
  found: number;
}

/** Addresses are C's structures, as strings. */
export interface Sockets {
  open(domain: number, type: number, protocol: number): Channel | undefined;
  openPair(domain: number, type: number, protocol: number): [Channel, Channel] | undefined;
  bind(socket: Channel, address: string): boolean;
  connect(socket: Channel, address: string): boolean;
  listen(socket: Channel, queueSize: number): boolean;
  accept(socket: Channel): { channel: Channel; address: string } | undefined;
  shutdown(socket: Channel, how: number): boolean;
  send(socket: Channel, bytes: string, flags: number, address?: string): number;
  receive(socket: Channel, size: number, flags: number): { bytes: string; address: string } | undefined;
  ownAddress(socket: Channel): string | undefined;
  peerAddress(socket: Channel): string | undefined;
  option(socket: Channel, level: number, name: number): string | undefined;
  /** A number is passed as a C `int`. */
  setOption(socket: Channel, level: number, name: number, value: string | number): boolean;
}

export interface AddressInfo {
  family: number;
  type: number;
  protocol: number;
  address: string;
  /** The host's official name, if it was asked for. */
  name?: string;
}

/** `getaddrinfo` and `getnameinfo`. A failure gives its `EAI_` code, and an empty operand is none. */
export interface Resolver {
  addressesOf(host: string, service: string, hints: Partial<AddressInfo> & { flags?: number }): AddressInfo[] | number;
  namesOf(address: string, flags: number, wantsHost: boolean, wantsService: boolean): (string | undefined)[] | number;
  complaint(code: number): string;
}

export interface Posix {
  readonly resolver: Resolver;
  readonly openConnection: Connector;
  readonly sockets: Sockets;
  /** Gives how many have something in `found`. A caught signal makes it fail with EINTR. */
  poll(watches: Watch[], seconds: number): number;
  /** The system may change the bytes of `argument`. */
  control(call: "fcntl" | "ioctl", channel: Channel, request: number, argument: number | Uint8Array): number;
  /** Missing where the process is a JavaScript program's. */
  readonly fork?: () => number;
  /** Likewise. Returns only if it fails. */
  readonly exec?: (command: Command) => void;
  newSession(): number;
  setGroup(pid: number, group: number): boolean;
  changeRoot(path: string): boolean;
  makeFifo(path: string, mode: number): boolean;
  setLinkOwner(path: string, user: number, group: number): boolean;
  terminalName(channel: Channel): string | undefined;
}

/** What the runtime has set up before the POSIX host takes over, and how that reaches the runtime afterwards. */
export interface Handover {
  channels: Channel[];
  /** The seconds until the alarm, and between those that follow it. */
  alarm: [remaining: number, interval: number];
  /** False for Perl inside a JavaScript program, whose signals and children are that program's. */
  ownsProcess: boolean;
  /** Runs the handlers of signals that have arrived. It may throw. */
  runHandlers(): void;
}
