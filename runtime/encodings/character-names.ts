import { classLoader } from "../symbols/methods.ts";
import { fail } from "../values/errors.ts";

/** The names weigh a megabyte, so they are a module, _charnames.pm, which is loaded when the first is looked up. */
export const characterNames: { lookUp?: (name: string) => string | undefined } = {};

/** The character or sequence of `\N{name}`, under the `use charnames` that is being compiled. */
export function characterNamed(name: string): string | undefined {
  if (!characterNames.lookUp) classLoader.load?.("_charnames.pm");
  return (characterNames.lookUp ?? fail(`\\N{${name}} needs "use charnames" in a built program`))(name);
}
