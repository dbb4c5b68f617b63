// The engine takes and gives strings of bytes, as perl does.

import { fromUnits, toByteArray } from "../../runtime/values/code-points.ts";

export function toBytes(text: string | Uint8Array): string {
  return fromUnits(typeof text === "string" ? new TextEncoder().encode(text) : text);
}

/** Bytes that are not UTF-8 are read as Latin-1. */
export function fromBytes(bytes: string): string {
  if (/[^\0-\xff]/.test(bytes)) return bytes;
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(toByteArray(bytes));
  } catch {
    return bytes;
  }
}
