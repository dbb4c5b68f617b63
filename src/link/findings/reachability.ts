import type { Node } from "../../analyze/walk.ts";
import type { Graph } from "../graph/graph.ts";
import type { PerlFile } from "../graph/perl-file.ts";
import { Reachability } from "../graph/reachability.ts";

/** The files that may be loaded, and the definitions of subs in them that nothing calls. */
export function reachable({ entry, files, reasons, isOwn }: Graph): { loaded: PerlFile[]; uncalled: Set<Node> } {
  const reachability = new Reachability(files, (_, file) => !isOwn(file));
  reachability.load(entry);
  for (const file of files.values())
    if (isOwn(file) || file.seenLoading || reasons.get(file.name)?.how === "included") reachability.load(file);
  const uncalled = new Set(reachability.uncalled());
  return { loaded: [...reachability.loaded], uncalled };
}
