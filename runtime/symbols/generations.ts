import { retain } from "../values/lifetime.ts";
import type { Package } from "../values/referent.ts";
import { callStack } from "./frames.ts";
import { Glob } from "./glob.ts";
import { setCode } from "./glob-assignment.ts";
import { glob, splitName, stashNamed } from "./stash.ts";

// A call keeps the glob that its name had when it was compiled. A lexical pragma such as autodie counts on that: it puts its
// sub in a new glob, and deletes that at the end of the scope. So one name in one file can mean several subs.

interface History {
  /** How many globs of the name have been deleted with a sub in them. */
  generation: number;
  /** By generation, those that code holds. */
  readonly globs: Glob[];
}

const histories = /* @__PURE__ */ new WeakMap<Package, Map<string, History>>();

function historyOf(home: Package, name: string): History {
  const names = histories.get(home) ?? new Map<string, History>();
  const history = names.get(name) ?? { generation: 0, globs: [] };
  histories.set(home, names.set(name, history));
  return history;
}

export function generationOf({ home, name }: Glob): number {
  return histories.get(home)?.get(name)?.generation ?? 0;
}

function isCompiling(): boolean {
  return callStack.frames.slice(0, callStack.depth).some(({ code }) => code?.traits.name.endsWith("::BEGIN"));
}

/** A built module has looked its globs up before it replays any `use`, so the one that it holds is handed the sub. */
export function noteDeletion(deleted: Glob): void {
  const { code } = deleted.slots;
  if (!code && !(deleted.linked && isCompiling())) return;
  const history = historyOf(deleted.home, deleted.name);
  const held = history.globs[history.generation];
  if (code && held) setCode(held, code);
  else if (!held && deleted.linked) history.globs[history.generation] = deleted;
  if (code) history.generation++;
}

/** One of a generation that is still to come is in no package, so that calls find its sub by name until it is deleted. */
export function subGlob(fullName: string, generation: number): Glob {
  const [homeName, name] = splitName(fullName);
  const home = stashNamed(homeName);
  const history = historyOf(home, name);
  if (history.generation === generation) return glob(fullName);
  return (history.globs[generation] ??= retain(new Glob(home, name)));
}
