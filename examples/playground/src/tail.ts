import type { OutputChunk } from "pl2js/browser";
import type { Output } from "./messages.ts";

/** As much as a page lays out without a pause that can be felt. */
const MAX_CHARACTERS = 50_000;
const MAX_CHUNKS = 1000;

/** The end of some output, as far as it is shown. */
export function tailOf(all: OutputChunk[]): Output {
  const chunks: OutputChunk[] = [];
  let room = MAX_CHARACTERS;
  for (const { stream, text } of all.slice(-MAX_CHUNKS).reverse()) {
    if (text.length > room) {
      // Half a character is of no use, nor is half a line if there are others.
      const end = text.slice(text.length - room).replace(/^.{0,200}\n(?=.)|^[\udc00-\udfff]/, "");
      return { chunks: [{ stream, text: end }, ...chunks.reverse()], isCut: true };
    }
    chunks.push({ stream, text });
    room -= text.length;
  }
  return { chunks: chunks.reverse(), isCut: all.length > MAX_CHUNKS };
}
