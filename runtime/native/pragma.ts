import { glob } from "../symbols/stash.ts";
import { defineNatives } from "../symbols/subs.ts";
import { toCharacters } from "../values/convert.ts";
import { Fatal, location } from "../values/errors.ts";
import type { Value } from "../values/value.ts";

/** A bundle defines this if its Perl has no way to call an `import`. */
declare const NEVER_IMPORTS: true | undefined;

/** Starts an `import`. In such a bundle it shows the code after it to be out of reach. */
export function beginImport(): void {
  if (typeof NEVER_IMPORTS !== "undefined") throw new Fatal(`This build has left out import${location()}`);
}

export function wordsOf(values: Value[]): string[] {
  return values.map((value) => toCharacters(value));
}

export function setVersion(home: string, version: string): void {
  glob(`${home}::VERSION`).scalar.set(version);
}

/** Defines `use name` and `no name`, which `apply` tells apart by `on`. */
export function definePragma(name: string, version: string, apply: (words: string[], on: boolean) => void): void {
  setVersion(name, version);
  const turn = (on: boolean) => (values: Value[]) => {
    beginImport();
    return apply(wordsOf(values.slice(1)), on);
  };
  defineNatives(name, { import: turn(true), unimport: turn(false) });
}
