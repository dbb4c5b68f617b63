// An eval that was compiled when building is found by the variables that it can see. Where a site shows it a set that none
// was compiled for, nothing will use them, and so they need not be handed over, nor be cells for that.

import type { EvalString } from "../../ast/index.ts";
import { allNodes } from "../compile-time/nodes.ts";
import type { ForeseenEval } from "./foreseen-evals.ts";
import { homeOf, type PerlFile } from "./perl-file.ts";

function evalsIn({ unit }: PerlFile): EvalString[] {
  return allNodes(unit.body).filter((node) => node.kind === "EvalString");
}

function packagesOf(file: PerlFile): string[] {
  const { steps } = file.compilation;
  return [
    homeOf(file),
    ...steps.flatMap((step) => (step.kind === "Package" || step.kind === "Class" ? step.name : [])),
  ];
}

/** The name of a lexical sub has its prototype after it. */
function keyOf(names: string[]): string {
  return [...new Set(names.map((name) => name.replace(/\(.*/s, "")))].sort().join();
}

/** For a program without the compiler. Has such sites show nothing, and gives the files that have changed. */
export function blindEvals(files: PerlFile[], evals: ForeseenEval[]): Set<PerlFile> {
  const compiledFor = new Set(evals.map(({ lexicals }) => keyOf(Object.keys(lexicals))));
  const changed = new Set<PerlFile>();
  // Such a site must not come to fit an eval that was compiled with no variables around it.
  const bare = new Set(
    evals.flatMap(({ lexicals, pragmas }) => (Object.keys(lexicals).length > 0 ? [] : pragmas.package)),
  );
  for (const file of files.filter((one) => !packagesOf(one).some((name) => bare.has(name))))
    for (const site of evalsIn(file)) {
      if (site.visible.length === 0 || compiledFor.has(keyOf(site.visible.map(({ sigil, name }) => sigil + name))))
        continue;
      site.visible = [];
      changed.add(file);
    }
  return changed;
}
