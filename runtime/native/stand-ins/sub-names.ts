import { splitName } from "../../symbols/stash.ts";
import { Code } from "../../values/code.ts";
import { textFrom } from "../../values/text.ts";
import type { Value } from "../../values/value.ts";

/** The package and the name of a sub. Nothing for any other value. */
export function codeInfo(value: Value): Value[] {
  if (!(value instanceof Code)) return [];
  const { name, pragmas } = value.traits;
  return (name.includes("::") ? splitName(name) : [pragmas?.package ?? "main", name]).map(textFrom);
}
