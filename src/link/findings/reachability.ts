// Which parts of its libraries a program may run. Subs go by their bare names, which can only take in too many.

import { moduleFile } from "../../../runtime/program/module-files.ts";
import { forEachChildOrLiteral, type Node } from "../../analyze/walk.ts";
import type { Graph } from "../graph/graph.ts";
import type { PerlFile } from "../graph/perl-file.ts";

/** Perl calls these itself, as it does the methods of a tie. */
const CALLED_BY_PERL = /^(?:[A-Z_]+|import|unimport)$/;

function bareName(name: string): string {
  return name.slice(name.lastIndexOf(":") + 1);
}

/** A list of exports names subs without calling them. */
function isExportList(node: Node): boolean {
  if (node.kind === "Use") return true;
  const target = node.kind === "Assignment" && (node.target.kind === "Declaration" ? node.target.target : node.target);
  return Boolean(target && target.kind === "Variable" && /\bEXPORT/.test(target.name));
}

/** The files that may be loaded, and the definitions of subs in them that nothing calls. */
export function reachable({ entry, files, reasons, isOwn }: Graph): { loaded: PerlFile[]; uncalled: Set<Node> } {
  const loaded = new Set<PerlFile>();
  const mentioned = new Set<string>();
  const waiting = new Map<string, Node[]>();
  const pending: [Node, PerlFile][] = [];
  const homes = new Map<Node, PerlFile>();
  const load = (file: PerlFile | undefined): void => {
    if (file && !loaded.has(file)) pending.push([file.unit.body, file]);
    if (file) loaded.add(file);
  };
  const mention = (name: string): void => {
    mentioned.add(name);
    for (const node of waiting.get(name) ?? []) pending.push([node, homes.get(node) as PerlFile]);
    waiting.delete(name);
  };
  load(entry);
  for (const file of files.values())
    if (isOwn(file) || file.seenLoading || reasons.get(file.name)?.how === "included") load(file);
  for (const [node, file] of pending) {
    if (node.kind === "SubDefinition" && !isOwn(file)) {
      const name = bareName(node.sub.name);
      if (!mentioned.has(name) && !CALLED_BY_PERL.test(name)) {
        homes.set(node, file);
        waiting.set(name, [...(waiting.get(name) ?? []), node]);
        continue;
      }
    }
    if (node.kind === "Variable" && /[&*]/.test(node.sigil)) mention(bareName(node.name));
    else if (node.kind === "MethodCall" && typeof node.method === "string") mention(bareName(node.method));
    else if (node.kind === "String" && node.value.length < 100) mention(bareName(node.value));
    else if (node.kind === "Require" && node.operand.kind === "String") load(files.get(node.operand.value));
    else if (node.kind === "Use" && node.module) load(files.get(moduleFile(node.module)));
    if (!isExportList(node) || (node.kind === "Use" && node.module === "overload"))
      forEachChildOrLiteral(node, (child) => pending.push([child, file]));
  }
  return { loaded: [...loaded], uncalled: new Set([...waiting.values()].flat()) };
}
