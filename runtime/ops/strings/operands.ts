import { encodeUtf8 } from "../../encodings/utf8.ts";
import { toText } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { HINT_BYTES, hasHint } from "../../values/site.ts";
import { isWide } from "../../values/text.ts";
import type { Text, Value } from "../../values/value.ts";

/** An operand as an operator sees it: under `use bytes`, a flagged string is its UTF-8. */
export function operandText(value: Value, operation?: string): Text {
  const text = toText(value, operation);
  return typeof text === "string" || !hasHint(HINT_BYTES) ? text : encodeUtf8(text.characters);
}

/** An operand that must fit in bytes. */
export function operandBytes(value: Value, operation = "subroutine entry"): string {
  const text = toText(value, operation);
  if (typeof text === "string") return text;
  return isWide(text.characters) ? fail(`Wide character in ${operation}`) : text.characters;
}
