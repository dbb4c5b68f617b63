import { isAggregate, unpacksBytes, unwrap } from "../ast/forms.ts";
import type { Expression, Foreach, ListTransform } from "../ast/index.ts";
import { flatten } from "./arity.ts";
import { isCopied, isTemporary, lvaluesIn } from "./lists.ts";
import { parametersOf } from "./topics.ts";
import type { UsageAnalysis } from "./usage.ts";
import { contains, type Node } from "./walk.ts";

/** Whether a loop changes its variable only by using it as an array or hash, which the emitter can pass on to the element. */
function onlyVivifies(usage: UsageAnalysis, node: Foreach | ListTransform): boolean {
  const binding = node.kind === "Foreach" && node.variables.length === 1 ? node.variables[0].binding : undefined;
  if (!binding || usage.writes.has(binding) || usage.variable(binding).aliased) return false;
  return !contains(node.body, (part) => part.kind === "Dereference" && (part.sigil === "$" || part.sigil === "*"));
}

/** A range that has all the items of a list. */
function rangeOfItems(list: Expression): Expression | "any" {
  if (!unpacksBytes(list)) return list.kind === "Range" ? list : "any";
  const [left, right] = [0, 255].map((value): Expression => ({ kind: "Number", value, start: list.start }));
  return { kind: "Range", operator: "..", left, right, start: list.start };
}

/** `foreach`, `map` and `grep`: what the body does with each item decides whether the list is made of aliases. */
export function visitLoop(
  usage: UsageAnalysis,
  node: Foreach | ListTransform,
  list: Expression[],
  body: (Node | undefined)[],
  modified: boolean,
): void {
  const variables = node.kind === "Foreach" ? node.variables : [];
  const bindings = node.kind === "Foreach" ? variables.flatMap(({ binding }) => binding ?? []) : parametersOf(node);
  const lexicals = bindings.map((binding) => usage.declare(binding));
  for (const facts of lexicals) {
    const { borrows } = facts.binding;
    if (borrows?.inFormat) facts.aliased = usage.reach(borrows, true).aliased = true;
  }
  const only = unwrap(list[0] ?? { kind: "List", items: [], parenthesized: true, start: 0 });
  const isRange = list.length === 1 && only.kind === "Range";
  for (const variable of isRange ? [] : [...bindings, ...variables.map(({ name }) => name)])
    usage.facts.loopVariables.add(variable);
  const { stores, topicWrites } = usage;
  const listed = flatten(list).flatMap((item) => (item.kind === "Variable" && item.binding) || []);
  const writesToListed = (): number => listed.reduce((sum, binding) => sum + (usage.writes.get(binding) ?? 0), 0);
  const writes = writesToListed();
  usage.all(body);
  if (writesToListed() > writes) usage.stores++;
  for (const facts of lexicals) {
    facts.sources.push(lexicals.length === 1 && list.length === 1 ? rangeOfItems(only) : "any");
    facts.initialized = true;
  }
  const isSteady = (): boolean => usage.facts.conventions?.steadiness.isSteady(node, usage.facts) === true;
  if (lexicals.length > 0)
    modified ||= lexicals.some((facts) => facts.written) && !(onlyVivifies(usage, node) && isSteady());
  else
    modified ||= variables.some(({ name }) => name !== "main::_")
      ? usage.stores > stores && !isSteady()
      : usage.topicWrites > topicWrites;
  if (lexicals.length === 0) usage.topicWrites = topicWrites;
  const isLent = lexicals.length > 0 ? lexicals.some((facts) => facts.aliased) : usage.stores > stores;
  // `grep` gives the items as its block has left them.
  const showsChanges = node.kind === "ListTransform" && node.name === "grep" && (modified || isLent);
  const isNew = (item: Expression): boolean => isTemporary(item, usage.facts.conventions !== undefined);
  const fresh = !showsChanges && (isRange || list.every(isNew) || (!modified && list.every(isCopied)));
  const isOnlyRead = !modified && !lexicals.some((facts) => facts.aliased);
  const isStable = isOnlyRead && (usage.stores === stores || isSteady());
  const byReference = node.kind === "Foreach" && node.byReference;
  if (!fresh && !byReference && !isStable) {
    usage.facts.aliasing.add(node);
    for (const facts of lexicals) facts.aliased = true;
  }
  for (const facts of byReference ? lexicals : []) facts.aliased = true;
  if (modified) usage.facts.modifying.add(node);
  // Even where its items are only read, the list is an lvalue, so `@$missing` and `$h{missing}` in it come to exist.
  for (const item of lvaluesIn(list)) usage.facts.vivified.add(item);
  if (usage.facts.aliasing.has(node)) return usage.all(list, modified ? "alias" : "pass");
  for (const item of flatten(list)) usage.visit(item, isAggregate(item) ? "peek" : "read");
}
