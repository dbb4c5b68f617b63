import { subFrame } from "../symbols/frames.ts";
import { fail } from "../values/errors.ts";
import { site } from "../values/site.ts";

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

/** Checks a call against a signature. Like perl, it blames the caller. */
export function checkSignature(given: number, required: number, most: number, slurpy?: "@" | "%"): void {
  const odd = slurpy === "%" && given > most && (given - most) % 2 === 1;
  if (given >= required && (slurpy ? !odd : given <= most)) return;
  const frame = subFrame();
  if (frame) Object.assign(site, { pragmas: frame.pragmas, line: frame.line });
  const name = frame?.code?.traits.name;
  if (odd) fail(`Odd name/value argument for subroutine '${name}'`);
  failCount(name, given, required, most, slurpy !== undefined);
}
