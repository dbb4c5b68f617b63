// The engine takes and gives strings of bytes, as perl does.

import { bytesOfString, stringOfBytes } from "../../runtime/interop/bytes.ts";

export function toBytes(text: string | Uint8Array): string {
  return stringOfBytes(typeof text === "string" ? new TextEncoder().encode(text) : text);
}

/** Bytes that are not UTF-8 are read as Latin-1. */
export function fromBytes(bytes: string): string {
  if (/[^\0-\xff]/.test(bytes)) return bytes;
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytesOfString(bytes));
  return text.includes("\ufffd") ? bytes : text;
}
