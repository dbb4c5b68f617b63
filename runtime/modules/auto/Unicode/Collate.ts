import { readSourceFile } from "../../../io/files/source-files.ts";
import { implicitWeights, isUnifiedIdeograph } from "../../../native/collation/implicit-weights.ts";
import { element, type Settings, shownKey, sortKey, weighted } from "../../../native/collation/sort-keys.ts";
import { arrayOf, hashOf } from "../../../symbols/dereference.ts";
import { glob } from "../../../symbols/stash.ts";
import { defineNatives, type Native } from "../../../symbols/subs.ts";
import { isTrue, toCharacters, toInteger } from "../../../values/convert.ts";
import { fail } from "../../../values/errors.ts";
import { LIST, type Value } from "../../../values/value.ts";

const HOME = "Unicode::Collate";
const TABLE_FILE = "Unicode/Collate/allkeys.txt";
const REVISIONS = [8, 9, 14, 18, 20, 22, 24, 32, 34, 36, 38, 40, 43];

/** The default table, which the module's C has compiled in: the weights of single characters, and its other lines. */
let table: { singles: Map<number, string>; others: string[] } | undefined;

function readTable(): NonNullable<typeof table> {
  const folders = glob("main::INC").array.values();
  const text = folders.reduce<string | undefined>(
    (found, folder) => found ?? readSourceFile(`${toCharacters(folder ?? "")}/${TABLE_FILE}`),
    undefined,
  );
  if (text === undefined) fail(`${HOME}: Can't locate ${TABLE_FILE} in @INC`);
  const [singles, others] = [new Map<number, string>(), [] as string[]];
  for (const [line, code, weights] of text.matchAll(/^(?:@.*|([\dA-F]+) *; *(\S+)|[\dA-F][\dA-F ]*; *\S+)/gm))
    if (code) singles.set(Number.parseInt(code, 16), weights);
    else others.push(line);
  return { singles, others };
}

function hexadecimalsIn(text: string): number[] {
  return Array.from(text.matchAll(/[\da-f]+/gi), ([digits]) => Number.parseInt(digits, 16));
}

/** Undefined if the table lacks it, and none if it is ignored altogether. */
function elementsOf(code: Value): string[] | undefined {
  const listed = (table ??= readTable()).singles.get(toInteger(code));
  if (listed === undefined || !/[1-9A-F]/.test(listed)) return listed === undefined ? undefined : [];
  return listed.split(/(?=\[)/).map((one) => element(one[1] === "*", [...hexadecimalsIn(one), 0].slice(0, 4)));
}

function settingsOf(collator: Value): Settings {
  const field = (name: string): Value => hashOf(collator).get(name);
  return {
    revision: toInteger(field("UCA_Version") ?? 0),
    levels: toInteger(field("level") ?? 4),
    variable: toCharacters(field("variable") ?? ""),
    backwards: toInteger(field("backwardsFlag") ?? 0),
    upperFirst: isTrue(field("upper_before_lower")),
    katakanaFirst: isTrue(field("katakana_before_hiragana")),
    ignoresAccents: isTrue(field("ignore_level2")),
  };
}

function deriving(revision: number): Native {
  return ([value]) => {
    const code = toInteger(value);
    const [high, low] = implicitWeights(code, revision);
    return [
      element(false, revision < 9 ? [high, 2, 1, code] : [high, 0x20, 2, code]),
      element(false, [low, 0, 0, code]),
    ];
  };
}

const FIRST_SYLLABLE = 0xac00;
const [VOWELS, TAILS, SYLLABLES] = [21, 28, 11172];

/** The ranges of leading, vowel and trailing jamo, before revision 20 and since. */
// biome-ignore format: a table
const JAMO: Record<string, number[][]>[] = [
  { L: [[0x1100, 0x1159], [0x115f, 0x115f]], V: [[0x1160, 0x11a2]], T: [[0x11a8, 0x11f9]] },
  { L: [[0x1100, 0x115f], [0xa960, 0xa97c]], V: [[0x1160, 0x11a7], [0xd7b0, 0xd7c6]], T: [[0x11a8, 0x11ff], [0xd7cb, 0xd7fb]] },
];

function syllableType(code: number, revision: number): string {
  const index = code - FIRST_SYLLABLE;
  if (index >= 0 && index < SYLLABLES) return index % TAILS ? "LVT" : "LV";
  const kinds = Object.entries(JAMO[revision < 20 ? 0 : 1]);
  return kinds.find(([, ranges]) => ranges.some(([first, last]) => code >= first && code <= last))?.[0] ?? "";
}

export default function load(): void {
  defineNatives(HOME, {
    ...Object.fromEntries(REVISIONS.map((revision) => [`_derivCE_${revision}`, deriving(revision)])),
    _uideoCE_8: ([code]) => element(false, [toInteger(code), 0x20, 2, toInteger(code)]),
    _isUIdeo: ([code, revision]) => isUnifiedIdeograph(toInteger(code), toInteger(revision)),
    _fetch_rest: () => [...(table ??= readTable()).others],
    _fetch_simple: ([code], context) => (context === LIST ? elementsOf(code) : elementsOf(code)?.length) ?? 0,
    _exists_simple: ([code]) => Boolean(elementsOf(code)?.length),
    _ignorable_simple: ([code]) => elementsOf(code)?.length === 0,
    _getHexArray: ([text]) => hexadecimalsIn(toCharacters(text)),
    _isIllegal([value]) {
      const code = value === undefined ? Infinity : toInteger(value);
      return code > 0x10ffff || code >> 11 === 0x1b || (code & 0xfffe) === 0xfffe || (code >= 0xfdd0 && code <= 0xfdef);
    },
    _decompHangul([code]) {
      const index = toInteger(code) - FIRST_SYLLABLE;
      const [lead, vowel, tail] = [
        Math.floor(index / (VOWELS * TAILS)),
        Math.floor(index / TAILS) % VOWELS,
        index % TAILS,
      ];
      return [0x1100 + lead, 0x1161 + vowel, ...(tail ? [0x11a7 + tail] : [])];
    },
    getHST: ([code, revision]) => syllableType(toInteger(code), toInteger(revision ?? 0)),
    varCE: ([collator, bytes]) => weighted(toCharacters(bytes), settingsOf(collator)),
    mk_SortKey: ([collator, elements]) =>
      sortKey(
        arrayOf(elements)
          .values()
          .map((bytes) => toCharacters(bytes)),
        settingsOf(collator),
      ),
    visualizeSortKey: ([collator, key]) => shownKey(toCharacters(key), settingsOf(collator)),
  });
}
