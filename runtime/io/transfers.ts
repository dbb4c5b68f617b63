import { EBADF, errno, failing } from "../host/errno.ts";
import type { Glob } from "../symbols/glob.ts";
import { toCharacters, toInteger, toText } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { characterCount } from "../values/offsets.ts";
import type { Scalar } from "../values/scalar.ts";
import { HINT_BYTES, hasHint } from "../values/site.ts";
import { charactersOf, isWide, joinTexts, textLike } from "../values/text.ts";
import type { Text, Value } from "../values/value.ts";
import { misused, unreadable } from "./handles/complaints.ts";
import { handleIn } from "./handles/handle.ts";
import { askTie, handleSymbol, systemBytes } from "./handles/operands.ts";
import { standardInput } from "./handles/standard.ts";
import { readCharacters, textRead } from "./reading/input.ts";
import type { Stream } from "./streams/stream.ts";

/** No pipe or terminal gives more at once, and a file need not. */
const MAX_SYSTEM_READ = 1 << 28;

function inputStream(symbol: Glob, operation: string): Stream | undefined {
  const handle = handleIn(symbol);
  return handle?.readable ? handle.stream : unreadable(symbol, operation);
}

/** What stays of a buffer before the offset at which new data goes. */
function headOf(buffer: Text, offset: number): Text {
  const length = characterCount(buffer);
  const characters = charactersOf(buffer);
  if (offset < -length) fail("Offset outside string");
  if (offset >= length) return textLike(buffer, characters + "\0".repeat(offset - length));
  return textLike(
    buffer,
    length === characters.length ? characters.slice(0, offset) : [...characters].slice(0, offset).join(""),
  );
}

type Source = (stream: Stream, count: number) => Text | undefined;

/** `read` and `sysread`. Like perl, it makes an undefined buffer empty even if it then fails. */
function readInto(operation: string, source: Source, target: Value, buffer: Scalar, rest: Value[]): Value {
  const symbol = handleSymbol(target);
  const answer = askTie(symbol, "READ", [buffer, ...rest]);
  if (answer !== null) return answer;
  const old = buffer.get() ?? (buffer.magic?.foreign ? "" : buffer.set(""));
  const count = toInteger(rest[0], operation);
  if (count < 0) fail("Negative length");
  errno.number = 0;
  const stream = inputStream(symbol, `${operation}()`);
  if (!stream) return undefined;
  const offset = rest.length > 1 ? toInteger(rest[1], operation) : 0;
  const head = offset === 0 ? "" : headOf(toText(old), offset);
  const text = source(stream, count);
  if (text === undefined) return undefined;
  buffer.set(joinTexts(head, text));
  return characterCount(text);
}

function readBuffered(stream: Stream, count: number): Text | undefined {
  const bytes = readCharacters(stream, count);
  if (bytes === "" && count > 0 && errno.number !== 0) return undefined;
  return hasHint(HINT_BYTES) ? bytes : textRead(stream, bytes);
}

/** Goes past the buffers and layers. */
function readDirectly(stream: Stream, count: number): Text | undefined {
  if (stream.utf8) fail("sysread() isn't allowed on :utf8 handles");
  if (stream.descriptor.number < 0) return failing(EBADF, undefined);
  const bytes = count === 0 ? "" : stream.channel.read(Math.min(count, MAX_SYSTEM_READ));
  hooks.dispatchSignals?.();
  return bytes;
}

export function read(target: Value, buffer: Scalar, ...rest: [length: Value, offset?: Value]): Value {
  return readInto("read", readBuffered, target, buffer, rest);
}

export function sysread(target: Value, buffer: Scalar, ...rest: [length: Value, offset?: Value]): Value {
  return readInto("sysread", readDirectly, target, buffer, rest);
}

export function getc(...operand: [handle?: Value]): Value {
  const symbol = operand.length > 0 ? handleSymbol(operand[0]) : standardInput;
  const answer = askTie(symbol, "GETC");
  if (answer !== null) return answer;
  const stream = inputStream(symbol, "getc()");
  const bytes = stream && readCharacters(stream, 1);
  return bytes ? textRead(stream, bytes) : failing(EBADF, undefined);
}

/** Goes past the buffers, so what `print` has left in them comes out later. */
export function syswrite(target: Value, data: Value, ...rest: [length?: Value, offset?: Value]): Value {
  const symbol = handleSymbol(target);
  const handle = handleIn(symbol);
  if (handle?.tie?.isActive()) {
    return askTie(symbol, "WRITE", [data, ...(rest.length > 0 ? rest : [characterCount(toText(data))])]) as Value;
  }
  errno.number = 0;
  const stream = handle?.writable ? handle.stream : misused(symbol, "syswrite()");
  if (!stream || stream.descriptor.number < 0) return failing(EBADF, undefined);
  if (stream.utf8) fail("syswrite() isn't allowed on :utf8 handles");
  const bytes = hasHint(HINT_BYTES) ? systemBytes(data, "syswrite") : toCharacters(data, "syswrite");
  if (typeof data === "object" && isWide(bytes)) fail("Wide character in syswrite");
  const length = rest.length > 0 ? toInteger(rest[0], "syswrite") : bytes.length;
  const offset = rest.length > 1 ? toInteger(rest[1], "syswrite") : 0;
  if (length < 0) fail("Negative length");
  if (Math.abs(offset) > bytes.length) fail("Offset outside string");
  const { channel } = stream;
  hooks.dispatchSignals?.();
  const written = (channel.writeOnce ?? channel.write).call(channel, bytes.slice(offset).slice(0, length));
  hooks.dispatchSignals?.();
  return written < 0 ? undefined : written;
}
