import type { Lexicals } from "../../../runtime/program/compiler-hook.ts";
import { readOnly } from "../../../runtime/values/scalar.ts";

// A program that calculates by `eval` gives ever new texts that differ only in their numbers. With variables in place of the
// numbers they are one text, which is compiled once.

/** Short enough to be exact. A fraction that is all zeros would be another kind of number than an integer. */
const NUMBER = String.raw`(?:0|[1-9]\d{0,8})(?:\.(?=\d*[1-9])\d{1,6})?`;
const TERM = String.raw`[ (]*(?:-[ (]*)?(?:${NUMBER}|\$[A-Za-z]\w*)[ )]*`;
const OPERATOR = String.raw`\*\*|<<|>>|<=>|[<>=!]=|[-+*/%<>]`;
/** Terms and operators take turns, so no character can be read in another way. */
const FORMULA = new RegExp(`^${TERM}(?:(?:${OPERATOR})${TERM})*$`);
const LONGEST = 500;

const NAMES: string[] = [];

/** No formula has a name that starts so. */
function nameAt(index: number): string {
  return (NAMES[index] ??= `$_n${index}`);
}

export interface Formula {
  /** The text with a variable for each number. */
  shape: string;
  numbers: number[];
}

/** Undefined unless the text is arithmetic on numbers and scalar variables. */
export function formulaIn(text: string): Formula | undefined {
  if (text.length > LONGEST || !FORMULA.test(text)) return undefined;
  const numbers: number[] = [];
  const shape = text.replace(/\b\d[\d.]*/g, (digits) => nameAt(numbers.push(Number(digits)) - 1));
  return numbers.length > 0 ? { shape, numbers } : undefined;
}

/** What the shape of a formula sees. */
export function withNumbers(lexicals: Lexicals, { numbers }: Formula): Lexicals {
  const extended = Object.assign({}, lexicals);
  for (let index = 0; index < numbers.length; index++) extended[nameAt(index)] = readOnly(numbers[index]);
  return extended;
}
