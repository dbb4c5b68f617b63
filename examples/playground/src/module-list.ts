import manual from "../../../docs/modules.md?raw";
import { create, element } from "./page.ts";

/** The rows of the manual's table whose modules need nothing installed. */
const ROW = /^\| (?:Built in|Last resort) +\| (.+?) +\| (.+?) +\|$/gm;

function showList(): void {
  const topics = new Map<string, string[]>();
  for (const [, topic, names] of manual.replace(/\[([^\]]*)\]\([^)]*\)/g, "$1").matchAll(ROW))
    topics.set(topic, [...(topics.get(topic) ?? []), names]);
  const rows = [...topics].flatMap(([topic, names]) => [create("dt", {}, topic), create("dd", {}, names.join(", "))]);
  element("module-list").replaceChildren(...rows);
  element<HTMLDialogElement>("modules").showModal();
}

export function isAboutMissingModule(message: string): boolean {
  return /Can't locate \S+ in @INC|Base class package "\S+" is empty/.test(message);
}

export function moduleListLink(): HTMLElement {
  const link = create("a", { href: "#modules", textContent: "See the available modules" });
  link.addEventListener("click", (event) => {
    event.preventDefault();
    showList();
  });
  return link;
}
