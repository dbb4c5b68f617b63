import { isWord, variableInterval } from "../../analyze/intervals.ts";
import { contains, type Node } from "../../analyze/walk.ts";
import type { Binding, Block } from "../../ast/index.ts";
import * as b from "../builders.ts";
import type { Emitter } from "../emitter.ts";

function isBitOperation(node: Node): boolean {
  return (node.kind === "Binary" || node.kind === "CompoundAssignment") && /^[&|^]$/.test(node.operator);
}

/** The variables from outside a loop's body to which its own statements assign the result of a bit operator. */
function wordsOf(e: Emitter, { statements }: Block): Set<Binding> {
  const words = new Set<Binding>();
  for (const statement of statements) {
    const node = statement.kind === "ExpressionStatement" ? statement.expression : undefined;
    if (node?.kind !== "Assignment" && node?.kind !== "CompoundAssignment") continue;
    const binding = node.target.kind === "Variable" ? node.target.binding : undefined;
    if (!binding || !e.variableNames.has(binding) || e.variable(binding).type !== "number") continue;
    if (!e.variable(binding).captured && contains(node, isBitOperation)) words.add(binding);
  }
  return words;
}

/**
 * What stands before a loop that is within another. V8 optimises a running loop with its variables of unknown type, and then
 * boxes a checksum at every turn. These statements change no value, but show it the type.
 */
export function showWords(e: Emitter, body: Block): b.JsStatement[] {
  if (!e.jumpTargets.some(({ kind }) => kind === "loop") || e.facts.gotoLabels.size > 0) return [];
  return [...wordsOf(e, body)].map((binding) => {
    const variable = b.id(e.variableNames.get(binding) as string);
    if (isWord(variableInterval(e.facts, binding))) return b.statement(b.assign(variable, b.literal(0), ">>>="));
    const isNumber = b.binary(b.unary("typeof", variable), "===", b.literal("number"));
    const word = b.binary(variable, ">>>", b.literal(0));
    const fits = b.logical(isNumber, "&&", b.method(b.id("Object"), "is", word, variable));
    return b.statement(b.assign(variable, b.conditional(fits, word, e.call("valueIn", variable))));
  });
}
