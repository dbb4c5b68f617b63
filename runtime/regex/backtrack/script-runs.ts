import { usePart } from "../../values/optional-parts.ts";
import { scriptNames } from "../sets/property-names.ts";

/** The writing systems that mix scripts: Japanese, Korean, and Chinese with Bopomofo. */
const MIXTURES = [
  ["Han", "Hiragana", "Katakana"],
  ["Han", "Hangul"],
  ["Han", "Bopomofo"],
];

let systems: RegExp[] | undefined;

/** The zero of a digit's set of ten. Sets that are adjacent all start at a multiple of ten from the first. */
function zeroOf(digit: string): number {
  const code = digit.codePointAt(0) as number;
  let first = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(first - 1))) first--;
  return code - ((code - first) % 10);
}

/** Whether text is all of one script, and its digits all of one set. */
export function isScriptRun(text: string): boolean {
  usePart("verbs");
  if (!/[^\0-\x7f]/.test(text) || [...text].length === 1) return true;
  if (new Set(text.match(/\p{Nd}/gu)?.map(zeroOf)).size > 1) return false;
  systems ??= [...MIXTURES, ...scriptNames().map((name) => [name])].map(
    (scripts) =>
      new RegExp(`^[${[...scripts, "Common", "Inherited"].map((name) => `\\p{scx=${name}}`).join("")}]*$`, "u"),
  );
  return systems.some((system) => system.test(text));
}
