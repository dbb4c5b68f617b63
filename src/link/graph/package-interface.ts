import * as runtime from "../../../runtime/index.ts";
import { moduleFile } from "../../../runtime/program/module-files.ts";
import type { Subroutine } from "../../ast/index.ts";
import type { Step } from "../../pipeline.ts";
import { type Parameter, parametersOf } from "./parameters.ts";

/** What a .pm is to the JavaScript that imports it. */
export interface PackageInterface {
  name: string;
  /** Its constructor has `%args`. */
  takesPairs: boolean;
  /** `inherited` subs are methods only, not named exports. */
  subs: { name: string; parameters: Parameter[]; inherited: boolean }[];
}

export interface ModuleIdentity {
  package: string;
  /** What `require` is given. */
  name: string;
  /** The folder that must be in `@INC` for its siblings to be found. */
  root: string;
}

/** Perl calls these itself. An export named `then` would make the module a promise. */
const NOT_FOR_JAVASCRIPT = /^(BEGIN|END|DESTROY|AUTOLOAD|CLONE|import|unimport|default|then)$|\P{ID_Continue}|^\d/u;

/** The main package is the one that the path spells, as lib/Foo/Bar.pm does Foo::Bar, or else the first. */
export function identifyModule(path: string, steps: Step[]): ModuleIdentity {
  const packages = steps.flatMap((step) => (step.kind === "Package" ? step.name : []));
  for (const candidate of packages.toSorted((left, right) => right.length - left.length)) {
    const name = moduleFile(candidate);
    if (`/${path}`.endsWith(`/${name}`))
      return { package: candidate, name, root: path.slice(0, -name.length).replace(/(?<=.)\/$/, "") || "." };
  }
  return { package: packages[0] ?? "main", name: path, root: path.replace(/\/?[^/]*$/, "") || "." };
}

/** The subs that a package defines or passes on through Exporter, but not those that it imports for its own use. */
function subsOf(name: string): [string, runtime.Code][] {
  const globs = runtime.findStash(name)?.globs ?? new Map<string, runtime.Glob>();
  const offered = ["EXPORT", "EXPORT_OK"].flatMap((list) => globs.get(list)?.slots.array?.values() ?? []);
  return [...globs].flatMap(([sub, { slots, imported }]): [string, runtime.Code][] => {
    const { code } = slots;
    if (!code?.body || NOT_FOR_JAVASCRIPT.test(sub)) return [];
    const [home, original] = runtime.splitName(code.traits.name);
    const own = home === name || !imported.includes("&") || original === "__ANON__";
    return own || offered.includes(sub) || offered.includes(`&${sub}`) ? [[sub, code]] : [];
  });
}

/** Reads a package that has been loaded into this runtime. `definitions` are by qualified name. */
export function interfaceOf(name: string, definitions: Map<string, Subroutine>): PackageInterface {
  const subs = new Map<string, PackageInterface["subs"][number]>();
  for (const owner of runtime.ancestorsOf(runtime.stashNamed(name)).filter((ancestor) => ancestor !== "Exporter")) {
    for (const [sub, code] of subsOf(owner)) {
      const parameters = code.traits.constant ? [] : parametersOf(definitions.get(code.traits.name));
      if (!subs.has(sub)) subs.set(sub, { name: sub, parameters, inherited: owner !== name });
    }
  }
  const takesPairs = subs.get("new")?.parameters[1]?.pairs === true;
  return { name, takesPairs, subs: [...subs.values()].sort((left, right) => (left.name < right.name ? -1 : 1)) };
}
