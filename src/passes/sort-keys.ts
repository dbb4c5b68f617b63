import { dump } from "../ir/dump.ts";
import * as ir from "../ir/index.ts";
import { contains, type Node, rewriteExpressions } from "../ir/walk.ts";

// A comparator of the form `KEY($a) <=> KEY($b) || ...` need work each key out only once for an item. The runtime goes
// back to the comparator itself if a key would run any Perl or warn.

const PURE = new Set<string>(
  `abs add arrayOf buffered concat divide fc hashOf hex index int interpolate lc lcfirst length lengthIn modulo multiply negate
  noteElement noteUndefined oct ord ref scalarOf storedField storedItem stringify substr subtract uc ucfirst`.split(
    /\s+/,
  ),
);
const PARTS = /^(?:Bind|Lexical|Literal|Logical|Member|Name|Read|Stored|Temporary|Vivify)$/;

function isImpure(node: Node): boolean {
  if (node.kind === "Method") return node.name !== "size";
  return node.kind === "Operation" ? !PURE.has(node.name) : !PARTS.test(node.kind);
}

function mentions(operand: ir.Expression, { name }: ir.Name): boolean {
  return contains(operand, (node) => node.kind === "Name" && node.name === name);
}

/** A text that is the same for operands which differ only in their variable. */
function outline(operand: ir.Expression, variable: ir.Name): string {
  return dump(operand, (part) => {
    const node = part as Node;
    if (node.kind === "Name") return node.name === variable.name ? "#" : undefined;
    if (node.kind === "Operation") return node.name.startsWith("note") ? "" : undefined;
    return node.kind === "Temporary" ? "" : undefined;
  });
}

function criterion(node: ir.Element, pair: ir.Name[], start: ir.Statement[]): ir.Expression | undefined {
  if (node.kind !== "Operation" || (node.name !== "compareNumbers" && node.name !== "compareTexts")) return undefined;
  const [left, right] = node.operands as ir.Expression[];
  const [own, other] = mentions(left, pair[0]) ? pair : pair.toReversed();
  if (contains(left, isImpure) || contains(right, isImpure) || mentions(left, other) || mentions(right, own))
    return undefined;
  if (outline(left, own) !== outline(right, other)) return undefined;
  return ir.object({
    variable: own,
    key: ir.arrow([], [...start, ir.returns(left)]),
    numeric: ir.flag(node.name === "compareNumbers"),
    descending: ir.flag(own === pair[1]),
  });
}

/** The operands of `||`. */
function alternatives(node: ir.Element): ir.Element[] {
  if (node.kind === "Operation" && node.name === "keep") return alternatives(node.operands[0]);
  if (node.kind !== "Conditional" || node.test.kind !== "Operation" || node.test.name !== "isTrue") return [node];
  const [first] = node.test.operands;
  return first.kind === "Bind" && first.target === node.consequent
    ? [...alternatives(first.value), ...alternatives(node.alternate)]
    : [node];
}

export function extractSortKeys(unit: ir.Unit): void {
  rewriteExpressions(unit, (node) => {
    if (node.kind !== "Operation" || node.name !== "sortWith") return node;
    const [, a, b, block] = node.operands as [ir.Expression, ir.Name, ir.Name, ir.Block];
    const [start, last] = [block.body.slice(0, -1), block.body.at(-1)];
    if (last?.kind !== "Return" || !last.value || start.some(({ kind }) => kind !== "Declare")) return node;
    const criteria = alternatives(last.value).map((each) => criterion(each, [a, b], start));
    return criteria.every((each) => each !== undefined)
      ? ir.op("sortWithKeys", ...node.operands, ir.array(criteria))
      : node;
  });
}
