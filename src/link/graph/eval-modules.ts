import { moduleFile, standInFile } from "../../../runtime/program/module-files.ts";
import { standardModules } from "../../../runtime/program/standard-modules.ts";
import { forEachChildOrLiteral, type Node } from "../../analyze/walk.ts";
import type { Unit } from "../../ast/index.ts";

/** Small, and wanted by much code that is put together as a program runs. */
const PRAGMAS = ["strict.pm", "warnings.pm", "feature.pm", "utf8.pm"];

/** The files of the modules that a file's strings and data name: as in `"use Foo"`, or alone if `isKnown`. */
function namedInStrings(unit: Unit, isKnown: (file: string) => boolean): string[] {
  const files = new Set<string>();
  const scan = (text: string): void => {
    for (const [, module] of text.matchAll(/\b(?:use|no|require)\s+([A-Za-z]\w*(?:::\w+)*)/g))
      files.add(moduleFile(module));
    for (const name of [text, moduleFile(text)]) if (/^[A-Z]\w/.test(name) && isKnown(name)) files.add(name);
  };
  scan(unit.data?.text ?? "");
  const pending: Node[] = [unit.body];
  for (const node of pending) {
    if (node.kind === "String") scan(node.value);
    forEachChildOrLiteral(node, (child) => pending.push(child));
  }
  return [...files];
}

/** The modules that a string eval may load. */
export function modulesNamedInStrings(unit: Unit): string[] {
  return [...PRAGMAS, ...namedInStrings(unit, (file) => standardModules.has(file))];
}

/** Our stand-ins for the modules that a string eval may load. */
export function standInsNamedInStrings(unit: Unit): string[] {
  const standInOf = (file: string): string => standInFile(file.replace(/\.pm$/, ""));
  const hasStandIn = (file: string): boolean => standardModules.has(standInOf(file));
  return namedInStrings(unit, hasStandIn).filter(hasStandIn).map(standInOf);
}
