import * as runtime from "../../runtime/operations.ts";
import type { RuntimeName } from "./expressions.ts";

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false finally for
  function if implements import in instanceof interface let new null package private protected public return static super switch this
  throw true try typeof undefined var void while with yield async NaN Infinity Map Math Object globalThis callableScript exportedSub importPackage linkJavaScript
  args context thrown runtime links mark outerMatch leftMatch leaving conceal goal frame`.split(/\s+/),
);

/** Temporaries, parameters, and what is named after a loop's walk. */
const DERIVED = /^(?:(?:t|arg)\d+|(?:count|first|last)(?:_\d+)?)$/;

let exported: Set<string> | undefined;

export function isRuntimeExport(name: string): name is RuntimeName {
  exported ??= new Set(Object.keys(runtime));
  return exported.has(name);
}

const exportNames = new Map<unknown, RuntimeName>();

/** The name under which the runtime exports a function. */
export function runtimeNameOf(wanted: unknown): RuntimeName {
  if (exportNames.size === 0)
    for (const [name, value] of Object.entries(runtime)) exportNames.set(value, name as RuntimeName);
  const name = exportNames.get(wanted);
  if (name === undefined) throw new Error(`The runtime does not export ${(wanted as { name: string }).name}`);
  return name;
}

function clean(text: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(text) ? text : text.replace(/[^\w$]/g, "_").replace(/^(?=\d|$)/, "_");
}

/** The JavaScript identifiers in use. They stay as close to the Perl names as they can. */
export class Names {
  private readonly taken = new Set<string>();
  private readonly released = new Set<string>();
  private readonly suffixes = new Map<string, number>();

  private isFree(name: string): boolean {
    return !this.taken.has(name) && !RESERVED.has(name) && !isRuntimeExport(name) && !DERIVED.test(name);
  }

  /** `fallback` is tried before a number is added. */
  take(wanted: string, fallback?: string): string {
    let name = clean(wanted);
    if (!this.isFree(name) && fallback) name = clean(fallback);
    const stem = name;
    // Counting starts afresh only while that is cheap, so that a thousand namesakes take linear time.
    let suffix = this.suffixes.get(stem) ?? 2;
    while (!this.isFree(name)) name = `${stem}_${suffix++}`;
    if (suffix > 9) this.suffixes.set(stem, suffix);
    this.taken.add(name);
    return name;
  }

  /** A name that no scope has had, for something that all of them must see. */
  takeUnused(wanted: string): string {
    let name = this.take(wanted);
    while (this.released.has(name)) name = this.take(wanted);
    return name;
  }

  release(name: string): void {
    this.taken.delete(name);
    this.released.add(name);
  }
}
