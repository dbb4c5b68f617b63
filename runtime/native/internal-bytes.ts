import { encodeUtf8 } from "../encodings/utf8.ts";
import { toText } from "../values/convert.ts";
import type { Value } from "../values/value.ts";

/** The bytes that perl keeps a string in, which are what a module in C sees. */
export function internalBytes(value: Value): string {
  const text = toText(value);
  return typeof text === "string" ? text : encodeUtf8(text.characters);
}
