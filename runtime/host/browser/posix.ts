import { ConnectionFailure } from "../connections.ts";

const REASON = "a browser has no processes or sockets";

export function enterPosixHost(): string {
  return REASON;
}

export function hasLibc(): boolean {
  return false;
}

export function openConnection(): never {
  throw new ConnectionFailure(REASON);
}
