import { Job } from "./job.ts";
import type { Chunk, Reply } from "./messages.ts";
import { duration, element } from "./page.ts";

/** The output pane and the button that runs and stops the program. */
export class Terminal {
  private readonly output = element("output");
  private readonly job = new Job(
    (reply) => this.receive(reply),
    (message) => {
      this.write([{ stream: "stderr", text: `${message}\n` }]);
      this.showStatus("Failed", "bad");
    },
  );

  get running(): boolean {
    return this.job.busy;
  }

  run(source: string): void {
    this.clear();
    this.output.dataset.placeholder = "";
    this.job.start({ action: "run", source });
    this.showStatus("Running…");
  }

  stop(): void {
    this.job.stop();
    this.showStatus("Stopped", "bad");
  }

  /** The worker is replaced even when idle, since timers of the last program may still be set. */
  clear(): void {
    if (this.output.dataset.placeholder === "") this.job.stop();
    this.output.replaceChildren();
    this.output.dataset.placeholder = "Press Run to see the output here.";
    this.showStatus("");
  }

  showStatus(text: string, tone = ""): void {
    Object.assign(element("status"), { textContent: text, className: tone });
    Object.assign(
      element("run"),
      this.running ? { textContent: "Stop", className: "running" } : { textContent: "Run", className: "" },
    );
  }

  private receive(reply: Reply): void {
    if (reply.kind === "output") this.write(reply.chunks);
    if (reply.kind !== "exited") return;
    if (reply.status === 0) this.showStatus(`Finished in ${duration(reply.milliseconds)}`, "good");
    else this.showStatus(`Exit status ${reply.status}`, "bad");
  }

  private write(chunks: Chunk[]): void {
    for (const { stream, text } of chunks)
      this.output.append(Object.assign(document.createElement("span"), { className: stream, textContent: text }));
    requestAnimationFrame(() => this.running && this.output.scrollTo(0, this.output.scrollHeight));
  }
}
