import { decodeUtf8Run, isAscii, sequenceLength } from "../../encodings/utf8.ts";
import { EAGAIN, EINTR, errno } from "../../host/errno.ts";
import { hooks } from "../../values/hooks.ts";
import { detached } from "../../values/pieces.ts";
import { HINT_BYTES, hasHint } from "../../values/site.ts";
import { Utf8String } from "../../values/text.ts";
import type { Text } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { giveBack } from "../streams/read-ahead.ts";
import { openStreams, type Stream } from "../streams/stream.ts";

const MAX_CHUNK_SIZE = 1 << 16;

/** Views are the fastest way to cut records, but a few kept lines would pin a whole file. Past this much they are copies. */
const VIEW_ALLOWANCE = 48 << 20;
let bytesRead = 0;

/** A prompt must be seen before its answer is awaited. */
function flushPrompts(): void {
  for (const stream of openStreams) if (stream.output !== "" && stream.channel.isInteractive?.()) stream.flush();
}

function readChunk(stream: Stream): string | undefined {
  for (;;) {
    const chunk = stream.channel.read(stream.chunkSize);
    if (chunk !== undefined || errno.number !== EINTR) return chunk;
    hooks.dispatchSignals?.();
  }
}

/** Adds to a stream's input, dropping what was consumed. False at the end of the file, or on an error. */
export function fill(stream: Stream): boolean {
  stream.flush();
  stream.threshold = 0;
  stream.beforeWriting = giveBack;
  if (stream.channel.isTerminal?.()) flushPrompts();
  for (;;) {
    const chunk = readChunk(stream);
    if (chunk === undefined) {
      if (errno.number !== EAGAIN) stream.error = errno.number;
      return false;
    }
    if (!stream.isStale) bytesRead += chunk.length;
    if (stream.chunkSize < MAX_CHUNK_SIZE && chunk.length === stream.chunkSize && stream.buffered)
      stream.chunkSize *= 2;
    const bytes = decodeThrough(stream, chunk);
    stream.input = stream.input.slice(stream.position) + bytes;
    stream.position = 0;
    if (bytes !== "") return true;
    if (chunk === "") {
      if (!stream.isStale) errno.number = 0;
      return false;
    }
  }
}

function decodeThrough(stream: Stream, chunk: string): string {
  let bytes = chunk;
  for (const layer of stream.layers) {
    if (bytes !== "") bytes = layer.decode(bytes);
    if (chunk === "") bytes += layer.decode("");
  }
  return bytes;
}

/** Whether there is a byte to read, waiting for one if need be. */
export function hasInput(stream: Stream): boolean {
  if (stream.isStale?.()) giveBack(stream);
  return stream.position < stream.input.length || fill(stream);
}

/** Consumes the buffer up to `end`. */
export function take(stream: Stream, end: number): string {
  const { input, position } = stream;
  stream.position = end;
  const record = input.slice(position, end);
  return bytesRead < VIEW_ALLOWANCE ? record : detached(record, input.length);
}

/** At most `count` bytes; fewer only at the end of the file. */
export function readBytes(stream: Stream, count: number): string {
  let bytes = "";
  while (bytes.length < count && hasInput(stream)) {
    bytes += take(stream, Math.min(stream.position + count - bytes.length, stream.input.length));
  }
  return bytes;
}

/** The bytes of at most `count` characters. */
export function readCharacters(stream: Stream, count: number): string {
  if (!stream.utf8 || hasHint(HINT_BYTES)) return readBytes(stream, count);
  let bytes = "";
  while (count > 0 && hasInput(stream)) {
    const { input } = stream;
    let end = stream.position;
    for (; count > 0 && end < input.length; count--) end += sequenceLength(input.charCodeAt(end));
    bytes += readBytes(stream, end - stream.position);
  }
  return bytes;
}

/** What was read, as the program gets it. A malformed byte stands for the character with its number. */
export function textRead(stream: Stream, bytes: string, warns = false): Text {
  if (!stream.utf8) return bytes;
  if (isAscii(bytes)) return new Utf8String(bytes, false);
  let [characters, end] = decodeUtf8Run(bytes, 0);
  if (warns && end < bytes.length) {
    warnIf("utf8", `utf8 "\\x${bytes.charCodeAt(end).toString(16).toUpperCase()}" does not map to Unicode`);
  }
  while (end < bytes.length) {
    const [run, next] = decodeUtf8Run(bytes, end + 1);
    characters += bytes[end] + run;
    end = next;
  }
  return new Utf8String(characters);
}
