import { HINT_INTEGER } from "../../runtime/values/site.ts";
import { isSingle } from "../analyze/arity.ts";
import { isCopied } from "../analyze/lists.ts";
import { assignsToPair, parametersOf } from "../analyze/topics.ts";
import { unwrap } from "../ast/forms.ts";
import type { Block, Expression, ListTransform, Sort } from "../ast/index.ts";
import { aliases } from "./aliases.ts";
import { sharesLine, soleExpression, withReturnTarget } from "./blocks.ts";
import * as b from "./builders.ts";
import type { Destination, Want } from "./destination.ts";
import type { Emitter } from "./emitter.ts";
import { fromList, list, scalar } from "./expression.ts";
import { expressionInto } from "./lifting.ts";
import { namedOperand } from "./operand-names.ts";
import { sortedByColumns } from "./optimized/decorated-sorts.ts";
import { functionOf } from "./optimized/parameters.ts";
import { sortKeys } from "./optimized/sort-keys.ts";
import { inScope } from "./scope.ts";
import { blockInto } from "./statements.ts";
import { codeTarget } from "./variables.ts";

/** The block or expression of `map`, `grep` or `sort` as a function. */
function callback(e: Emitter, node: ListTransform | Sort, body: Block | Expression, want: Want): b.JsExpression {
  const destination: Destination = { kind: "return", want };
  const emit = (): b.JsStatement[] => {
    if (body.kind !== "Block") return inScope(e, () => expressionInto(e, body, destination), true);
    const only = soleExpression(e, body);
    return only && (node.kind === "Sort" || sharesLine(e, body))
      ? inScope(e, () => expressionInto(e, only, destination))
      : blockInto(e, body, destination);
  };
  return functionOf(e, parametersOf(node), node.kind === "Sort" ? () => withReturnTarget(e, destination, emit) : emit);
}

/** The function of the runtime, which sets `$_` unless the block takes that as a parameter. */
function transformer(e: Emitter, node: ListTransform): string {
  if (parametersOf(node).length === 0) return node.name;
  return node.name === "map" && givesOneValue(e, node.body) ? "mapEach" : `${node.name}Items`;
}

function givesOneValue(e: Emitter, body: Block | Expression): boolean {
  if (body.kind !== "Block") return e.facts.conventions?.isOneValue(body) ?? isSingle(body);
  const last = body.statements.at(-1);
  return last?.kind === "ExpressionStatement" && givesOneValue(e, last.expression);
}

export function grepAliases(e: Emitter, node: ListTransform): b.JsExpression {
  return e.call(
    transformer(e, node),
    e.call("cellsFor", aliases(e, node.items, "alias")),
    callback(e, node, node.body, "scalar"),
  );
}

export function listTransform(e: Emitter, node: ListTransform, want: Want): b.JsExpression {
  const byColumns = sortedByColumns(e, node, (map) => callback(e, map, map.body, "list"));
  if (byColumns) return fromList(e, byColumns, want, "count");
  const aliasing = e.facts.aliasing.has(node);
  const only = node.items.length === 1 ? unwrap(node.items[0]) : undefined;
  if (only?.kind === "Range" && transformer(e, node) === "grepItems" && !aliasing) {
    const ends = [only.left, only.right].map((end) => namedOperand(e, end));
    const test = callback(e, node, node.body, "scalar");
    return want === "scalar"
      ? e.call("countInRange", ...ends, test)
      : fromList(e, e.call("grepRange", ...ends, test), want, "count");
  }
  const items = aliasing ? aliases(e, node.items, e.facts.modifying.has(node) ? "alias" : "pass") : list(e, node.items);
  const results = e.call(
    transformer(e, node),
    aliasing && node.name === "grep" ? e.call("cellsFor", items) : items,
    callback(e, node, node.body, node.name === "map" ? "list" : "scalar"),
  );
  return fromList(e, aliasing && node.name === "grep" ? e.call("valuesIn", results) : results, want, "count");
}

/** `{ $a <=> $b }` and its three kin need no callback. */
function plainOrder(e: Emitter, comparator: Block): { name: string; descending: boolean } | undefined {
  const only = soleExpression(e, comparator);
  const node = only && unwrap(only);
  if (node?.kind !== "Binary" || (node.operator !== "<=>" && node.operator !== "cmp") || e.hasHint(HINT_INTEGER))
    return undefined;
  const home = e.site.pragmas.package;
  const names = [node.left, node.right]
    .map((side) => (side.kind === "Variable" && side.sigil === "$" && !side.binding ? side.name : ""))
    .join();
  const descending = names === `${home}::b,${home}::a`;
  return descending || names === `${home}::a,${home}::b`
    ? { name: node.operator === "cmp" ? "sortTexts" : "sortNumbers", descending }
    : undefined;
}

function sorted(e: Emitter, node: Sort, given?: b.JsExpression): b.JsExpression {
  const { comparator, items } = node;
  const aliasing = assignsToPair(node);
  const values = given ?? (aliasing ? aliases(e, items, "alias") : list(e, items));
  if (!comparator) return e.call("sortTexts", values);
  const plain = comparator.kind === "Block" ? plainOrder(e, comparator) : undefined;
  if (plain) return e.call(plain.name, values, plain.descending ? b.literal(true) : undefined);
  const keys = comparator.kind === "Block" && parametersOf(node).length > 0 && sortKeys(e, node, comparator);
  if (keys) return e.call("sortByKeys", values, keys);
  if (parametersOf(node).length > 0) return e.call("sortItems", values, callback(e, node, comparator, "scalar"));
  const pair = ["a", "b"].map((name) => e.glob(`${e.site.pragmas.package}::${name}`));
  if (comparator.kind === "Block")
    return e.call(aliasing ? "sortAliases" : "sortWith", values, ...pair, callback(e, node, comparator, "scalar"));
  const target =
    comparator.kind === "Variable" && comparator.sigil === "&" ? codeTarget(e, comparator) : scalar(e, comparator);
  return e.call("sortWithSub", values, ...pair, target, b.id("args"));
}

export function sort(e: Emitter, node: Sort, want: Want): b.JsExpression {
  const { comparator } = node;
  const inner = comparator?.kind === "Block" && soleExpression(e, comparator) && !sharesLine(e, comparator);
  if (!inner || assignsToPair(node)) return fromList(e, sorted(e, node), want, "count");
  // The comparator's statement is not emitted as one, but messages give its line.
  const { site } = e;
  const values = e.temporary();
  const steps = [b.assign(values, list(e, node.items)), e.at(comparator.statements[0], "resumeAt")];
  steps.push(b.assign(values, sorted(e, node, values)), e.at(site, "resumeAt"));
  return b.sequence([...steps, fromList(e, values, want, "count")]);
}

/** `sort` gives the very items, which a loop over them may change. */
export function sortedAliases(e: Emitter, node: Sort): b.JsExpression | undefined {
  if (assignsToPair(node) || node.items.every(isCopied)) return undefined;
  const items = e.temporary();
  return e.call(
    "inOrderOf",
    b.assign(items, aliases(e, node.items, "alias")),
    sorted(e, node, e.call("valuesIn", items)),
  );
}
