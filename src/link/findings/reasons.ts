// Why a build has a module, or the compiler.

import { moduleFile, moduleName } from "../../../runtime/program/module-files.ts";
import { STANDARD_FOLDER } from "../../../runtime/program/standard-modules.ts";
import type { CompilerNeed } from "../graph/completion.ts";
import type { Reason } from "../graph/gatherer.ts";
import type { Graph } from "../graph/graph.ts";

export const CAUSES: Record<CompilerNeed["kind"], string> = {
  eval: "a string eval",
  pattern: 'a pattern that interpolates under use re "eval"',
  load: "a computed file name",
  "core-sub": "a built-in function that is used as a sub",
  search: "a file that may turn up in a changed @INC",
};

const VERBS: Record<Reason["how"], string> = {
  loaded: "is loaded at",
  required: "is required at",
  needed: "may be needed by",
  guessed: "may be loaded by a name that is computed or spelled in",
  included: "is named by --include",
};

/** From a file back to the entry, a line for each step. */
function chain(first: string | undefined, { reasons, names, entry }: Graph): string[] {
  const lines = new Map<string, string>();
  for (let name = first; name !== undefined && name !== entry.name && !lines.has(name); ) {
    const { how, by, line } = reasons.get(name) as Reason;
    lines.set(name, [moduleName(name), VERBS[how], by, line && `line ${line}`].filter(Boolean).join(" "));
    name = by === undefined ? undefined : names.get(by);
  }
  return [...lines.values()];
}

/** `wanted` is a module, a file, or `compiler`. */
export function explain(wanted: string, graph: Graph): string[] {
  const { files, natives, carried, compiler, needs, names } = graph;
  if (wanted === "compiler") {
    if (!compiler) return ["The compiler is not in the build"];
    const isSure = ({ path }: CompilerNeed): boolean => path === graph.entry.path || files.has(names.get(path) ?? "");
    const [first, ...others] = [
      compiler,
      ...needs.filter((need) => need.at !== compiler.at && !need.isKnown && isSure(need)),
    ].map(({ kind, at }) => `${CAUSES[kind]} at ${at.pragmas.file} line ${at.line}`);
    const steps = chain(names.get(compiler.path), graph);
    return [
      `The compiler is linked for ${first}`,
      ...steps,
      ...others.map((other) => `It is also needed for ${other}`),
    ];
  }
  const name = /[./]/.test(wanted) ? wanted : moduleFile(wanted);
  const data = carried.get(name) ?? carried.get(`${STANDARD_FOLDER}/${name}`);
  if (files.has(name) || natives.has(name) || (data && graph.reasons.has(name))) return chain(name, graph);
  if (!data) return [name === graph.entry.name ? `${wanted} is what is being built` : `${wanted} is not in the build`];
  const reader = names.get(data.reader) ?? data.reader;
  return [
    `${wanted} is data for ${moduleName(reader)}`,
    ...chain(graph.reasons.has(reader) ? reader : undefined, graph),
  ];
}
