import { type CharacterSet, contains, ranges, setOf, union } from "./set.ts";

/** Which characters `/i` takes for the same: ASCII letters only, Unicode's, or Unicode's with ASCII kept apart (`/aa`) or all bytes (`/l`). */
export type Folding = "ascii" | "unicode" | "apart" | "locale";

const FEW_MEMBERS = 256;
const DOTLESS_I = 0x131;
const LAST_CASED = 0x1e943;
/** The characters beyond ASCII that fold to ASCII text. */
const FOLDING_TO_ASCII = "\xdf\u017f\u1e9e\u212a\ufb00\ufb01\ufb02\ufb03\ufb04\ufb05\ufb06";
/** Under `/aa` these stand in for the ASCII folds, so that the characters still match each other. */
const APART: Readonly<Record<string, string>> = { ss: "\u017f\u017f", st: "\ufb06" };

/** A character's full case fold. */
export function fold(code: number, folding: Folding): string {
  if (code < (folding === "locale" ? 256 : 128) || folding === "ascii")
    return String.fromCodePoint(code >= 65 && code <= 90 ? code + 32 : code);
  const character = String.fromCodePoint(code);
  const folded = code === DOTLESS_I ? character : character.toLowerCase().toUpperCase().toLowerCase();
  const crosses = folding === "apart" ? /[a-z]/.test(folded) : folding === "locale" && /[\0-\xff]/.test(folded);
  return crosses ? (APART[folded] ?? character) : folded;
}

type FoldIndex = Map<string, number[]>;
const indexes = new Map<string, FoldIndex>();

function casedCharacters(): string[] {
  let all = "";
  for (let start = 0; start <= LAST_CASED; start += 0x1000)
    if (start !== 0xd000) all += String.fromCodePoint(...Array.from({ length: 0x1000 }, (_, index) => start + index));
  return all.match(/\p{CWCM}/gu) as string[];
}

/** The characters of each fold. The full index takes a scan of Unicode, which ASCII text can do without. */
function foldIndex(folding: Folding, full: boolean): FoldIndex {
  const wide = full && folding !== "ascii";
  let index = indexes.get(folding + wide);
  if (index) return index;
  index = new Map();
  const letters = Array.from({ length: 26 }, (_, letter) => String.fromCharCode(65 + letter, 97 + letter)).join("");
  for (const character of wide ? casedCharacters() : letters + FOLDING_TO_ASCII) {
    const code = character.codePointAt(0) as number;
    const folded = fold(code, folding);
    index.set(folded, [...(index.get(folded) ?? []), code]);
  }
  indexes.set(folding + wide, index);
  return index;
}

/** The characters whose fold is exactly this text. */
export function foldingTo(folded: string, folding: Folding): readonly number[] {
  const found = foldIndex(folding, /[^\0-\x7f]/.test(folded)).get(folded);
  return found ?? ([...folded].length === 1 ? [folded.codePointAt(0) as number] : []);
}

/** The characters of each fold that ranges can have a part in. For a few members, looking them up is quicker. */
function foldsWithin(bounds: readonly number[], folding: Folding): Iterable<readonly number[]> {
  const folds = new Set<readonly number[]>();
  for (let index = 0; index < bounds.length; index += 2) {
    if (bounds[index + 1] - bounds[index] > FEW_MEMBERS) return foldIndex(folding, true).values();
    for (let code = bounds[index]; code <= bounds[index + 1]; code++)
      folds.add(foldingTo(fold(code, folding), folding));
  }
  return folds;
}

/** Ranges of characters, with those that fold as they do. */
export function withOtherCases(bounds: readonly number[], folding: Folding): CharacterSet {
  const set = ranges(bounds);
  const added: number[] = [];
  for (const codes of foldsWithin(bounds, folding)) {
    const missing = codes.filter((code) => !contains(set, code));
    if (missing.length < codes.length) added.push(...missing);
  }
  return added.length > 0 ? union([set, setOf(added)]) : set;
}
