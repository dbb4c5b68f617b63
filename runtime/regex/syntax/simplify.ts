import { type CharacterSet, union } from "../sets/set.ts";
import { asSet, startsOf, widthOf } from "./measure.ts";
import { alternation, has, type Node, type Repeat, sequence } from "./tree.ts";

// Rewrites that keep a pattern's meaning, and make either engine faster and spare its stack.

function star(body: Node): Node {
  return { kind: "repeat", body, min: 0, max: Infinity, lazy: false };
}

/** `(?:a|bc)*` is `a*(?:bca*)*`, if `bc` cannot start with `a`. */
function unrolled(loop: Repeat): Node {
  const { body, min, max, lazy } = loop;
  if (body.kind !== "alternation" || min > 0 || max !== Infinity || lazy || has(body, "group", "repeat")) return loop;
  const single = body.branches.find(asSet);
  const rest = alternation(body.branches.filter((branch) => branch !== single));
  if (!single || widthOf(rest)[0] === 0 || (startsOf(single, 0n) & startsOf(rest, 0n)) !== 0n) return loop;
  return sequence([star(single), star(sequence([rest, star(single)]))]);
}

function rewrite(node: Node): Node {
  switch (node.kind) {
    case "sequence":
      return sequence(node.items.map(rewrite));
    case "alternation": {
      const branches = node.branches.map(rewrite);
      const sets = branches.map(asSet);
      return sets.every(Boolean) ? { kind: "set", set: union(sets as CharacterSet[]) } : alternation(branches);
    }
    case "repeat":
      return node.min === 1 && node.max === 1 ? rewrite(node.body) : unrolled({ ...node, body: rewrite(node.body) });
    case "group":
    case "atomic":
    case "look":
      return { ...node, body: rewrite(node.body) };
    default:
      return node;
  }
}

/** Code blocks and verbs can tell how a match was found, so a pattern that has them stays as it is. */
export function simplify(root: Node): Node {
  return has(root, "code", "verb") ? root : rewrite(root);
}
