import type { ByteSets, Shortcuts } from "../native.ts";
import { ALL_BYTES, bytesOf, contains } from "../sets/set.ts";
import { asSet, MAY_END, startsOf, widthOf } from "../syntax/measure.ts";
import { has, itemsOf, type Node, sequence } from "../syntax/tree.ts";
import { isPolynomial } from "./ambiguity.ts";
import { byteMaskSource } from "./set-source.ts";

function fixedWidth(items: Node[]): number | undefined {
  const [min, max] = widthOf(sequence(items));
  return min === max ? min : undefined;
}

function ungrouped(root: Node): Node[] {
  const items = itemsOf(root);
  if (!items.some(({ kind }) => kind === "group")) return items;
  return items.flatMap((item) => (item.kind === "group" ? ungrouped(item.body) : [item]));
}

function marginsOf(root: Node): number[] | undefined {
  const items = itemsOf(root);
  const margins: (number | undefined)[] = [];
  for (const [index, item] of items.entries()) {
    if (has(item.kind === "group" ? item.body : item, "group", "keep")) return undefined;
    if (item.kind === "group") margins.push(fixedWidth(items.slice(0, index)), fixedWidth(items.slice(index + 1)));
  }
  return margins.length > 0 && margins.every((margin) => margin !== undefined) ? margins : undefined;
}

function tailOf(root: Node): string | undefined {
  const [first, second, third] = ungrouped(root);
  if (!first || third) return undefined;
  if (!second && asSet(first)) return "[]";
  const loop = second ?? first;
  const isRun = loop.kind === "repeat" && !loop.lazy && loop.max === Infinity && loop.min === (second ? 0 : 1);
  const set = isRun && (!second || asSet(first)) && asSet(loop.body);
  return set ? byteMaskSource(bytesOf(set)) : undefined;
}

/** Runs of letters or digits are short, unless the subject is at least this long. */
const LONG_SUBJECT = 1000;

function leadingRun(root: Node): Shortcuts["run"] {
  const [loop, next] = ungrouped(root);
  if (!next || loop.kind !== "repeat" || loop.max !== Infinity || has(root, "backreference")) return undefined;
  const set = asSet(loop.body);
  return set && (contains(set, 32) || contains(set, 255) || LONG_SUBJECT);
}

/** A character takes up to two units, and `$` may leave a newline over. */
function finalStretch(root: Node): number | undefined {
  const end = ungrouped(root).at(-1);
  const longest = widthOf(root)[1];
  return end?.kind === "anchor" && end.place === "finalNewline" && longest < LONG_SUBJECT ? 2 * longest + 1 : undefined;
}

/** The longest text in a pattern that is slow to fail. Looking for that first spares most subjects that do not match. */
export function decisiveText(root: Node): Node | undefined {
  if (!isPolynomial(root)) return undefined;
  const texts = ungrouped(root).filter((item) => item.kind === "text");
  return texts.sort((left, right) => left.text.length - right.text.length).at(-1);
}

function endingOf(root: Node): string | undefined {
  const items = ungrouped(root);
  const [item, end] = [items.at(-2), items.at(-1)];
  if (!item || end?.kind !== "anchor" || (end.place !== "finalNewline" && end.place !== "end")) return undefined;
  const last: Node = item.kind === "text" ? { kind: "text", text: item.text.slice(-1) } : item;
  const set = asSet(last.kind === "repeat" && last.min > 0 ? last.body : last);
  return set && byteMaskSource(bytesOf(set));
}

/** What is known of a match that must start at one place. */
function anchoredSets(root: Node): ByteSets {
  const starts = startsOf(root, MAY_END);
  return starts & MAY_END ? {} : { first: byteMaskSource(starts & ALL_BYTES), tail: tailOf(root) };
}

function isAtStart(root: Node): boolean {
  const [first] = itemsOf(root);
  return first?.kind === "anchor" && first.place === "start";
}

/** These take long to work out, and serve only a pattern that is used often. */
export function byteSetsFor(root: Node, sticky: boolean): ByteSets {
  if (sticky) return anchoredSets(root);
  return isAtStart(root) ? anchoredSets(sequence(itemsOf(root).slice(1))) : { ending: endingOf(root) };
}

/** For a `sticky` pattern, `root` is what follows its `\G`. */
export function shortcutsFor(root: Node, sticky: boolean): Shortcuts {
  const margins = marginsOf(root);
  if (sticky) return { margins };
  if (isAtStart(root)) return { margins, atStart: true };
  const width = fixedWidth([root]);
  return {
    width,
    margins: width === undefined ? undefined : margins,
    run: leadingRun(root),
    last: finalStretch(root),
    solid: (width === undefined && widthOf(root)[0] > 0) || undefined,
  };
}
