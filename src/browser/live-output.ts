// Output for a terminal in a page. No timer fires while Perl runs, so what is held back goes out when the program next
// writes, loops or sleeps.

import { signals, standardChannels } from "../../runtime/host/platform.ts";
import { dispatchSignals } from "../../runtime/io/processes/signals.ts";
import { openStreams } from "../../runtime/io/streams/stream.ts";
import { toByteArray } from "../../runtime/values/code-points.ts";
import { hooks } from "../../runtime/values/hooks.ts";
import type { OutputChunk } from "./run-types.ts";

/** So many batches may go at once, and after that one in each interval. */
const BURST = 100;
const INTERVAL_MS = 40;

type StreamName = OutputChunk["stream"];

class Batches {
  private readonly held: { stream: StreamName; bytes: string }[] = [];
  private readonly decoders = {
    stdout: new TextDecoder("utf-8", { ignoreBOM: true }),
    stderr: new TextDecoder("utf-8", { ignoreBOM: true }),
  };
  /** When the next batch may go. */
  private due = -Infinity;
  /** For when Perl has returned to the event loop. */
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly listener: (chunks: OutputChunk[]) => void) {}

  add(stream: StreamName, bytes: string): void {
    const last = this.held.at(-1);
    if (last?.stream === stream) last.bytes += bytes;
    else this.held.push({ stream, bytes });
    this.sendIfDue(0);
    if (this.held.length > 0) this.timer ??= setTimeout(() => this.send(), INTERVAL_MS);
  }

  sendIfDue(withinMs: number): void {
    if (this.held.length > 0 && performance.now() + withinMs >= this.due) this.send();
  }

  /** A character that was left incomplete is given up. */
  finish(): void {
    this.send();
    this.deliver((["stdout", "stderr"] as const).map((stream) => ({ stream, text: this.decoders[stream].decode() })));
  }

  private send(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.due = Math.max(this.due, performance.now() - BURST * INTERVAL_MS) + INTERVAL_MS;
    this.deliver(
      this.held.splice(0).map(({ stream, bytes }) => ({
        stream,
        text: this.decoders[stream].decode(toByteArray(bytes), { stream: true }),
      })),
    );
  }

  private deliver(chunks: OutputChunk[]): void {
    const filled = chunks.filter(({ text }) => text !== "");
    if (filled.length > 0) this.listener(filled);
  }
}

/** Gives the listener all that the program writes from now on. The function that it returns sends the rest. */
export function streamOutput(listener: (chunks: OutputChunk[]) => void): () => void {
  const batches = new Batches(listener);
  for (const [index, name] of (["stdout", "stderr"] as const).entries()) {
    const channel = standardChannels[index + 1];
    const { write } = channel;
    channel.write = (bytes): number => {
      batches.add(name, bytes);
      return write(bytes);
    };
    // A stream asks this before it holds back part of a line.
    channel.isInteractive = (): boolean => {
      for (const stream of openStreams) if (stream.channel === channel) stream.flush();
      return true;
    };
  }
  hooks.dispatchSignals = (): void => {
    batches.sendIfDue(0);
    dispatchSignals();
  };
  const { sleep } = signals;
  signals.sleep = (seconds): void => {
    batches.sendIfDue(seconds * 1000);
    sleep(seconds);
  };
  return () => batches.finish();
}
