import { bytesOfText, textOfBytes } from "../../host/index.ts";
import { glob } from "../../symbols/stash.ts";
import { flattened } from "../../values/code-points.ts";
import { toText } from "../../values/convert.ts";
import { formatNumber } from "../../values/numerals.ts";
import { charactersOf, Utf8String } from "../../values/text.ts";
import { type Context, LIST, type Result, type Text, type Value } from "../../values/value.ts";
import { operandText } from "./operands.ts";

/** Up to this many values are quicker to add one by one. */
const FEW = 5;

/** The host's own `join` makes no tree of pieces. Undefined unless all are bytes or numbers. */
function joinPlain(separator: string, values: readonly Value[]): string | undefined {
  const texts = new Array<string>(values.length);
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (typeof value === "string") texts[index] = value;
    else if (typeof value === "number") texts[index] = formatNumber(value);
    else return undefined;
  }
  return texts.join(separator);
}

function joinAs(operation: string, separator: Text, values: readonly Value[]): Text {
  const plain = values.length > FEW && typeof separator === "string" ? joinPlain(separator, values) : undefined;
  if (plain !== undefined) return plain;
  const between = charactersOf(separator);
  let flagged = typeof separator !== "string";
  let joined = "";
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    let text = typeof value === "string" ? value : operandText(value, operation);
    if (typeof text !== "string") {
      flagged = true;
      text = text.characters;
    }
    joined = index === 0 ? text : joined + (between + text);
  }
  if (values.length > FEW) flattened(joined);
  return flagged ? new Utf8String(joined) : joined;
}

export function join(separator: Value, values: readonly Value[]): Text {
  return joinAs(
    "join or string",
    values.length > 1 || separator === undefined ? operandText(separator, "join or string") : "",
    values,
  );
}

/** A longer string is worth having the host turn into bytes. */
const SHORT = 64;

function backwards(text: Text): Text {
  if (typeof text !== "string") return new Utf8String(Array.from(text.characters).reverse().join(""));
  if (text.length > SHORT) return textOfBytes(bytesOfText(text).reverse(), 0, text.length);
  const codes = new Array<number>(text.length);
  for (let index = 0; index < codes.length; index++) codes[index] = text.charCodeAt(codes.length - 1 - index);
  return String.fromCharCode.apply(undefined, codes);
}

export function reverse(context: Context, values: Value[] = []): Result {
  if (context === LIST) return values.reverse();
  if (values.length === 1 && typeof values[0] === "string") return backwards(values[0]);
  return backwards(values.length > 0 ? joinAs("reverse", "", values) : toText(glob("main::_").scalar.get(), "reverse"));
}
