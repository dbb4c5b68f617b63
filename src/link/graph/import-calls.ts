// Whether a built script may call an `import`. One that cannot does without the code of ours.

import { forEachChild, type Node } from "../../analyze/walk.ts";
import type { Graph } from "./graph.ts";
import { type PerlFile, withVariants } from "./perl-file.ts";

/** By its name, by a computed one, through `can` or through a stash. */
function mayFindImport(node: Node): boolean {
  let found =
    (node.kind === "Variable" && /import$|::$|UNIVERSAL::can$/.test(node.name)) ||
    (node.kind === "MethodCall" && (typeof node.method !== "string" || /import$|\bcan$/.test(node.method)));
  forEachChild(node, (child) => {
    found ||= mayFindImport(child);
  });
  return found;
}

export function mayCallImport({ entry, files, evals, exports, needs, natives }: Graph): boolean {
  const calls = ({ emitted, unit }: PerlFile): boolean =>
    !emitted || emitted.needs.everything || emitted.imports.has("use") || mayFindImport(unit.body);
  const isOpen = exports !== undefined || needs.length > 0 || natives.has("JS.pm");
  return isOpen || [...withVariants([entry, ...files.values()]), ...evals].some(calls);
}
