import { errno } from "../../host/errno.ts";
import type { Channel } from "../../host/types.ts";
import { hooks } from "../../values/hooks.ts";
import { closeDescriptor, type Descriptor } from "../handles/descriptors.ts";

/** The same as perl's, so that standard output and standard error interleave in the same way. */
export const BUFFER_SIZE = 8192;

/** A translation between a stream's buffers and its channel, such as `:crlf`. */
export interface Layer {
  readonly name: string;
  /** Whether the stream had the `:utf8` flag before this layer was pushed. */
  readonly coversUtf8: boolean;
  /** Of a layer that a module defines: pushing it sets the `:utf8` flag. */
  readonly givesUtf8?: boolean;
  /** Translates input. It may hold back an incomplete sequence, until it is given "" for the end. */
  decode(bytes: string): string;
  encode(bytes: string): string;
  /** The input from which these last decoded bytes came, with what is held back. */
  restore(unread: string): string;
  /** Forgets what is held back. */
  reset(): void;
}

export const openStreams: Set<Stream> = new Set();

/** A descriptor with its buffers and layers. The buffers hold bytes, which are UTF-8 if `utf8` is set. */
export class Stream {
  input = "";
  /** How much of `input` has been consumed. */
  position = 0;
  /** How much to ask for next. It grows while a file is read straight through. */
  chunkSize = BUFFER_SIZE;
  output = "";
  /** The length of `output` at which to look whether it must go out. */
  threshold = 0;
  buffered = true;
  utf8 = false;
  /** Sees the text that is written under `utf8`. */
  checkText: ((characters: string, operation: string) => void) | undefined = undefined;
  layers: Layer[] = [];
  /** The names of what lies under `layers`, once that is no longer the usual. */
  declare base?: string[];
  /** The `errno` of a failed transfer, until it is cleared. */
  error = 0;
  /** For a file in a scalar: whether the scalar has changed since `input` was taken from it. */
  isStale: (() => boolean) | undefined = undefined;
  /** A `readline` that gets nothing from a scalar leaves it at its end, wherever it was. */
  onFailedRead: (() => void) | undefined = undefined;
  /** Set by the first read, to give back what was read ahead. */
  beforeWriting: ((stream: Stream) => void) | undefined = undefined;

  /** Takes off the `:via` layer under `layers`. For `binmode`, the layer may refuse. */
  declare unstack?: (isForBinmode: boolean) => void;

  /** Brings `output` up to date, for a stream that keeps some of it apart. */
  settle?(): void;

  constructor(readonly descriptor: Descriptor) {
    descriptor.users++;
    openStreams.add(this);
  }

  get channel(): Channel {
    return this.descriptor.channel;
  }

  write(bytes: string): boolean {
    this.output += bytes;
    return (this.output.length < this.threshold || this.deliver()) && this.error === 0;
  }

  private deliver(): boolean {
    // The threshold is 0 after any read, so this sees every turn from reading to writing.
    this.beforeWriting?.(this);
    if (!this.buffered) return this.flush();
    if (this.threshold === 0 && this.channel.isInteractive?.()) return !this.output.includes("\n") || this.flush();
    this.threshold = BUFFER_SIZE;
    const { length } = this.output;
    return length < BUFFER_SIZE || this.flush(this.layers.length > 0 ? length : length - (length % BUFFER_SIZE));
  }

  flush(length: number = this.output.length): boolean {
    if (length === 0) return true;
    let bytes = this.output.slice(0, length);
    for (let index = this.layers.length - 1; index >= 0; index--) bytes = this.layers[index].encode(bytes);
    this.output = this.output.slice(length);
    if (this.channel.write(bytes) === bytes.length) return true;
    this.error = errno.number;
    hooks.dispatchSignals?.();
    return false;
  }

  /** Fails if any earlier transfer did. */
  close(): boolean {
    this.flush();
    openStreams.delete(this);
    const closed = --this.descriptor.users > 0 || closeDescriptor(this.descriptor);
    if (this.error !== 0) errno.number = this.error;
    return closed && this.error === 0;
  }
}

export function flushStreams(): void {
  for (const stream of openStreams) stream.flush();
}
