import { fail } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";

/** The character or sequence of `\N{name}`, under the `use charnames` that is being compiled. */
export function characterNamed(name: string): string | undefined {
  if (!hooks.characterNamed) hooks.loadModule?.("_charnames.pm");
  return (hooks.characterNamed ?? fail(`\\N{${name}} needs "use charnames" in a built program`))(name);
}
