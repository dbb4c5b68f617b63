import { numberIn } from "../values/numerals.ts";
import { Boxed, type Numeric, type Text } from "../values/value.ts";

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
