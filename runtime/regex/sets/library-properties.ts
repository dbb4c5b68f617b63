import { callList } from "../../symbols/calls.ts";
import { findGlob } from "../../symbols/stash.ts";
import { toInteger } from "../../values/convert.ts";
import { hooks } from "../../values/hooks.ts";
import { nested } from "../../values/lifetime.ts";
import { loose } from "./property-names.ts";
import { type CharacterSet, MAX_CODE, ranges } from "./set.ts";

declare module "../../values/hooks.ts" {
  interface Hooks {
    /** The inversion list of a property that is quicker to find without Unicode::UCD. */
    quickProperty?: (name: string) => number[] | undefined;
  }
}

/** The properties with many values that JavaScript does not have. */
const MISSING =
  /^(?:is)?(?:age|in|presentin|bc|bidiclass|bpt|bidipairedbrackettype|ccc|canonicalcombiningclass|dt|decompositiontype|ea|eastasianwidth|gcb|graphemeclusterbreak|hst|hangulsyllabletype|jg|joininggroup|jt|joiningtype|lb|linebreak|nt|numerictype|nv|numericvalue|sb|sentencebreak|vo|verticalorientation|wb|wordbreak)[=:]/;

const found = new Map<string, CharacterSet | undefined>();

/** Inversion lists that a build has looked up, which spares the program Unicode::UCD. */
export const builtProperties: { lists: Map<string, number[]>; lookUp?: (name: string) => number[] } = {
  lists: /* @__PURE__ */ new Map(),
};

export function defineProperty(name: string, list: number[]): void {
  builtProperties.lists.set(name, list);
}

/** An inversion list gives the start of each range, and then the first code point after it. */
export function inversionList(name: string): number[] {
  const quick = hooks.quickProperty?.(name);
  if (quick) return quick;
  hooks.loadModule?.("Unicode/UCD.pm");
  const list = findGlob("Unicode::UCD::prop_invlist")?.slots.code;
  return list ? callList(list, [name]).map((start) => toInteger(start)) : [];
}

function lookUp(name: string): CharacterSet | undefined {
  const starts = [...(builtProperties.lists.get(name) ?? (builtProperties.lookUp ?? inversionList)(name))];
  if (starts.length === 0) return undefined;
  if (starts.length % 2 === 1) starts.push(MAX_CODE + 1);
  return ranges(starts.map((start, index) => Math.min(start - (index % 2), MAX_CODE)));
}

/** A property from the tables of an installed perl's library. */
export function libraryProperty(name: string): CharacterSet | undefined {
  if (!found.has(name) && MISSING.test(loose(name)))
    found.set(
      name,
      nested(() => lookUp(name)),
    );
  return found.get(name);
}
