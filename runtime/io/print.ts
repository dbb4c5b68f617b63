import { encodeUtf8 } from "../encodings/utf8.ts";
import type { Glob } from "../symbols/glob.ts";
import { outputRecordSeparator } from "../symbols/separators.ts";
import { toText } from "../values/convert.ts";
import { formatNumber } from "../values/numerals.ts";
import { HINT_BYTES, hasHint } from "../values/site.ts";
import { isWide } from "../values/text.ts";
import { SCALAR, type Text, type Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import { misused } from "./handles/complaints.ts";
import { type Handle, handleIn, tieOf } from "./handles/handle.ts";
import { outputFieldSeparator, selected, standardError } from "./handles/standard.ts";
import type { Stream } from "./streams/stream.ts";

/** The bytes that a stream takes for a value. */
export function bytesToWrite(stream: Stream, value: Value, operation: string): string {
  const text = toText(value, operation);
  if (typeof text === "string") return stream.utf8 && !hasHint(HINT_BYTES) ? encodeUtf8(text) : text;
  if (!stream.utf8 && !hasHint(HINT_BYTES)) {
    if (!isWide(text.characters)) return text.characters;
    warnIf("utf8", `Wide character in ${operation}`, true);
  } else if (stream.utf8) stream.checkText?.(text.characters, operation);
  return encodeUtf8(text.characters);
}

/** Writes the last bytes of an operation, and gives its result. */
export function finishWrite(handle: Handle, stream: Stream, bytes: string): Value {
  return (stream.write(bytes) && (!handle.autoflush || stream.flush())) || undefined;
}

function printList(symbol: Glob, values: Value[], ending: Value, operation: string): Value {
  const handle = handleIn(symbol);
  if (handle?.tie?.isActive()) return handle.tie.print(values, ending);
  if (!handle?.writable) return misused(symbol, `${operation}()`);
  const stream = handle.stream as Stream;
  const { magic, value: separator } = outputFieldSeparator.scalar;
  let bytes = "";
  for (let index = 0; index < values.length; index++) {
    // On a handle that has failed before, perl gives up after the first item.
    if (index > 0 && stream.error !== 0) return finishWrite(handle, stream, bytes);
    const value = values[index];
    if (magic !== undefined && index > 0) {
      stream.write(bytes);
      bytes = bytesToWrite(stream, outputFieldSeparator.scalar.get() ?? "", operation);
    } else if (separator !== undefined && index > 0) bytes += bytesToWrite(stream, separator, operation);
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

/** Null stands for the selected handle. */
export function print(target: Glob | null, values: Value[]): Value {
  return printList(target ?? selected.symbol, values, outputRecordSeparator.get(), "print");
}

export function say(target: Glob | null, values: Value[]): Value {
  return printList(target ?? selected.symbol, values, "\n", "say");
}

/** A tied STDERR is running its PRINT, whose own warnings go past the tie. */
let printingError = false;

/** Writes a message to STDERR, as `warn` and `die` do. */
export function writeError(text: Text, operation = "warn"): void {
  const handle = handleIn(standardError);
  const stream = handle?.writable ? handle.stream : undefined;
  if (tieOf(handle) && !printingError) {
    printingError = true;
    try {
      handle?.tie?.call("PRINT", [text], SCALAR);
    } finally {
      printingError = false;
    }
  } else if (stream?.write(bytesToWrite(stream, text, operation))) stream.flush();
}
