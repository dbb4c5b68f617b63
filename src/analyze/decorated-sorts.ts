import { unwrap } from "../ast/forms.ts";
import type { Binding, Block, Expression, ListTransform, Sort, Statement } from "../ast/index.ts";
import { criteriaOf } from "./sort-keys.ts";
import { parametersOf } from "./topics.ts";

/** `map { $_->[N] } sort { $a->[K] <=> $b->[K] } map { [...] } LIST`, whose arrays nothing else can see. */
export interface DecoratedSort {
  decoration: ListTransform;
  /** The statement of the comparator. */
  comparison: Statement;
  criteria: { column: number; numeric: boolean; descending: boolean }[];
  /** The column that the outer `map` takes. */
  result: number;
}

function lastValueOf(body: Block | Expression): Expression | undefined {
  if (body.kind !== "Block") return unwrap(body);
  const last = body.statements.at(-1);
  return last?.kind === "ExpressionStatement" ? unwrap(last.expression) : undefined;
}

function onlyValueOf(body: Block | Expression): Expression | undefined {
  return body.kind === "Block" && body.statements.length > 1 ? undefined : lastValueOf(body);
}

/** The N of `$row->[N]`, or -1. */
function columnIn(node: Expression | undefined, row: Binding | undefined): number {
  if (node?.kind !== "Element" || node.container.kind !== "Dereference" || node.container.sigil !== "@") return -1;
  const reference = unwrap(node.container.reference);
  const isRow = row !== undefined && reference.kind === "Variable" && reference.binding === row;
  return isRow && node.key.kind === "Number" && Number.isInteger(node.key.value) ? Number(node.key.value) : -1;
}

function onlyItem({ items }: ListTransform | Sort): Expression | undefined {
  return items.length === 1 ? unwrap(items[0]) : undefined;
}

export function decoratedSort(node: ListTransform): DecoratedSort | undefined {
  const sort = onlyItem(node);
  if (node.name !== "map" || sort?.kind !== "Sort" || sort.comparator?.kind !== "Block") return undefined;
  const decoration = onlyItem(sort);
  if (decoration?.kind !== "ListTransform" || decoration.name !== "map") return undefined;
  if (parametersOf(decoration).length === 0 || lastValueOf(decoration.body)?.kind !== "AnonymousArray")
    return undefined;
  const result = columnIn(onlyValueOf(node.body), parametersOf(node)[0]);
  const order = onlyValueOf(sort.comparator);
  const criteria = (order && criteriaOf(order, parametersOf(sort)))?.map(({ comparison, parameter }) => ({
    column: columnIn(unwrap(comparison.left), parameter),
    numeric: comparison.operator === "<=>",
    descending: parameter === parametersOf(sort)[1],
  }));
  if (result < 0 || !criteria?.every(({ column }) => column >= 0)) return undefined;
  return { decoration, comparison: sort.comparator.statements[0], criteria, result };
}
