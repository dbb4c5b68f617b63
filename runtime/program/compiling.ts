import type { Code } from "../values/code.ts";
import { release } from "../values/lifetime.ts";
import { Referent } from "../values/referent.ts";
import { DEFAULT_HINTS, type Pragmas } from "../values/site.ts";
import type { Value } from "../values/value.ts";

/** The unit being compiled, as pragmas and source filters see it. */
export interface Compilation {
  pragmas: Pragmas;
  /** Each maps the rest of the file's text. The parser takes them after the `use` that added them. */
  filters: ((text: string) => string)[];
  unitChecks: Code[];
  /** Objects that are held until the scope whose `%^H` has their `hint` has been compiled. Mostly that is the object itself. */
  guards: { object: Value; hint: Value }[];
  /** How many references it has stored in `%^H`, and what is told of each: see `hint-references.ts`. */
  references: { count: number; store?(reference: Value): void };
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
  references: { count: 0 },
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

/** The place of each among the references that its file has stored in `%^H`. */
export const hintPlaces: WeakMap<Referent, number> = /* @__PURE__ */ new WeakMap();

/** Sets a key of `%^H`, or with null deletes it. */
export function setHint(key: string, value: Value | null): void {
  const hintHash = new Map(compiling.pragmas.hintHash);
  if (value === null) hintHash.delete(key);
  else hintHash.set(key, value);
  changePragmas({ hintHash });
  if (!(value instanceof Referent)) return;
  compiling.references.store?.(value);
  hintPlaces.set(value, compiling.references.count++);
}

/** Lets go of the latest objects in `%^H`, oldest first. */
export function releaseGuards(count: number): void {
  for (const { object } of compiling.guards.splice(-count)) release(object);
}

/** A built module has no scopes to restore pragmas, so each action brings its own. Their references are mere text. */
export function resumeCompiling(pragmas: Pragmas): void {
  const hintHash = pragmas.hintHash && new Map(pragmas.hintHash);
  for (const [key, value] of compiling.pragmas.hintHash ?? [])
    if (typeof value === "object" && typeof hintHash?.get(key) === "string") hintHash.set(key, value);
  compiling.pragmas = hintHash ? { ...pragmas, hintHash } : pragmas;
}
