import { Job } from "./job.ts";
import type { Problem, Reply } from "./messages.ts";
import { duration, element } from "./page.ts";
import type { Program } from "./program.ts";
import { Screen } from "./screen.ts";

/** The output pane and the button that runs and stops the program. */
export class Terminal {
  private readonly screen = new Screen();
  private readonly job = new Job(
    (reply) => this.receive(reply),
    (message) => {
      this.screen.write({ chunks: [{ stream: "stderr", text: `${message}\n` }], isCut: false });
      this.showStatus("Failed", "bad");
    },
  );
  /** The program that the worker was given. */
  private program?: Program;

  /** `onDeath` is told where a program died, and given nothing when that is out of date. */
  constructor(private readonly onDeath: (death?: Problem & { source: string }) => void) {}

  get running(): boolean {
    return this.job.busy;
  }

  run(program: Program): void {
    this.clear("");
    this.program = program;
    this.job.start({ action: "run", program });
    this.showStatus("Running…");
  }

  stop(): void {
    this.job.stop();
    this.program = undefined;
    this.showStatus("Stopped", "bad");
  }

  /** The worker is replaced even when idle, since the last program may have changed its globals. */
  clear(placeholder = "Press Run to see the output here."): void {
    if (this.program) this.stop();
    this.screen.clear(placeholder);
    this.onDeath();
    this.showStatus("");
  }

  showStatus(text: string, tone = ""): void {
    this.screen.draw();
    Object.assign(element("status"), { textContent: text, className: tone });
    Object.assign(
      element("run"),
      this.running ? { textContent: "Stop", className: "running" } : { textContent: "Run", className: "" },
    );
  }

  private receive(reply: Reply): void {
    if (reply.kind === "output") this.screen.write(reply);
    if (reply.kind !== "exited") return;
    if (reply.death && this.program) this.onDeath({ ...reply.death, source: this.program.source });
    if (reply.status === 0) this.showStatus(`Finished in ${duration(reply.milliseconds)}`, "good");
    else this.showStatus(`Exit status ${reply.status}`, "bad");
  }
}
