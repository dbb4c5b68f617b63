import { isAggregate } from "../ast/forms.ts";
import type { BuiltinCall } from "../ast/index.ts";
import { builtins, type Operand, operandsOf } from "../builtins/index.ts";
import { isArguments } from "./arguments.ts";
import { noteTouch } from "./buffers.ts";
import { storesLength } from "./counting-formats.ts";
import type { Use } from "./facts.ts";
import type { UsageAnalysis } from "./usage.ts";

/** Built-ins that are lvalues on behalf of their first operand. */
const LVALUE_BUILTINS = new Set(["substr", "vec", "pos"]);
const OPERAND_USES: Record<Operand, Use> = {
  value: "read",
  list: "read",
  handle: "read",
  alias: "pass",
  aliases: "alias",
  cell: "alias",
  referent: "alias",
  newHandle: "alias",
};

/** What a built-in function does with its operands, given what is done with its result. */
export function visitBuiltin(usage: UsageAnalysis, node: BuiltinCall, use: Use): void {
  const { name, arguments: operands } = node;
  const modified = use === "write" || use === "alias";
  if (name === "scalar") return usage.all(operands, use === "pass" && operands.some(isAggregate) ? "read" : use);
  if (/^(push|unshift|shift|pop)$/.test(name) && operands[0]?.kind === "Variable") {
    if (isArguments(operands[0])) usage.noteArgumentUse(node, use);
    // These change no element, of `@_` or of an array that a loop is going through.
    if (operands[0].binding) Object.assign(usage.reach(operands[0].binding, true), { aliased: true, written: true });
    return usage.all(operands.slice(1));
  }
  if (name === "undef") return usage.all(operands, "write");
  if (storesLength(node)) return usage.all([node.indirect, ...operands], "alias");
  if (name === "exists" || name === "defined") return usage.all(operands);
  if (name === "delete") return usage.all(operands, "vivify");
  if (name === "keys" || name === "each" || name === "values") return usage.all(operands, modified ? "alias" : "peek");
  if (name === "reverse") return usage.all(operands, modified ? "alias" : "read");
  if (name === "chomp" && node === usage.statementExpression && operands.length === 1) {
    const [line] = operands;
    if (line.kind === "Variable" && line.sigil === "$") return usage.visit(line, "write", "plain");
  }
  const builtin = builtins.get(name);
  const kinds = builtin ? operandsOf(builtin) : [];
  usage.all([node.indirect]);
  for (const [index, operand] of operands.entries()) {
    const edited = index === 0 && LVALUE_BUILTINS.has(name) && (modified || operands.length === 4);
    const kind = kinds[Math.min(index, kinds.length - 1)] ?? "value";
    usage.visit(operand, edited ? "alias" : kind === "referent" && name === "pos" ? "pass" : OPERAND_USES[kind]);
    if (edited) noteTouch(usage.facts, operand, "edited");
    if (index === 0 && (name === "substr" || name === "vec")) noteTouch(usage.facts, operand, "sampled");
  }
}
