import { codePointsOf, LAST_UNICODE } from "../../values/code-points.ts";
import { warnIf } from "../../values/warnings.ts";

/** A lone surrogate, a non-character, or any pair that could be a non-character or stand for more than Unicode has. */
const SUSPECT = /[\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]/;

/** Warns of the characters that should not be written as UTF-8. */
export function checkInterchange(characters: string, operation: string): void {
  if (!SUSPECT.test(characters)) return;
  for (const code of codePointsOf(characters)) {
    const shown = code.toString(16).toUpperCase();
    if (code > LAST_UNICODE) {
      warnIf("non_unicode", `Code point 0x${shown} is not Unicode, may not be portable in ${operation}`, true);
    } else if (code >= 0xd800 && code <= 0xdfff) {
      warnIf("surrogate", `Unicode surrogate U+${shown} is illegal in UTF-8`, true);
    } else if ((code >= 0xfdd0 && code <= 0xfdef) || (Number(code) & 0xfffe) === 0xfffe) {
      warnIf(
        "nonchar",
        `Unicode non-character U+${shown} is not recommended for open interchange in ${operation}`,
        true,
      );
    }
  }
}
