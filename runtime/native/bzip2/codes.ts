import { GROUP_SIZE, LONGEST_CODE, MOST_CODES } from "./format.ts";

const REFINEMENTS = 4;
/** A further code is worth its own length only with about so many symbols for it. */
const SYMBOLS_PER_CODE = 500;

/** The lengths of a Huffman code that has every symbol. Counts are flattened until none is too long. */
function lengthsFor(counts: number[]): number[] {
  const lengths = counts.map(() => 0);
  const trees = counts.map((count, symbol) => ({ weight: count + 1, symbols: [symbol] }));
  while (trees.length > 1) {
    const [first, second] = trees.sort((left, right) => right.weight - left.weight).splice(-2);
    const symbols = [...first.symbols, ...second.symbols];
    for (const symbol of symbols) lengths[symbol]++;
    trees.push({ weight: first.weight + second.weight, symbols });
  }
  return Math.max(...lengths) <= LONGEST_CODE ? lengths : lengthsFor(counts.map((count) => count >> 1));
}

/** The bits of each symbol in the canonical code with these lengths. */
export function wordsOf(lengths: number[]): number[] {
  const words: number[] = [];
  for (let length = 1, word = 0; length <= LONGEST_CODE; length++, word *= 2)
    for (const [symbol, own] of lengths.entries()) if (own === length) words[symbol] = word++;
  return words;
}

function costOf(group: Uint16Array, lengths: number[]): number {
  let cost = 0;
  for (let index = 0; index < group.length; index++) cost += lengths[group[index]];
  return cost;
}

/** Sorts the groups by how well they compress, and then by turns fits a code to each share and gives each group its best. */
export function chooseCodes(symbols: Uint16Array, size: number): { codes: number[][]; selected: number[] } {
  const groups = Array.from({ length: Math.ceil(symbols.length / GROUP_SIZE) }, (_, index) =>
    symbols.subarray(index * GROUP_SIZE, (index + 1) * GROUP_SIZE),
  );
  const fitted = (count: number, selected: number[]): number[][] => {
    const counts = Array.from({ length: count }, () => new Array<number>(size).fill(0));
    for (const [index, group] of groups.entries()) for (const symbol of group) counts[selected[index]][symbol]++;
    return counts.map(lengthsFor);
  };
  const count = Math.min(MOST_CODES, 2 + Math.floor(symbols.length / SYMBOLS_PER_CODE));
  let selected = groups.map(() => 0);
  let codes = fitted(1, selected);
  const costs = groups.map((group) => costOf(group, codes[0]));
  const ranked = [...groups.keys()].sort((left, right) => costs[left] - costs[right]);
  for (const [rank, index] of ranked.entries()) selected[index] = Math.floor((rank * count) / groups.length);
  for (let round = 0; round < REFINEMENTS; round++) {
    codes = fitted(count, selected);
    selected = groups.map((group) => {
      const each = codes.map((lengths) => costOf(group, lengths));
      return each.indexOf(Math.min(...each));
    });
  }
  return { codes, selected };
}
