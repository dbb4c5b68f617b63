import { numberIn } from "../values/numerals.ts";
import { Boxed, type Numeric, type Text } from "../values/value.ts";

/** Few enough to pass as arguments. */
const CHUNK = 8192;

export function stringOfBytes(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += CHUNK)
    text += String.fromCharCode(...bytes.subarray(start, start + CHUNK));
  return text;
}

export function bytesOfString(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** A string of bytes that goes to JavaScript as a Uint8Array. Any operation on it gives an ordinary string. */
export class ByteString extends Boxed {
  count = 0;

  constructor(readonly bytes: string) {
    super();
  }

  asText(): Text {
    return this.bytes;
  }
  asNumber(operation?: string): Numeric {
    return numberIn(this.bytes, operation);
  }
  asBoolean(): boolean {
    return this.bytes !== "" && this.bytes !== "0";
  }
}
