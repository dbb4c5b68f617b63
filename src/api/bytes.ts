// The engine takes and gives strings of bytes, as perl does.

export function toBytes(text: string | Uint8Array): string {
  return Buffer.from(text as string).toString("latin1");
}

/** Bytes that are not UTF-8 are read as Latin-1. */
export function fromBytes(bytes: string): string {
  if (/[^\0-\xff]/.test(bytes)) return bytes;
  const text = Buffer.from(bytes, "latin1").toString();
  return text.includes("\ufffd") ? bytes : text;
}
