import { moduleFile } from "../../../runtime/program/module-files.ts";
import { standardModules } from "../../../runtime/program/standard-modules.ts";
import { forEachChildOrLiteral, type Node } from "../../analyze/walk.ts";
import type { Unit } from "../../ast/index.ts";

/** Small, and wanted by much code that is put together as a program runs. */
const PRAGMAS = ["strict.pm", "warnings.pm", "feature.pm", "utf8.pm"];

/** The modules that a string eval may load, going by the strings and data of a file: `"use Foo"`, or a standard module's name. */
export function modulesNamedInStrings(unit: Unit): string[] {
  const files = new Set(PRAGMAS);
  const scan = (text: string): void => {
    for (const [, module] of text.matchAll(/\b(?:use|no|require)\s+([A-Za-z]\w*(?:::\w+)*)/g))
      files.add(moduleFile(module));
    for (const name of [text, moduleFile(text)])
      if (/^[A-Z]\w/.test(name) && standardModules.has(name)) files.add(name);
  };
  scan(unit.data?.text ?? "");
  const pending: Node[] = [unit.body];
  for (const node of pending) {
    if (node.kind === "String") scan(node.value);
    forEachChildOrLiteral(node, (child) => pending.push(child));
  }
  return [...files];
}
