import { ALL_BYTES } from "../sets/set.ts";
import { startsOf, widthOf } from "../syntax/measure.ts";
import { itemsOf, type Node, type Repeat } from "../syntax/tree.ts";

// A loop that can match the same text in several ways takes exponential time to fail. Perl remembers where it has
// failed, as our own engine does; the host's RegExp does not, so such a loop is kept from it.

/** A loop of this many turns at most can only be polynomially slow. */
const FEW_TURNS = 8;

function overlap(left: bigint, right: bigint): boolean {
  return (left & right & ALL_BYTES) !== 0n;
}

/** What each of a node's leading characters can be, as far as that is plain. */
function leadingMasks(node: Node): bigint[] {
  const masks: bigint[] = [];
  for (const item of itemsOf(node)) {
    if (item.kind === "text")
      for (const character of item.text) masks.push(1n << BigInt(character.charCodeAt(0) & 255));
    else {
      masks.push(item.kind === "set" || widthOf(item)[0] > 0 ? startsOf(item, 0n) : ALL_BYTES);
      if (item.kind !== "set") break;
    }
  }
  return masks;
}

function areExclusive(branches: Node[], next: bigint): boolean {
  const starts = branches.map((branch) => startsOf(branch, next));
  const leads = branches.map(leadingMasks);
  const differ = (left: number, right: number): boolean =>
    !overlap(starts[left], starts[right]) ||
    leads[left].some((mask, at) => at < leads[right].length && !overlap(mask, leads[right][at]));
  return branches.every((_, left) => branches.every((_other, right) => right <= left || differ(left, right)));
}

/** Whether the text ahead settles every choice within a node, when what follows starts with one of `next`. */
function isSettled(node: Node, next: bigint): boolean {
  switch (node.kind) {
    case "sequence": {
      let after = next;
      for (const item of node.items.toReversed()) {
        if (!isSettled(item, after)) return false;
        after = startsOf(item, after);
      }
      return true;
    }
    case "alternation":
      return areExclusive(node.branches, next) && node.branches.every((branch) => isSettled(branch, next));
    case "group":
      return isSettled(node.body, next);
    case "repeat": {
      const again = startsOf(node.body, 0n);
      return (
        (node.min === node.max || !overlap(again, next)) && isSettled(node.body, node.max > 1 ? again | next : next)
      );
    }
    default:
      return true;
  }
}

export function isAmbiguous({ body, max }: Repeat): boolean {
  return max > FEW_TURNS && body.kind !== "set" && !isSettled(body, startsOf(body, 0n));
}

/** Whether so many loops in a row have a choice of where to end that failing can take the cube of the length, or more. */
export function isPolynomial(root: Node): boolean {
  let choices = 0;
  let after = 0n;
  for (const item of itemsOf(root).toReversed()) {
    if (widthOf(item)[1] === Infinity && !isSettled(item, after)) choices++;
    after = startsOf(item, after);
  }
  return choices >= 3;
}
