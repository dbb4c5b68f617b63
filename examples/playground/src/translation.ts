import type { EditorView } from "codemirror";
import { javaScriptViewer, markLines, markProblems, replaceText, scrollToLine } from "./editors.ts";
import { Job } from "./job.ts";
import type { Compiled, Problem } from "./messages.ts";
import { duration, element } from "./page.ts";

const TYPING_PAUSE_MS = 250;
/** A BEGIN block runs while compiling, and may never end. */
const PATIENCE_MS = 20_000;

/** The JavaScript pane, which follows the Perl as it is typed. */
export class Translation {
  private readonly viewer = javaScriptViewer(element("javascript"));
  private readonly job = new Job(
    (reply) => (reply.kind === "compiled" ? this.show(reply) : reply.kind === "failed" && this.fail(reply.problems)),
    (message) => this.fail([{ message, line: 1 }]),
  );
  private origins: number[] = [];
  private requested = "";
  private pause?: number;
  private watchdog?: number;

  constructor(private readonly editor: EditorView) {}

  refresh(): void {
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.job.busy || this.compile(), TYPING_PAUSE_MS);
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

  private compile(): void {
    this.requested = this.editor.state.doc.toString();
    this.job.start({ action: "compile", source: this.requested });
    this.watchdog = setTimeout(() => {
      this.job.stop();
      this.fail([{ message: "Compiling takes too long. Does a BEGIN block never end?", line: 1 }]);
    }, PATIENCE_MS);
  }

  /** False if the Perl has changed meanwhile, and is being compiled again. */
  private isCurrent(): boolean {
    clearTimeout(this.watchdog);
    if (this.requested === this.editor.state.doc.toString()) return true;
    this.compile();
    return false;
  }

  private show({ code, origins, milliseconds }: Compiled): void {
    if (!this.isCurrent()) return;
    this.origins = origins;
    replaceText(this.viewer, code);
    this.report([], `Compiled in ${duration(milliseconds)}`);
    this.follow();
  }

  private fail(problems: Problem[]): void {
    if (!this.isCurrent()) return;
    this.origins = [];
    this.report(problems, "Not compiled");
    this.follow();
  }

  private report(problems: Problem[], summary: string): void {
    markProblems(this.editor, problems);
    element("problem").textContent = element("problem").title = problems[0]?.message ?? "";
    element("compiled").textContent = summary;
    element("javascript").classList.toggle("stale", problems.length > 0);
  }
}
