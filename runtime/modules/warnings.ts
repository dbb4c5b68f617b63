import { definePragma } from "../native/pragma.ts";
import { changePragmas, compiling } from "../program/compiling.ts";
import { enableWarnings, unspecifiedBits } from "../program/warning-bits.ts";

// `warnings::enabled` and the other functions are in predefined/warnings.ts.

function negated(words: string[]): string[] {
  const categories = words.filter((word) => word !== "FATAL");
  return categories.length > 0 ? categories.map((category) => `-${category}`) : ["-all"];
}

export default function load(): void {
  definePragma("warnings", "1.58", (words, on) => {
    const bits = compiling.pragmas.warnings ?? unspecifiedBits();
    changePragmas({ warnings: enableWarnings(bits, on ? words : negated(words)) });
  });
}
