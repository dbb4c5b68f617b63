import { findGlob, glob, splitName } from "../symbols/stash.ts";
import { defineNatives } from "../symbols/subs.ts";
import { toCharacters } from "../values/convert.ts";
import { fail, location, raise } from "../values/errors.ts";

/** Other systems' constants. Portable code imports them, and asks for their values inside `eval`. Gives the names. */
export function defineForeignConstants(home: string, list: string, ending = "\n"): string[] {
  const names = list.trim().split(/\s+/);
  for (const name of names) {
    const refuse = (): never =>
      raise(`Your vendor has not defined ${home} macro ${name}, used${location().replace(/\.\n$/, ending)}`);
    defineNatives(home, { [name]: refuse });
  }
  return names;
}

/**
 * Has a module of constants refuse any other name in perl's words, which IPC::System::Simple and its like look for.
 * `complaint` is for a sub that it only declares.
 */
export function refuseOtherMacros(home: string, ending = "\n", complaint?: (name: string) => string): void {
  defineNatives(home, {
    AUTOLOAD(): void {
      const [, name] = splitName(toCharacters(glob(`${home}::AUTOLOAD`).scalar.get()));
      if (complaint && findGlob(`${home}::${name}`)?.slots.code) fail(complaint(name));
      if (name !== "DESTROY") raise(`${name} is not a valid ${home} macro${location().replace(/\.\n$/, ending)}`);
    },
  });
}
