// The names of Unicode characters weigh megabytes, and most programs need them only while they are compiled.

import { allNodes } from "../compile-time/nodes.ts";
import type { PerlFile } from "./perl-file.ts";

export const NAME_MODULES = ["charnames.pm", "_charnames.pm"];
export const NAMED_CHARACTER = /\\N\{(?!U\+|\d)/;

/** Whether it may look a name up as it runs: by a function, or in text that it may yet compile as code or as a pattern. */
export function looksUpNames({ source, unit, carried }: PerlFile): boolean {
  if (carried) return NAMED_CHARACTER.test(source) || /\bcharnames\b/.test(source);
  return allNodes(unit.body).some((node) => {
    if (node.kind === "Use") return node.module === "charnames" && node.version !== undefined;
    if (node.kind === "String") return NAMED_CHARACTER.test(node.value) || /\bcharnames\b/.test(node.value);
    return node.kind === "Variable" && node.name.includes("charnames::");
  });
}
