import { type Folding, fold, foldingTo } from "../sets/folding.ts";
import { setOf } from "../sets/set.ts";
import { alternation, EMPTY, type Node, sequence } from "./tree.ts";

/** The most characters that one character folds to. */
const LONGEST_FOLD = 3;
/** Beyond this, overlapping folds such as those of `ssssssss` have too many spellings to write out. */
const LONGEST_SPELLED = 6;

function oneOf(codes: readonly number[]): Node {
  return codes.length === 1
    ? { kind: "text", text: String.fromCodePoint(codes[0]) }
    : { kind: "set", set: setOf(codes) };
}

/** Every way to spell folded characters: `ss` is also matched by the one character `ß`. */
function spellings(folded: string[], folding: Folding): Node {
  if (folded.length === 0) return EMPTY;
  const branches: Node[] = [];
  for (let length = 1; length <= Math.min(LONGEST_FOLD, folded.length); length++) {
    const codes = foldingTo(folded.slice(0, length).join(""), folding);
    if (codes.length > 0) branches.push(sequence([oneOf(codes), spellings(folded.slice(length), folding)]));
  }
  return alternation(branches);
}

/** The spellings of single folded characters, which long patterns ask for again and again. */
const singles = new Map<string, Node>();

function single(character: string, folding: Folding): Node {
  const key = folding + character;
  if (!singles.has(key)) singles.set(key, spellings([character], folding));
  return singles.get(key) as Node;
}

/** The only ASCII text that one character folds to is `ss`, `st` and some that starts with `f`. */
function mayStartFold(first: string, second = ""): boolean {
  return first === "s" || first === "f" || first > "\x7f" || second > "\x7f";
}

function caseless(folded: string[], folding: Folding): Node {
  const items: Node[] = [];
  for (let start = 0, end = 1; start < folded.length; start = end++) {
    // A run ends where no character's fold reaches across.
    for (let at = start; at < end && folding !== "ascii"; at++)
      if (mayStartFold(folded[at], folded[at + 1]))
        for (let reach = at + 2; reach <= Math.min(at + LONGEST_FOLD, folded.length); reach++)
          if (reach > end && foldingTo(folded.slice(at, reach).join(""), folding).length > 0) end = reach;
    if (end === start + 1) items.push(single(folded[start], folding));
    else if (end - start <= LONGEST_SPELLED) items.push(spellings(folded.slice(start, end), folding));
    else items.push({ kind: "folded", text: folded.slice(start, end).join(""), folding });
  }
  return sequence(items);
}

/** What matches these characters in a row. */
export function literal(codes: readonly number[], folding: Folding | undefined): Node {
  if (folding) return caseless([...codes.map((code) => fold(code, folding)).join("")], folding);
  return codes.length === 0 ? EMPTY : { kind: "text", text: codes.map((code) => String.fromCodePoint(code)).join("") };
}
