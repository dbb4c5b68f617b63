import { SEEK_CUR } from "../../host/constants.ts";
import { errno } from "../../host/errno.ts";
import { BUFFER_SIZE, type Stream } from "./stream.ts";

/** How many bytes have been taken from the channel but not consumed. */
export function readAhead(stream: Stream): number {
  return stream.layers.reduceRight((unread, layer) => layer.restore(unread), stream.input.slice(stream.position))
    .length;
}

export function discardInput(stream: Stream): void {
  stream.input = "";
  stream.position = 0;
  stream.chunkSize = BUFFER_SIZE;
  for (const layer of stream.layers) layer.reset();
}

/** Moves the channel back to where the program has read to. What cannot be read again stays in the buffer. */
export function giveBack(stream: Stream): void {
  if (stream.input === "") return;
  const { number } = errno;
  if ((stream.channel.seek?.(-readAhead(stream), SEEK_CUR) ?? -1) >= 0) discardInput(stream);
  errno.number = number;
}
