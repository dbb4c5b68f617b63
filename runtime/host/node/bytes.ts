/** Room for bytes that `textOfBytes` can read. */
export function newBytes(size: number): Uint8Array {
  return Buffer.allocUnsafeSlow(size);
}

/** The bytes of a string that has no wide character. */
export function bytesOfText(text: string): Uint8Array {
  return Buffer.from(text, "latin1");
}

/** A string of bytes that one of the other two gave. */
export function textOfBytes(bytes: Uint8Array, start: number, end: number): string {
  return (bytes as Buffer).toString("latin1", start, end);
}
