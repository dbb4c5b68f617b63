import { perlEditor, replaceText } from "./editors.ts";
import { element } from "./page.ts";
import { samples } from "./samples.ts";
import { fragmentFor, sourceIn } from "./share.ts";
import { Terminal } from "./terminal.ts";
import { Translation } from "./translation.ts";

const menu = element<HTMLSelectElement>("samples");
const terminal = new Terminal();
const editor = perlEditor(element("perl"), ({ docChanged, selectionSet }) => {
  if (docChanged) translation.refresh();
  else if (selectionSet) queueMicrotask(() => translation.follow());
});
const translation = new Translation(editor);

function source(): string {
  return editor.state.doc.toString();
}

function open(text: string): void {
  replaceText(editor, text);
  const firstStatement = Math.max(text.search(/^(?!#|use |$)/m), 0);
  editor.dispatch({ selection: { anchor: Math.min(firstStatement, editor.state.doc.length) }, scrollIntoView: true });
  menu.value = samples.find((sample) => sample.source === text)?.title ?? "Shared program";
  terminal.clear();
}

/** What a link holds is someone else's code, so it waits for the reader to press Run. */
async function openLink(): Promise<void> {
  try {
    const shared = await sourceIn(location.hash);
    open(shared ?? samples[0].source);
    if (shared === undefined) terminal.run(source());
  } catch {
    open(samples[0].source);
    terminal.showStatus("The link is damaged, so this is a sample", "bad");
  }
}

async function share(): Promise<void> {
  history.replaceState(null, "", await fragmentFor(source()));
  const copied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  element("share").textContent = copied ? "Link copied" : "See address bar";
  setTimeout(() => (element("share").textContent = "Share"), 2000);
}

menu.append(
  ...samples.map(({ title }) => new Option(title)),
  Object.assign(new Option("Shared program"), { hidden: true }),
);
menu.addEventListener("change", () => {
  history.replaceState(null, "", location.pathname);
  open(samples[menu.selectedIndex].source);
  terminal.run(source());
});
element("run").addEventListener("click", () => (terminal.running ? terminal.stop() : terminal.run(source())));
element("share").addEventListener("click", share);
addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) terminal.run(source());
});
addEventListener("hashchange", openLink);

const tabs = document.querySelectorAll<HTMLButtonElement>("nav button");
for (const tab of tabs) {
  tab.addEventListener("click", () => {
    document.querySelector("main")?.setAttribute("data-shown", tab.value);
    for (const other of tabs) other.ariaPressed = String(other === tab);
    translation.follow();
  });
}

openLink();
