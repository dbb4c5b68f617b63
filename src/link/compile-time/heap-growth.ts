// Only a thread of its own can end with perl's message when the heap is full. Starting one takes time, so a program gets it for
// that reason only if its text sets no bound on what it stores.

import type { Node } from "../../analyze/walk.ts";
import { allNodes } from "./nodes.ts";

/** A loop of no more turns is taken to be harmless. */
const FEW = 10_000;
const READS = new Set(["readline", "<<>>", "read", "sysread", "getc", "readdir", "each", "shift", "pop"]);
const STORES = new Set(["push", "unshift", "splice"]);

/** A range or a repetition that may be long. */
function isLongList(node: Node): boolean {
  const isRepetition = node.kind === "Binary" && node.operator === "x";
  if (node.kind !== "Range" && !isRepetition) return false;
  return node.right.kind !== "LastIndex" && !(node.right.kind === "Number" && Number(node.right.value) <= FEW);
}

/** One that uses up its input, or walks a list that is there already, stores no more than in proportion to that. */
function isUnboundedLoop(node: Node): boolean {
  if (node.kind === "Foreach") return allNodes(node.list).some(isLongList);
  if (node.kind !== "While" && node.kind !== "ModifierLoop") return false;
  return !node.test || !allNodes(node.test).some((part) => part.kind === "Builtin" && READS.has(part.name));
}

function stores(node: Node): boolean {
  if (node.kind === "Builtin") return STORES.has(node.name);
  if (node.kind === "AnonymousArray" || node.kind === "AnonymousHash" || node.kind === "AnonymousSub") return true;
  if (node.kind !== "Assignment" && node.kind !== "CompoundAssignment" && node.kind !== "Increment") return false;
  const { target } = node;
  const isList = target.kind === "Variable" && target.sigil !== "$";
  return isList || target.kind === "Element" || (node.kind === "CompoundAssignment" && node.operator === ".");
}

export function mayFillHeap(body: Node): boolean {
  return allNodes(body).some((node) =>
    node.kind === "ListTransform"
      ? node.name === "map" && node.items.flatMap(allNodes).some(isLongList)
      : isUnboundedLoop(node) && allNodes(node).some(stores),
  );
}
