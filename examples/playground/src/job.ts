import type { Reply, Request } from "./messages.ts";

/** A worker that does one thing at a time. Perl cannot be interrupted, so stopping it means replacing the worker. */
export class Job {
  busy = false;
  private worker: Worker;

  constructor(
    private readonly onReply: (reply: Reply) => void,
    private readonly onCrash: (message: string) => void,
  ) {
    this.worker = this.spawn();
  }

  private spawn(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      this.busy &&= data.kind === "output" || data.kind === "started";
      this.onReply(data);
    };
    worker.onerror = ({ message }) => {
      this.busy = false;
      this.onCrash(message ?? "The compiler could not be loaded.");
    };
    return worker;
  }

  start(request: Request): void {
    this.busy = true;
    this.worker.postMessage(request);
  }

  stop(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = this.spawn();
    this.busy = false;
  }
}
