import { HINT_INTEGER } from "../../../runtime/values/site.ts";
import { flatten } from "../../analyze/arity.ts";
import { mayStore } from "../../analyze/effects.ts";
import { isLiteral, isNamed, unwrap } from "../../ast/forms.ts";
import type { Block, Expression, Sort } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Destination, Want } from "../destination.ts";
import type { Lowering } from "../lowering.ts";
import { item, itemIn } from "../places/access.ts";
import { aliases, areTemporaries } from "../places/aliases.ts";
import { ALIAS, FETCH } from "../places/place.ts";
import { codeTarget, container } from "../places/variables.ts";
import { inScope } from "../scope.ts";
import { expressionInto } from "../statements/lifting.ts";
import { blockInto } from "../statements/statements.ts";
import { sharesLine, soleExpression, withReturnTarget } from "./blocks.ts";
import { byContext, joinItems, list, scalar } from "./expression.ts";
import { isWord } from "./literals.ts";
import { namedArray, namedList } from "./named-lists.ts";
import { containerIn, namedCell, variableIn, warnsOfUndefined } from "./operand-names.ts";

interface PlainOrder {
  name: "sortTexts" | "sortNumbers";
  descending: boolean;
}

/** As in perl, `{ $a <=> $b }` and its three kin are not run as blocks. */
export function plainOrder(l: Lowering, { comparator }: Sort): PlainOrder | undefined {
  if (!comparator) return { name: "sortTexts", descending: false };
  const only = comparator.kind === "Block" ? soleExpression(l, comparator) : undefined;
  const node = only && unwrap(only);
  if (node?.kind !== "Binary" || (node.operator !== "<=>" && node.operator !== "cmp") || l.hasHint(HINT_INTEGER))
    return undefined;
  const home = l.site.pragmas.package;
  const names = [node.left, node.right]
    .map((side) => (side.kind === "Variable" && side.sigil === "$" && !side.binding ? side.name : ""))
    .join();
  const descending = names === `${home}::b,${home}::a`;
  return descending || names === `${home}::a,${home}::b`
    ? { name: node.operator === "cmp" ? "sortTexts" : "sortNumbers", descending }
    : undefined;
}

function comparison(l: Lowering, body: Block): ir.Expression {
  const destination: Destination = { kind: "return", want: "scalar" };
  const lower = (): ir.Statement[] => {
    const only = soleExpression(l, body);
    return only ? inScope(l, () => expressionInto(l, only, destination)) : blockInto(l, body, destination);
  };
  return ir.arrow(
    [],
    l.inFunction(() => withReturnTarget(l, destination, lower)),
  );
}

/** Sorts values, or with a comparator that is not plain, any items. */
function sorted(l: Lowering, node: Sort, items: ir.Expression): ir.Expression {
  const { comparator } = node;
  const plain = plainOrder(l, node);
  if (plain || !comparator) return ir.op(plain?.name ?? "sortTexts", items, ir.flag(plain?.descending === true));
  const pair = ["a", "b"].map((name) => l.glob(`${l.site.pragmas.package}::${name}`));
  if (comparator.kind === "Block") return ir.op("sortWith", items, ...pair, comparison(l, comparator));
  const target =
    comparator.kind === "Variable" && comparator.sigil === "&" ? codeTarget(l, comparator) : scalar(l, comparator);
  return ir.op("sortWithSub", items, ...pair, target, ir.ARGUMENTS);
}

/** The comparator's statement is not lowered as one, but messages give its line. */
function atComparator(l: Lowering, node: Sort, items: ir.Expression): ir.Expression {
  const { comparator } = node;
  if (
    comparator?.kind !== "Block" ||
    plainOrder(l, node) ||
    !soleExpression(l, comparator) ||
    sharesLine(l, comparator)
  )
    return sorted(l, node, items);
  const { site } = l;
  const held = l.temporary();
  const steps = [ir.assign(held, items), l.at(comparator.statements[0], "resumeAt")];
  return ir.sequence([...steps, ir.assign(held, sorted(l, node, held)), l.at(site, "resumeAt"), held]);
}

/** A comparator could change the items, so they are lvalues and come to exist. */
function valuesForComparator(l: Lowering, { items }: Sort): ir.Expression {
  const nodes = flatten(items);
  const [only] = nodes;
  if (nodes.length === 1 && isNamed(only, "@")) return ir.method(container(l, only, "list"), "values");
  const creates = nodes.some(({ kind }) => kind === "Element" || kind === "Slice" || kind === "Dereference");
  return creates ? ir.op("valuesIn", aliases(l, items, ALIAS)) : list(l, items);
}

function valuesToSort(l: Lowering, node: Sort): ir.Expression {
  const only = node.items.length === 1 ? unwrap(node.items[0]) : undefined;
  const plain = plainOrder(l, node);
  if (!plain) return valuesForComparator(l, node);
  if (plain.name !== "sortNumbers" || !only || !isNamed(only, "@"))
    return namedList(l, node.items, { rivals: true, numeric: plain.name === "sortNumbers" });
  const values = ir.op("numericElements", container(l, only, "read"));
  return only.kind === "Variable" ? namedArray(l, only, values, true) : values;
}

export function sort(l: Lowering, node: Sort, want: Want): ir.Expression {
  return byContext(
    l,
    want,
    () => sortedValues(l, node),
    () => ir.sequence([list(l, node.items), ir.undefinedValue()]),
  );
}

function sortedValues(l: Lowering, node: Sort): ir.Expression {
  const { comparator } = node;
  // `$a` and `$b` are aliases of the items.
  const mayChangeItems = comparator !== undefined && (comparator.kind !== "Block" || mayStore(comparator));
  return mayChangeItems && !areTemporaries(node.items)
    ? ir.op("valuesIn", sortedAliases(l, node))
    : atComparator(l, node, valuesToSort(l, node));
}

function namedItem(l: Lowering, node: Expression): ir.Expression {
  if (variableIn(l, node) || containerIn(l, node)) return namedCell(l, node, FETCH, itemIn, true);
  if (isWord(node)) return item(l, node, ALIAS);
  return warnsOfUndefined(l) && !isLiteral(node)
    ? ir.op("namedCell", item(l, node, FETCH), ir.literal(""))
    : item(l, node, FETCH);
}

/** `sort` gives the very items, which a loop over them may change. */
export function sortedAliases(l: Lowering, node: Sort): ir.Expression {
  if (areTemporaries(node.items)) return sort(l, node, "list");
  const plain = plainOrder(l, node);
  if (!plain) return atComparator(l, node, aliases(l, node.items, ALIAS));
  const items = joinItems(
    flatten(node.items),
    (each) => namedItem(l, each),
    (each) => aliases(l, [each], FETCH),
  );
  const held = l.temporary();
  const values =
    plain.name === "sortNumbers" ? ir.method(held, "map", ir.runtime("numericIn")) : ir.op("valuesIn", held);
  return ir.op("inOrderOf", ir.assign(held, items), atComparator(l, node, values));
}
