import type { Code } from "../values/code.ts";
import { release } from "../values/lifetime.ts";
import { DEFAULT_HINTS, type Pragmas } from "../values/site.ts";
import type { Value } from "../values/value.ts";

/** The unit being compiled, as pragmas and source filters see it. */
export interface Compilation {
  pragmas: Pragmas;
  /** Each maps the rest of the file's text. The parser takes them after the `use` that added them. */
  filters: ((text: string) => string)[];
  unitChecks: Code[];
  /** The objects that were stored in `%^H`, each held until its scope has been compiled. */
  guards: Value[];
  /** The depth of the call stack when it began; -1 when nothing is being compiled. */
  depth: number;
}

export function freshPragmas(file: string, home = "main"): Pragmas {
  return { file, package: home, hints: DEFAULT_HINTS };
}

export const compiling: Compilation = {
  pragmas: freshPragmas("-"),
  filters: [],
  unitChecks: [],
  guards: [],
  depth: -1,
};

export function changePragmas(changes: Partial<Pragmas>): void {
  compiling.pragmas = { ...compiling.pragmas, ...changes };
}

/** Turns bits of `$^H` on or off. */
export function setHints(bits: number, on: boolean): void {
  const { hints } = compiling.pragmas;
  changePragmas({ hints: (on ? hints | bits : hints & ~bits) >>> 0 });
}

/** Sets a key of `%^H`, or with null deletes it. */
export function setHint(key: string, value: Value | null): void {
  const hintHash = new Map(compiling.pragmas.hintHash);
  if (value === null) hintHash.delete(key);
  else hintHash.set(key, value);
  changePragmas({ hintHash });
}

/** Lets go of the latest objects in `%^H`, oldest first. */
export function releaseGuards(count: number): void {
  for (const guard of compiling.guards.splice(-count)) release(guard);
}

/** A built module has no scopes to restore pragmas, so each action brings its own. Their references are mere text. */
export function resumeCompiling(pragmas: Pragmas): void {
  const hintHash = pragmas.hintHash && new Map(pragmas.hintHash);
  for (const [key, value] of compiling.pragmas.hintHash ?? [])
    if (typeof value === "object" && typeof hintHash?.get(key) === "string") hintHash.set(key, value);
  compiling.pragmas = hintHash ? { ...pragmas, hintHash } : pragmas;
}
