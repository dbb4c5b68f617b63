import { encodeUtf8 } from "../encodings/utf8.ts";
import { globOf } from "../symbols/dereference.ts";
import { Glob } from "../symbols/glob.ts";
import { localScalar, restore, saveMark } from "../symbols/local.ts";
import { toText } from "../values/convert.ts";
import { formatNumber } from "../values/numerals.ts";
import { HINT_BYTES, hasHint } from "../values/site.ts";
import { isWide } from "../values/text.ts";
import { SCALAR, type Text, type Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import { misused } from "./complaints.ts";
import { type Handle, handleIn, type Tie, tieOf } from "./handle.ts";
import { outputFieldSeparator, outputRecordSeparator, selected, standardError } from "./standard.ts";
import type { Stream } from "./stream.ts";

/** The bytes that a stream takes for a value. */
export function bytesToWrite(stream: Stream, value: Value, operation: string): string {
  const text = toText(value, operation);
  if (typeof text === "string") return stream.utf8 && !hasHint(HINT_BYTES) ? encodeUtf8(text) : text;
  if (!stream.utf8 && !hasHint(HINT_BYTES)) {
    if (!isWide(text.characters)) return text.characters;
    warnIf("utf8", `Wide character in ${operation}`, true);
  }
  return encodeUtf8(text.characters);
}

/** Null stands for the selected handle. */
export function outputSymbol(target: Value | null): Glob {
  return target === null ? selected.symbol : target instanceof Glob ? target : globOf(target);
}

/** Writes the last bytes of an operation, and gives its result. */
export function finishWrite(handle: Handle, stream: Stream, bytes: string): Value {
  return (stream.write(bytes) && (!handle.autoflush || stream.flush())) || undefined;
}

function printTied(tie: Tie, values: Value[], ending: Value): Value {
  const mark = saveMark();
  try {
    if (ending !== outputRecordSeparator.scalar.get()) localScalar(outputRecordSeparator).set(ending);
    return tie.call("PRINT", values, SCALAR) as Value;
  } finally {
    restore(mark);
  }
}

function printList(symbol: Glob, values: Value[], ending: Value, operation: string): Value {
  const handle = handleIn(symbol);
  if (handle?.tie?.isActive()) return printTied(handle.tie, values, ending);
  if (!handle?.writable) return misused(symbol, `${operation}()`);
  const stream = handle.stream as Stream;
  const separator = outputFieldSeparator.scalar.get();
  let bytes = "";
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (separator !== undefined && index > 0) bytes += bytesToWrite(stream, separator, operation);
    if (typeof value === "string" && !stream.utf8) bytes += value;
    else if (typeof value === "number") bytes += formatNumber(value);
    else {
      // Converting this one may warn, die or print, which must come after what precedes it.
      stream.write(bytes);
      bytes = bytesToWrite(stream, value, operation);
    }
  }
  return finishWrite(handle, stream, ending === undefined ? bytes : bytes + bytesToWrite(stream, ending, operation));
}

export function print(target: Value | null, values: Value[]): Value {
  return printList(outputSymbol(target), values, outputRecordSeparator.scalar.get(), "print");
}

export function say(target: Value | null, values: Value[]): Value {
  return printList(outputSymbol(target), values, "\n", "say");
}

/** Writes a message to STDERR, as `warn` and `die` do. */
export function writeError(text: Text, operation = "warn"): void {
  const handle = handleIn(standardError);
  const stream = handle?.writable ? handle.stream : undefined;
  if (tieOf(handle)) handle?.tie?.call("PRINT", [text], SCALAR);
  else if (stream?.write(bytesToWrite(stream, text, operation))) stream.flush();
}
