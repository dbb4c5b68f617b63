import { arrayOf } from "../symbols/dereference.ts";
import { listMethod, scalarMethod } from "../symbols/methods.ts";
import { findGlob, glob } from "../symbols/stash.ts";
import { defineNatives } from "../symbols/subs.ts";
import { anonymousArray } from "../values/array.ts";
import { isTrue, toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { site } from "../values/site.ts";
import { textFrom } from "../values/text.ts";
import type { Value } from "../values/value.ts";
import { importSlot, slotOf } from "./importing.ts";
import { beginImport, setVersion, wordsOf } from "./pragma.ts";
import { warnAlways } from "./pragma-warnings.ts";

function bare(name: string): string {
  return name[0] === "&" ? name.slice(1) : name;
}

/** The names in `@EXPORT`, `@EXPORT_OK` or `@EXPORT_FAIL`. */
function exportList(home: string, list: string): string[] {
  return wordsOf(findGlob(`${home}::${list}`)?.slots.array?.values() ?? []).map(bare);
}

export function taggedNames(home: string, tag: string): string[] | undefined {
  const names = findGlob(`${home}::EXPORT_TAGS`)?.slots.hash?.get(tag);
  return names === undefined ? undefined : wordsOf(arrayOf(names).values());
}

/** Expands `:tag`, `/pattern/` and `!name`. A list that starts by taking away starts from the defaults. */
function expand(home: string, words: string[], exportable: Set<string>, complaints: string[]): string[] {
  const chosen = new Set(words[0][0] === "!" ? exportList(home, "EXPORT") : []);
  for (const word of words) {
    const specification = word.replace(/^!/, "");
    const pattern = /^\/(.*)\/$/s.exec(specification)?.[1];
    let names: string[] | undefined = [specification];
    if (specification === ":DEFAULT") names = exportList(home, "EXPORT");
    else if (specification[0] === ":") names = taggedNames(home, specification.slice(1));
    else if (pattern !== undefined) {
      const matcher = new RegExp(pattern.replace(/\\A/g, "^").replace(/\\z/gi, "$"));
      names = [...exportable].filter((name) => matcher.test(name));
    }
    if (!names) {
      warnAlways(`"${specification.slice(1)}" is not defined in %${home}::EXPORT_TAGS`);
      complaints.push("");
    }
    for (const name of names ?? []) chosen[word[0] === "!" ? "delete" : "add"](bare(name));
  }
  return [...chosen];
}

/** The symbols that an import list asks for. A number in it is a version to check. */
function requested(home: string, words: string[]): string[] {
  const exportable = new Set([...exportList(home, "EXPORT"), ...exportList(home, "EXPORT_OK")]);
  const complaints: string[] = [];
  const asked = words.some((word) => /^[:/!]/.test(word)) ? expand(home, words, exportable, complaints) : words;
  const names: string[] = [];
  for (const name of asked.map(bare)) {
    if (exportable.has(name)) names.push(name);
    else if (/^\d/.test(name)) {
      scalarMethod("VERSION", textFrom(home), name);
      if (asked.length === 1) return exportList(home, "EXPORT");
      if (asked.length === 2 && asked[1] === "") return [];
    } else complaints.push(`"${name}" is not exported by the ${home} module\n`);
  }
  if (complaints.length > 0) fail(`${complaints.join("")}Can't continue after import errors`);
  return names;
}

/** Those of `@EXPORT_FAIL` go to the module's `export_fail`, which gives back the ones that it cannot provide. */
function refuseUnavailable(home: string, names: string[]): void {
  const doubtful = exportList(home, "EXPORT_FAIL");
  const asked = names.filter((name) => doubtful.includes(name));
  const refused = asked.length > 0 ? wordsOf(listMethod("export_fail", [home, ...asked].map(textFrom))) : [];
  for (const name of refused) warnAlways(`"${name}" is not implemented by the ${home} module on this architecture`);
  if (refused.length > 0) fail("Can't continue after import errors");
}

/** What Exporter's `import` does. */
export function exportSymbols(module: Value, target: string, list: Value[]): void {
  const home = toCharacters(module);
  const names = list.length > 0 ? requested(home, wordsOf(list)) : exportList(home, "EXPORT");
  refuseUnavailable(home, names);
  if (isTrue(findGlob("Exporter::Verbose")?.scalar.get()))
    warnAlways(`Importing into ${target} from ${home}: ${names.toSorted().join(", ")}`);
  for (const word of names) {
    const [, sigil, name] = /^([^\w\x80-\uffff]?)(.*)/s.exec(word) as RegExpExecArray;
    if (!"$@%*".includes(sigil)) fail(`Can't export symbol: ${word}`);
    importSlot(glob(`${target}::${name}`), slotOf(glob(`${home}::${name}`), sigil || "&"));
  }
}

export interface Exports {
  /** `@EXPORT` */
  byDefault?: readonly string[];
  /** `@EXPORT_OK` */
  onRequest?: readonly string[];
  /** `%EXPORT_TAGS` */
  tags?: Readonly<Record<string, readonly string[]>>;
  version?: string;
}

/** Makes a module in TypeScript an exporter. */
export function declareExports(home: string, { byDefault = [], onRequest = [], tags = {}, version }: Exports): void {
  glob(`${home}::EXPORT`).array.assign([...byDefault]);
  glob(`${home}::EXPORT_OK`).array.assign([...onRequest]);
  for (const [tag, names] of Object.entries(tags))
    glob(`${home}::EXPORT_TAGS`).hash.set(tag, anonymousArray([...names]));
  if (version !== undefined) setVersion(home, version);
  defineNatives(home, {
    import([module, ...list]) {
      beginImport();
      return exportSymbols(module, site.pragmas.package, list);
    },
  });
}

/** The names of the subs in a table for `defineNatives`, without their prototypes. */
export function subNames(natives: object): string[] {
  return Object.keys(natives).map((key) => key.split("(")[0]);
}
