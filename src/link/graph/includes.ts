import { files } from "../../../runtime/host/index.ts";
import * as runtime from "../../../runtime/index.ts";
import { standardModules } from "../../../runtime/program/standard-modules.ts";

function modulesUnder(folder: string, prefix: string): string[] {
  return (files.list(`${folder}/${prefix}`) ?? [])
    .sort()
    .flatMap((entry) => (/\.p[ml]$/.test(entry) ? [prefix + entry] : modulesUnder(folder, `${prefix}${entry}/`)));
}

/** The files for module names such as `Foo::Bar` and `Foo::*`, where a wildcard reaches into deeper packages too. */
export function expandModuleNames(patterns: string[]): string[] {
  return patterns.flatMap((pattern) => {
    const stem = pattern.replaceAll("::", "/");
    if (!stem.includes("*")) return [/\.p[ml]$/.test(stem) ? stem : `${stem}.pm`];
    const prefix = stem.slice(0, stem.lastIndexOf("/", stem.indexOf("*")) + 1);
    const matcher = new RegExp(`^${stem.replace(/[^\w*/]/g, "\\$&").replaceAll("*", ".*")}(\\.p[ml])?$`);
    const folders = runtime
      .glob("main::INC")
      .array.values()
      .filter((folder) => typeof folder === "string");
    return [...standardModules.keys(), ...folders.flatMap((folder) => modulesUnder(folder, prefix))].filter((name) =>
      matcher.test(name),
    );
  });
}
