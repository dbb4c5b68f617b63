import { environmentValue } from "../../runtime/io/processes/environment.ts";
import { UsageError } from "./usage-error.ts";

/** The bits of `${^UNICODE}`, by the letters of `-C`. */
const BITS: Record<string, number> = { I: 1, O: 2, E: 4, S: 7, i: 8, o: 16, D: 24, A: 32, L: 64, a: 256 };
const ALL_BITS = 511;

export function unicodeOptions(text: string): number {
  if (/^\d/.test(text)) {
    if (!/^\d+$/.test(text)) throw new UsageError(`Invalid number '${text}' for -C option`);
    if (Number(text) > ALL_BITS) throw new UsageError(`Unknown Unicode option value ${Number(text) & ~ALL_BITS}`);
    return Number(text);
  }
  let bits = 0;
  for (const letter of text || "SDL") {
    if (!(letter in BITS)) throw new UsageError(`Unknown Unicode option letter '${letter}'`);
    bits |= BITS[letter];
  }
  return bits;
}

function hasUtf8Locale(): boolean {
  return /utf-?8/i.test(["LC_ALL", "LC_CTYPE", "LANG"].map(environmentValue).find(Boolean) ?? "");
}

/** The Perl statements that do what the bits ask for. */
export function unicodeStatements(bits: number): string[] {
  const statements = [`\${^UNICODE} = ${bits}`];
  if (bits & BITS.L && !hasUtf8Locale()) return statements;
  for (const [letter, handle] of Object.entries({ I: "STDIN", O: "STDOUT", E: "STDERR" })) {
    if (bits & BITS[letter]) statements.push(`binmode ${handle}, ":utf8"`);
  }
  const [input, output] = [BITS.i, BITS.o].map((bit) => (bits & bit ? ":utf8" : ""));
  if (input || output) statements.push(`\${^OPEN} = "${input}\\0${output}"`);
  if (bits & BITS.A) statements.push("utf8::decode($_), utf8::upgrade($_) for @ARGV");
  return statements;
}
