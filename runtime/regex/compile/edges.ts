import { EDGE_LENGTH } from "../../values/pieces.ts";
import { ALL_BYTES, bytesOf } from "../sets/set.ts";
import { widthOf } from "../syntax/measure.ts";
import { parsePattern } from "../syntax/parser.ts";
import { findNode, has, itemsOf, type Node } from "../syntax/tree.ts";
import { byteMaskSource } from "../translate/set-source.ts";
import { refuseCode } from "./compile.ts";

/** The one end of its subject at which a pattern can match. */
export interface Edge {
  atStart: boolean;
  /** A set of characters that it cannot pass. Undefined if it never goes far anyway. */
  barrier?: string;
}

const ASCII = (1n << 128n) - 1n;
/** The nodes that look at nothing but their own characters and those next to them. */
const LOCAL = /^(?:text|set|sequence|alternation|group|repeat|atomic|look|anchor|boundary|keep)$/;

function isAnchor(node: Node | undefined, ...places: string[]): boolean {
  return node?.kind === "anchor" && places.includes(node.place);
}

/** The bytes that any part of a pattern can match. */
function alphabetOf(root: Node): bigint {
  let alphabet = 0n;
  findNode(root, (node) => {
    if (node.kind === "set") alphabet |= bytesOf(node.set);
    if (node.kind === "text") for (const unit of node.text) alphabet |= 1n << BigInt(Math.min(unit.charCodeAt(0), 256));
    return false;
  });
  return alphabet & ALL_BYTES;
}

/** For a pattern that is known to have no error. */
export function edgeOf(source: string, flags: string, home: string): Edge | undefined {
  // Unicode's rules let a pattern match the most, in length too.
  const options = { home, blockAt: (): never => refuseCode(source), unicode: true, first: false };
  const { root, facts } = parsePattern(source, flags, options);
  const items = itemsOf(root);
  const atStart = isAnchor(items[0], "start");
  if (!atStart && !isAnchor(items.at(-1), "end", "finalNewline")) return undefined;
  if (facts.dependsOnLocale || findNode(root, (node) => !LOCAL.test(node.kind) || isAnchor(node, "position")))
    return undefined;
  if (!has(root, "look") && widthOf(root)[1] < EDGE_LENGTH - 4) return { atStart };
  // Beyond ASCII, what a set holds depends on the subject.
  const barrier = ASCII & ~alphabetOf(root);
  return barrier === 0n ? undefined : { atStart, barrier: byteMaskSource(barrier) };
}
