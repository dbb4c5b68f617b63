import type { OptionalPart } from "../../runtime/values/optional-parts.ts";

const USE = /(?<=^ +)(usePart\d*)\("([\w-]+)"\);$/gm;
/** Only before the first quote of its line, and so never in a string. */
const TEST = /\bhasPart\d*\("([\w-]+)"\)(?<=^[^"'`\n]*hasPart\d*\("[\w-]+"\))/gm;

/** Closes the ways into the absent parts, which leaves them unreachable. Every line keeps its number. */
export function withoutParts(code: string, absent: OptionalPart[]): string {
  return code
    .replace(USE, (_, usePart, part) => (absent.includes(part) ? `throw ${usePart}("${part}", true);` : ""))
    .replace(TEST, (call, part) => `${!absent.includes(part)}`.padEnd(call.length));
}
