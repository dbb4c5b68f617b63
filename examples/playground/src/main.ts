import { openText, perlEditor } from "./editors.ts";
import { Fields } from "./fields.ts";
import { element } from "./page.ts";
import type { Program } from "./program.ts";
import { fragmentFor } from "./share.ts";
import { Shelf } from "./shelf.ts";
import { Terminal } from "./terminal.ts";
import { Translation } from "./translation.ts";

const editor = perlEditor(element("perl"), ({ docChanged, selectionSet }) => {
  if (docChanged) changed();
  else if (selectionSet) queueMicrotask(() => translation.follow());
});
const fields = new Fields(changed);
const translation = new Translation(editor, program);
const terminal = new Terminal((death) => translation.markDeath(death?.source === program().source ? death : undefined));
const shelf = new Shelf(({ source, ...input }, { run, notice }) => {
  openText(editor, source);
  fields.value = input;
  translation.refresh();
  if (run) terminal.run(program());
  else terminal.clear();
  if (notice) terminal.showStatus(notice, "bad");
});

function program(): Program {
  return { source: editor.state.doc.toString(), ...fields.value };
}

function changed(): void {
  shelf.keep(program());
  translation.refresh();
}

async function share(): Promise<void> {
  history.replaceState(history.state, "", await fragmentFor(program()));
  const copied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  element("share").textContent = copied ? "Link copied" : "See address bar";
  setTimeout(() => (element("share").textContent = "Share"), 2000);
}

element("run").addEventListener("click", () => (terminal.running ? terminal.stop() : terminal.run(program())));
element("share").addEventListener("click", share);
addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  if (key === "Enter" && (ctrlKey || metaKey)) terminal.run(program());
});

const tabs = document.querySelectorAll<HTMLButtonElement>("nav button");
for (const tab of tabs) {
  tab.addEventListener("click", () => {
    document.querySelector("main")?.setAttribute("data-shown", tab.value);
    for (const other of tabs) other.ariaPressed = String(other === tab);
    translation.follow();
  });
}

shelf.visit();
