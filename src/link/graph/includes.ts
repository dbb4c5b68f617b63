import { files } from "../../../runtime/host/index.ts";
import * as runtime from "../../../runtime/index.ts";
import { standardModules } from "../../../runtime/program/standard-modules.ts";

function modulesUnder(folder: string, prefix: string): string[] {
  return (files.list(`${folder}/${prefix}`) ?? [])
    .sort()
    .flatMap((entry) => (/\.p[ml]$/.test(entry) ? [prefix + entry] : modulesUnder(folder, `${prefix}${entry}/`)));
}

export function searchedFolders(): string[] {
  return runtime
    .glob("main::INC")
    .array.values()
    .filter((folder) => typeof folder === "string");
}

/** Tests file names against a name such as `Foo::*`, where a wildcard reaches into deeper packages too. */
export function namePattern(pattern: string): RegExp {
  const stem = pattern.replaceAll("::", "/");
  return new RegExp(`^${stem.replace(/[^\w*/]/g, "\\$&").replaceAll("*", ".*")}(\\.p[ml])?$`);
}

/** The files for module names such as `Foo::Bar` and `Foo::*`. */
export function expandModuleNames(patterns: string[]): string[] {
  return patterns.flatMap((pattern) => {
    const stem = pattern.replaceAll("::", "/");
    if (!stem.includes("*")) return [/\.p[ml]$/.test(stem) ? stem : `${stem}.pm`];
    const prefix = stem.slice(0, stem.lastIndexOf("/", stem.indexOf("*")) + 1);
    const matcher = namePattern(pattern);
    const onDisk = searchedFolders().flatMap((folder) => modulesUnder(folder, prefix));
    return [...standardModules.keys(), ...onDisk].filter((name) => matcher.test(name));
  });
}
