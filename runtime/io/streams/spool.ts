import { newBytes, textOfBytes } from "../../host/index.ts";
import type { Glob } from "../../symbols/glob.ts";
import { outputRecordSeparator } from "../../symbols/separators.ts";
import { formatNumber } from "../../values/numerals.ts";
import type { Value } from "../../values/value.ts";
import { handleIn } from "../handles/handle.ts";
import { outputFieldSeparator, selected } from "../handles/standard.ts";
import { BUFFER_SIZE, Stream } from "./stream.ts";

// Printing many short pieces in a loop. Joining each to a string costs more than copying its bytes.

/** The host copies a longer string faster. */
const LONGEST = 48;
/** What one `print` may add to a buffer that is nearly full. */
const SPARE = 1024;
const ZERO = 48;

/** What a stream becomes when it is first printed to in this way. Its output goes on in `bytes`. */
class SpoolingStream extends Stream {
  declare bytes: Uint8Array;
  declare size: number;

  override settle(): void {
    if (this.size > 0) this.output += textOfBytes(this.bytes, 0, this.size);
    this.size = 0;
  }

  override write(bytes: string): boolean {
    this.settle();
    return super.write(bytes);
  }

  override flush(length?: number): boolean {
    this.settle();
    return super.flush(length);
  }
}

function spooling(stream: Stream): SpoolingStream {
  const spool = { bytes: newBytes(BUFFER_SIZE + SPARE + LONGEST + 1), size: 0 };
  return Object.assign(Object.setPrototypeOf(stream, SpoolingStream.prototype), spool);
}

// Each of these gives the new end, or -1 for what it cannot copy.

function copyText(bytes: Uint8Array, end: number, text: string, limit: number): number {
  if (text.length === 1) return (bytes[end] = text.charCodeAt(0)) > limit ? -1 : end + 1;
  if (text.length > LONGEST) return -1;
  let all = 0;
  for (let index = 0; index < text.length; index++) all |= bytes[end + index] = text.charCodeAt(index);
  return all > limit ? -1 : end + text.length;
}

function copyDigits(bytes: Uint8Array, end: number, natural: number): number {
  for (let limit = 10; limit <= natural; limit *= 10) end++;
  let place = end;
  for (let rest = natural >>> 0; ; place--) {
    const higher = (rest / 10) >>> 0;
    bytes[place] = ZERO + rest - 10 * higher;
    if (higher === 0) return end + 1;
    rest = higher;
  }
}

function copyAll({ bytes, size }: SpoolingStream, values: Value[], limit: number): number {
  let end = size;
  for (let index = 0; index < values.length && end >= 0; index++) {
    const value = values[index];
    if (end > BUFFER_SIZE + SPARE) return -1;
    if (typeof value === "string") end = copyText(bytes, end, value, limit);
    else if (typeof value !== "number") return -1;
    else if ((value | 0) === value && value >= 0) end = copyDigits(bytes, end, value | 0);
    else end = copyText(bytes, end, formatNumber(value), limit);
  }
  return end;
}

/** The stream, if printing to it takes no more than adding to its buffer. */
function plainStream(target: Glob | null): Stream | undefined {
  const handle = handleIn(target ?? selected.symbol);
  if (handle === undefined || handle.tie !== undefined || !handle.writable || handle.autoflush) return undefined;
  const { magic, value } = outputFieldSeparator.scalar;
  return magic === undefined && value === undefined && handle.stream?.threshold ? handle.stream : undefined;
}

/** Null, with nothing done, where that takes more than copying bytes. */
export function spooled(target: Glob | null, values: Value[], addsNewline: boolean): Value | null {
  const stream = plainStream(target);
  if (stream === undefined || outputRecordSeparator.value !== undefined) return null;
  const spool = stream instanceof SpoolingStream ? stream : spooling(stream);
  let end = copyAll(spool, values, stream.utf8 ? 127 : 255);
  if (end < 0) return null;
  if (addsNewline) spool.bytes[end++] = 10;
  spool.size = end;
  return (stream.output.length + end < stream.threshold ? stream.error === 0 : stream.write("")) || undefined;
}
