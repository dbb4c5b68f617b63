// Starting a thread takes longer than all the rest of a one-liner's run, so one that needs none stays where it is.

import { freshPragmas } from "../../runtime/program/compiling.ts";
import { BUNDLE_SHIFT, BUNDLES } from "../../runtime/symbols/features.ts";
import type { Node } from "../analyze/walk.ts";
import { dryParse } from "../link/compile-time/dry-parse.ts";
import { mayFillHeap } from "../link/compile-time/heap-growth.ts";
import { allNodes } from "../link/compile-time/nodes.ts";
import { readCommandLine } from "../switches/parse.ts";
import { Switches } from "../switches/switches.ts";
import { UsageError } from "../switches/usage-error.ts";
import { wrappingFor } from "../switches/wrapping.ts";

export interface OneLiner {
  /** It may run long enough to repay the tuning of V8. */
  loops: boolean;
}

/** Too short for nesting that would fill the main thread's stack. */
const MAX_LENGTH = 500;
const LOOPS = new Set(["While", "ModifierLoop", "Foreach", "ListTransform", "Sort", "Goto", "LoopJump"]);
const CALLS = new Set(["Call", "MethodCall", "Sort", "Goto"]);

/** Whether it can bring code that is not in the tree, recurse, or catch a signal. */
function needsThread(node: Node): boolean {
  switch (node.kind) {
    case "Use":
      // Those of line 0 come from switches.
      return node.line > 0;
    case "EvalString":
    case "Require":
    case "Format":
    case "Class":
      return true;
    case "Builtin":
      return node.name === "do" || node.name === "tie" || node.name === "dbmopen";
    case "Variable":
      return node.name === "main::SIG";
    case "Dereference":
      return node.sigil === "*";
    case "Subroutine":
      return node.line > 0 && (node.inPattern === true || allNodes(node).some(({ kind }) => CALLS.has(kind)));
    default:
      return false;
  }
}

function switchesIn(words: string[]): Switches | undefined {
  const switches = new Switches();
  try {
    readCommandLine([...words], switches);
    return switches;
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** Undefined unless the command line is a one-liner that needs neither a deep stack nor signals. */
export function simpleOneLiner(words: string[]): OneLiner | undefined {
  const switches = switchesIn(words);
  const text = switches?.lines.join("\n") ?? "";
  if (!switches?.lines.length || switches.uses.length > 0 || text.length >= MAX_LENGTH) return undefined;
  const pragmas = freshPragmas("-e");
  const hints = pragmas.hints | (switches.features ? (BUNDLES.length - 1) << BUNDLE_SHIFT : 0);
  const { unit } = dryParse(`${text}\n`, { ...pragmas, hints }, { ...wrappingFor(switches), program: true });
  const nodes = unit && allNodes(unit.body);
  return !nodes || nodes.some(needsThread) || mayFillHeap(unit.body)
    ? undefined
    : { loops: nodes.some(({ kind }) => LOOPS.has(kind)) };
}
