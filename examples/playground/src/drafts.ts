// What the reader has typed. Each draft has a key of its own in `localStorage`, so that tabs do not overwrite each other.

import { checked, type Program } from "./program.ts";

/** The number is that of the format. */
const PREFIX = "pl2js-draft-1:";

export interface Draft {
  id: string;
  changed: number;
  program: Program;
}

/** The drafts that the browser refused to store, which last as long as the page. */
const unstored = new Map<string, Draft>();

function storedIds(): string[] {
  try {
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? key.slice(PREFIX.length) : []));
  } catch {
    return [];
  }
}

export function findDraft(id: string): Draft | undefined {
  if (unstored.has(id)) return unstored.get(id);
  try {
    const { changed, program } = JSON.parse(localStorage.getItem(PREFIX + id) ?? "");
    return { id, changed, program: checked(program) };
  } catch {
    return undefined;
  }
}

/** The newest comes first. */
export function allDrafts(): Draft[] {
  const drafts = [...new Set([...storedIds(), ...unstored.keys()])].flatMap((id) => findDraft(id) ?? []);
  return drafts.sort((left, right) => right.changed - left.changed);
}

/** Makes a new draft if there is none yet, or if another tab has changed it since. */
export function saveDraft(program: Program, previous?: Draft): Draft {
  const isOurs = previous && findDraft(previous.id)?.changed === previous.changed;
  const draft = { id: isOurs ? previous.id : Math.random().toString(36).slice(2), changed: Date.now(), program };
  try {
    localStorage.setItem(PREFIX + draft.id, JSON.stringify({ changed: draft.changed, program }));
    unstored.delete(draft.id);
  } catch {
    unstored.set(draft.id, draft);
  }
  return draft;
}

export function removeDraft({ id }: Draft): void {
  unstored.delete(id);
  if (storedIds().includes(id)) localStorage.removeItem(PREFIX + id);
}

export function hasUnstoredDrafts(): boolean {
  return unstored.size > 0;
}
