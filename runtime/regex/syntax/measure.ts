import { ALL_BYTES, bytesOf, type CharacterSet, mayBeWide, setOf } from "../sets/set.ts";
import { findGroup, findNode, type Node } from "./tree.ts";

export type Width = readonly [min: number, max: number];

export const MAX_LOOKBEHIND = 255;

const ZERO: Width = [0, 0];
const UNKNOWN: Width = [0, Infinity];

function either(widths: Width[]): Width {
  return widths.reduce((all, [min, max]) => [Math.min(all[0], min), Math.max(all[1], max)]);
}

export function accepts(node: Node): boolean {
  return findNode(node, (inner) => inner.kind === "verb" && inner.verb === "ACCEPT") !== undefined;
}

/** How many characters a node can match, `(*ACCEPT)` aside. With the `root`, recursion is followed. */
export function widthOf(node: Node, root?: Node, entered: number[] = []): Width {
  const measure = (child: Node): Width => widthOf(child, root, entered);
  switch (node.kind) {
    case "text": {
      const { length } = /[\ud800-\udbff]/.test(node.text) ? [...node.text] : node.text;
      return [length, length];
    }
    case "folded":
      return [Math.ceil([...node.text].length / 3), node.text.length];
    case "set":
      return [1, 1];
    case "grapheme":
      return [1, Infinity];
    case "sequence":
      return node.items.map(measure).reduce((all, [min, max]) => [all[0] + min, all[1] + max], ZERO);
    case "alternation":
      return either(node.branches.map(measure));
    case "conditional":
      return node.condition.kind === "captured" && node.condition.groups.length === 0
        ? ZERO
        : either([measure(node.yes), measure(node.no)]);
    case "group":
    case "atomic":
    case "scriptRun":
      return measure(node.body);
    case "repeat": {
      const [min, max] = measure(node.body);
      return [min * node.min, max && node.max && max * node.max];
    }
    case "recursion": {
      const [number] = node.groups;
      const target = root && !entered.includes(number) && findGroup(root, number);
      return target ? widthOf(target, root, [...entered, number]) : UNKNOWN;
    }
    case "backreference":
      return UNKNOWN;
    case "code":
      return node.postponed ? UNKNOWN : ZERO;
    default:
      return ZERO;
  }
}

/** The bit of a mask that stands for every character above 255. */
export const WIDE: bigint = 1n << 256n;
export const ANY_START: bigint = ALL_BYTES | WIDE;

/** The characters that can come first when `node` matches and then something that starts with one of `next`. */
export function startsOf(node: Node, next: bigint): bigint {
  switch (node.kind) {
    case "text":
      return 1n << BigInt(Math.min(node.text.charCodeAt(0), 256));
    case "set":
      return bytesOf(node.set) | (mayBeWide(node.set) ? WIDE : 0n);
    case "sequence": {
      const solid = node.items.findIndex(({ kind }) => kind === "text" || kind === "set");
      return (solid < 0 ? node.items : node.items.slice(0, solid + 1)).reduceRight(
        (after, item) => startsOf(item, after),
        next,
      );
    }
    case "alternation":
      return node.branches.reduce((all, branch) => all | startsOf(branch, next), 0n);
    case "group":
    case "scriptRun":
    case "atomic":
      return startsOf(node.body, next);
    case "repeat":
      return startsOf(node.body, next) | (node.min === 0 ? next : 0n);
    case "look":
      return findNode(node, ({ kind }) => kind === "code" || kind === "verb" || kind === "recursion")
        ? ANY_START | MAY_END
        : next;
    case "anchor":
    case "boundary":
    case "break":
    case "keep":
      return next;
    default:
      return ANY_START | MAY_END;
  }
}

/** The bit of a mask that says that no character need come at all. */
export const MAY_END: bigint = 1n << 257n;

/** The node as a set, if it matches exactly one character. */
export function asSet(node: Node): CharacterSet | undefined {
  if (node.kind === "set") return node.set;
  return node.kind === "text" && node.text.length <= 2 && [...node.text].length === 1
    ? setOf([node.text.codePointAt(0) as number])
    : undefined;
}
