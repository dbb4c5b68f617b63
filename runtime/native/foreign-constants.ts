import { defineNatives } from "../symbols/subs.ts";
import { location, raise } from "../values/errors.ts";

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
