import { OPERATORS } from "../native/overloadable.ts";
import { definePragma } from "../native/pragma.ts";
import { compiling, setHint, setHints } from "../program/compiling.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { HINT_NO_OVERLOADING } from "../values/site.ts";

/** `$^H{overloading}` lists the operators that are off, and is missing when they all are. */
function apply(words: string[], on: boolean): void {
  for (const word of words) if (!OPERATORS.includes(word)) fail(`'${word}' is not a valid overload`);
  const { hints, hintHash } = compiling.pragmas;
  const listed = hintHash?.get("overloading");
  const before = hints & HINT_NO_OVERLOADING ? (listed ? toCharacters(listed).split(" ") : OPERATORS) : [];
  const off = OPERATORS.filter((operator) =>
    words.length === 0 || words.includes(operator) ? !on : before.includes(operator),
  );
  setHints(HINT_NO_OVERLOADING, off.length > 0);
  setHint("overloading", off.length % OPERATORS.length ? off.join(" ") : null);
}

export default function load(): void {
  definePragma("overloading", "0.02", apply);
}
