import { encodeUtf8 } from "../../encodings/utf8.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { ScalarReference } from "../../values/scalar.ts";
import { isWide } from "../../values/text.ts";
import type { Value } from "../../values/value.ts";
import { giveBack } from "../streams/read-ahead.ts";
import type { Stream } from "../streams/stream.ts";
import { fill, hasInput, readBytes, readCharacters, take } from "./input.ts";

/** Reads through the next `ending`, or to the end of the file. */
function readThrough(stream: Stream, ending: string): string {
  let record = "";
  do {
    const { input } = stream;
    const found = input.indexOf(ending, stream.position);
    if (found >= 0) return record + take(stream, found + ending.length);
    // What might be the start of the ending stays in the buffer.
    record += take(stream, Math.max(stream.position, input.length - ending.length + 1));
  } while (fill(stream));
  return record + take(stream, stream.input.length);
}

function skipNewlines(stream: Stream): void {
  while (hasInput(stream) && stream.input[stream.position] === "\n") stream.position++;
}

function readParagraph(stream: Stream): string {
  skipNewlines(stream);
  const paragraph = readThrough(stream, "\n\n");
  if (paragraph.endsWith("\n\n")) skipNewlines(stream);
  return paragraph;
}

/** The bytes of the next record, as `separator`, the value of `$/`, defines it. Empty at the end of the file. */
export function readRecord(stream: Stream, separator: Value): string {
  if (stream.isStale?.()) giveBack(stream);
  if (separator === "\n") {
    const found = stream.input.indexOf("\n", stream.position);
    return found >= 0 ? take(stream, found + 1) : readThrough(stream, separator);
  }
  if (separator === undefined) return readBytes(stream, Infinity);
  if (separator instanceof ScalarReference) return readCharacters(stream, toInteger(separator.target.get()));
  const ending = toCharacters(separator);
  if (ending === "") return readParagraph(stream);
  if (!stream.utf8 && isWide(ending)) fail("Wide character in $/");
  return readThrough(stream, stream.utf8 ? encodeUtf8(ending) : ending);
}
