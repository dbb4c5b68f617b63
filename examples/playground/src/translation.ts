import type { EditorView } from "codemirror";
import { foldPreamble, javaScriptViewer, markLines, markProblems, replaceText, scrollToLine } from "./editors.ts";
import { Job } from "./job.ts";
import type { Compiled, Problem, Reply } from "./messages.ts";
import { isAboutMissingModule, moduleListLink } from "./module-list.ts";
import { duration, element } from "./page.ts";
import type { Program } from "./program.ts";
import { Scales } from "./scales.ts";

const TYPING_PAUSE_MS = 250;
/** A BEGIN block runs while compiling, and may never end. */
const PATIENCE_MS = 20_000;

/** The JavaScript pane, which follows the Perl as it is typed. */
export class Translation {
  private readonly viewer = javaScriptViewer(element("javascript"));
  private readonly scales = new Scales();
  private readonly job = new Job(
    (reply) => this.receive(reply),
    (message) => this.receive({ kind: "failed", problems: [{ message, line: 1 }] }),
  );
  private origins: number[] = [];
  private problems: Problem[] = [];
  private death?: Problem;
  /** What the worker was last asked to compile. */
  private requested = "";
  private pause?: number;
  /** Set from when the worker starts to compile until it has done. */
  private watchdog?: number;

  constructor(
    private readonly editor: EditorView,
    private readonly program: () => Program,
  ) {}

  /** Is called when the program has changed. */
  refresh(): void {
    this.death = undefined;
    this.catchUpSoon();
  }

  /** Marks the JavaScript that the cursor's line became. */
  follow(): void {
    const { doc, selection } = this.editor.state;
    const { number } = doc.lineAt(selection.main.head);
    const lines = this.origins.flatMap((origin, index) => (origin === number ? [index + 1] : []));
    markLines(this.editor, lines.length > 0 ? [number] : []);
    markLines(this.viewer, lines);
    if (lines.length > 0) scrollToLine(this.viewer, lines[0]);
  }

  /** Marks the line at which the program died, beside what the compiler has to say. */
  markDeath(death?: Problem): void {
    this.death = death;
    this.mark();
    if (death) scrollToLine(this.editor, death.line);
  }

  private get wanted(): string {
    const { source, files } = this.program();
    return JSON.stringify([source, files]);
  }

  private catchUpSoon(): void {
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.catchUp(), TYPING_PAUSE_MS);
  }

  /** A worker that is still loading is left to finish. One that is compiling what has since been changed is not. */
  private catchUp(): void {
    if (this.requested === this.wanted) return this.mark();
    if (this.job.busy && this.watchdog === undefined) return;
    if (this.job.busy) this.job.stop();
    clearTimeout(this.watchdog);
    this.watchdog = undefined;
    this.requested = this.wanted;
    this.job.start({ action: "compile", program: this.program() });
  }

  private receive(reply: Reply): void {
    clearTimeout(this.watchdog);
    this.watchdog = reply.kind === "started" ? setTimeout(() => this.giveUp(), PATIENCE_MS) : undefined;
    if (this.requested !== this.wanted) this.catchUpSoon();
    else if (reply.kind === "compiled") this.show(reply);
    else if (reply.kind === "failed") this.report(reply.problems, "Not compiled");
    else element("compiled").textContent = "Compiling…";
  }

  private giveUp(): void {
    this.job.stop();
    const message = "Compiling takes too long. Does a BEGIN block never end?";
    this.receive({ kind: "failed", problems: [{ message, line: 1 }] });
  }

  private show({ modules, origins, milliseconds }: Compiled): void {
    this.origins = origins;
    replaceText(this.viewer, modules[0][1]);
    foldPreamble(this.viewer, origins.findIndex(Boolean) + 1);
    this.report([], `Compiled in ${duration(milliseconds)}`);
    this.scales.weigh(modules);
  }

  private report(problems: Problem[], summary: string): void {
    this.problems = problems;
    if (problems.length > 0) {
      this.origins = [];
      this.scales.weigh(undefined);
    }
    element("compiled").textContent = summary;
    element("javascript").classList.toggle("stale", problems.length > 0);
    this.mark();
    this.follow();
  }

  private mark(): void {
    const problems = this.death ? [...this.problems, this.death] : this.problems;
    const message = problems[0]?.message ?? "";
    markProblems(this.editor, problems);
    element("problem").textContent = element("problem").title = message;
    element("advice").replaceChildren(isAboutMissingModule(message) ? moduleListLink() : "");
  }
}
