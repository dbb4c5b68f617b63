import { glob, qualify } from "../symbols/stash.ts";
import { isTrue, toCharacters } from "../values/convert.ts";
import { hooks } from "../values/hooks.ts";
import type { Value } from "../values/value.ts";

/** `-s`: leading arguments such as `-name` and `-name=value` become variables of `main`. */
export function takeSwitchVariables(): void {
  const words = glob("ARGV").array;
  while (/^-./s.test(toCharacters(words.get(0) ?? ""))) {
    const word = toCharacters(words.shift());
    if (word === "--") return;
    const [, name, value] = /^-([^=]*)(?:=(.*))?$/s.exec(word) as RegExpExecArray;
    glob(qualify(name, "main")).scalar.set(value ?? 1);
  }
}

/** `-W` and `-X` */
export function forceWarnings([on]: Value[]): void {
  hooks.forcedWarnings = isTrue(on);
}
