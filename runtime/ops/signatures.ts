import { subFrame } from "../symbols/frames.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { site } from "../values/site.ts";
import type { Value } from "../values/value.ts";

export function failCount(
  name: string | undefined,
  given: number,
  required: number,
  most: number,
  slurpy: boolean,
): never {
  const few = given < required;
  const bound = few ? (slurpy || most > required ? "at least " : "") : most > required ? "at most " : "";
  const counts = `got ${given}; expected ${bound}${few ? required : most}`;
  fail(`Too ${few ? "few" : "many"} arguments for subroutine '${name}' (${counts})`);
}

/** Like perl, blames the caller for what comes next. Gives the name of the sub. */
function blameCaller(): string | undefined {
  const frame = subFrame();
  if (frame) Object.assign(site, { pragmas: frame.pragmas, line: frame.line });
  return frame?.code?.traits.name;
}

/** Checks a call against a signature. */
export function checkSignature(given: number, required: number, most: number, slurpy?: "@" | "%"): void {
  const odd = slurpy === "%" && given > most && (given - most) % 2 === 1;
  if (given >= required && (slurpy ? !odd : given <= most)) return;
  const name = blameCaller();
  if (odd) fail(`Odd name/value argument for subroutine '${name}'`);
  failCount(name, given, required, most, slurpy !== undefined);
}

function refuseNames(complaint: string, names: string[]): void {
  if (names.length === 0) return;
  const listed = names.map((name) => `'${name}'`).join(", ");
  fail(`${complaint} named parameter${names.length > 1 ? "s" : ""} ${listed} to subroutine '${blameCaller()}'`);
}

/** Sorts the arguments after the positional ones into those of named parameters and those of the slurpy one. */
export function namedArguments(
  pairs: Value[],
  names: string[],
  required: string[],
  isSlurpy = false,
): { named: Map<string, Value>; rest: Value[] } {
  const [named, rest, unknown]: [Map<string, Value>, Value[], string[]] = [new Map(), [], []];
  for (let index = 0; index < pairs.length; index += 2) {
    const name = toCharacters(pairs[index], "signature processing");
    if (names.includes(name)) named.set(name, pairs[index + 1]);
    else if (isSlurpy) rest.push(...pairs.slice(index, index + 2));
    else unknown.push(name);
  }
  refuseNames("Unrecognized", unknown);
  refuseNames(
    "Missing required",
    required.filter((name) => !named.has(name)),
  );
  return { named, rest };
}
