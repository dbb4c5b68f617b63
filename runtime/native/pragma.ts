import { glob } from "../symbols/stash.ts";
import { defineNatives } from "../symbols/subs.ts";
import { toCharacters } from "../values/convert.ts";
import type { Value } from "../values/value.ts";

export function wordsOf(values: Value[]): string[] {
  return values.map((value) => toCharacters(value));
}

export function setVersion(home: string, version: string): void {
  glob(`${home}::VERSION`).scalar.set(version);
}

/** Defines `use name` and `no name`, which `apply` tells apart by `on`. */
export function definePragma(name: string, version: string, apply: (words: string[], on: boolean) => void): void {
  setVersion(name, version);
  defineNatives(name, {
    import: (values) => apply(wordsOf(values.slice(1)), true),
    unimport: (values) => apply(wordsOf(values.slice(1)), false),
  });
}
