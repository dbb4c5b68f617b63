import { HINT_INTEGER } from "../../../runtime/values/site.ts";
import { decoratedSort } from "../../analyze/decorated-sorts.ts";
import type { ListTransform } from "../../ast/index.ts";
import * as b from "../builders.ts";
import type { Emitter } from "../emitter.ts";
import { list } from "../expression.ts";

/** The Schwartzian transform, without a list of its arrays. */
export function sortedByColumns(
  e: Emitter,
  node: ListTransform,
  blockOf: (map: ListTransform) => b.JsExpression,
): b.JsExpression | undefined {
  const found = e.facts.counting ? undefined : decoratedSort(node);
  if (!found || e.facts.aliasing.has(found.decoration) || found.comparison.pragmas.hints & HINT_INTEGER)
    return undefined;
  const { decoration, comparison, criteria, result } = found;
  const { site } = e;
  const held = e.temporary();
  const indexes = b.array([result, ...criteria.map(({ column }) => column)].map(b.literal));
  const columns = e.call("columnsOf", list(e, decoration.items), blockOf(decoration), indexes);
  const orders = b.array(
    criteria.map(({ numeric, descending }) =>
      b.object({ numeric: b.literal(numeric), descending: b.literal(descending) }),
    ),
  );
  return b.sequence([
    b.assign(held, columns),
    e.at(comparison, "resumeAt"),
    b.assign(held, e.call("sortColumns", held, orders)),
    e.at(site, "resumeAt"),
    held,
  ]);
}
