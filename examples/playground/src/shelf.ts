import { allDrafts, type Draft, findDraft, hasUnstoredDrafts, removeDraft, saveDraft } from "./drafts.ts";
import { create, element } from "./page.ts";
import { NO_INPUT, type Program } from "./program.ts";
import { samples } from "./samples.ts";
import { programIn } from "./share.ts";

/** What an entry of the browser's history shows. Without one, the address decides. */
type Place = { draft: string } | { sample: string };

const LABEL_LENGTH = 28;

function labelOf({ program, changed }: Draft): string {
  const line = /^(?!#!|use |\s*$)[#\s]*(.*)/m.exec(program.source)?.[1] ?? "Untitled";
  const time = new Date(changed).toLocaleString([], {
    month: "short",
    day: "numeric",
    hour: "numeric",
    minute: "2-digit",
  });
  return `${line.length > LABEL_LENGTH ? `${line.slice(0, LABEL_LENGTH)}…` : line} · ${time}`;
}

function optionFor(label: string, place: Place): HTMLOptionElement {
  return new Option(label, JSON.stringify(place));
}

/** Which program is open: a sample, a link or a draft. Changing one of the first two makes a draft. */
export class Shelf {
  private readonly menu = element<HTMLSelectElement>("samples");
  private draft?: Draft;
  private visits = 0;

  /** Only a sample is run unasked: a link holds someone else's code, and a draft may never end. */
  constructor(private readonly open: (program: Program, how: { run: boolean; notice?: string }) => void) {
    this.menu.addEventListener("change", () => {
      history.pushState(JSON.parse(this.menu.value), "", location.pathname + location.search);
      this.visit();
    });
    element("discard").addEventListener("click", () => this.discard());
    addEventListener("popstate", () => this.visit());
    addEventListener("storage", () => this.list());
    addEventListener("beforeunload", (event) => hasUnstoredDrafts() && event.preventDefault());
  }

  /** Opens what the current entry of the history stands for. */
  async visit(): Promise<void> {
    const visit = ++this.visits;
    const state: Partial<Record<"draft" | "sample", string>> = history.state ?? {};
    const draft = state.draft === undefined ? undefined : findDraft(state.draft);
    const sample = samples.find(({ title }) => title === state.sample);
    const linked = draft || sample ? undefined : await programIn(location.hash).catch(() => "damaged" as const);
    if (visit !== this.visits) return;
    const notice = linked === "damaged" ? "The link is damaged" : undefined;
    const shared = linked === "damaged" ? undefined : linked;
    this.draft = sample || shared ? undefined : (draft ?? allDrafts()[0]);
    const { title, source } = sample ?? samples[0];
    if (!shared) history.replaceState(this.draft ? { draft: this.draft.id } : { sample: title }, "");
    const own = shared ?? this.draft?.program;
    this.open(own ?? { ...NO_INPUT, source }, { run: !own && !notice, notice });
    this.list();
  }

  keep(program: Program): void {
    const { id } = (this.draft = saveDraft(program, this.draft));
    // A link in the address bar no longer tells the truth.
    if (history.state?.draft !== id || location.hash)
      history.replaceState({ draft: id }, "", location.pathname + location.search);
    this.list();
  }

  private discard(): void {
    if (!this.draft || !confirm("Delete this draft?")) return;
    removeDraft(this.draft);
    history.replaceState(null, "", location.pathname + location.search);
    this.visit();
  }

  private list(): void {
    const drafts = allDrafts().map((draft) => optionFor(labelOf(draft), { draft: draft.id }));
    const examples = samples.map(({ title }) => optionFor(title, { sample: title }));
    this.menu.replaceChildren(
      create("option", { textContent: "Shared program", value: "null", hidden: true }),
      create("optgroup", { label: "Samples" }, ...examples),
      create("optgroup", { label: "Your drafts", hidden: drafts.length === 0 }, ...drafts),
    );
    this.menu.value = JSON.stringify(history.state);
    element("discard").hidden = !this.draft;
    element("unstored").hidden = !hasUnstoredDrafts();
  }
}
