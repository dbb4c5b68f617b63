import { subFrame } from "../symbols/frames.ts";
import type { ArrayValue } from "../values/array.ts";
import { fail } from "../values/errors.ts";
import { site } from "../values/site.ts";

/** Checks a call against a signature. Like perl, it blames the caller. */
export function checkArguments(args: ArrayValue, required: number, most: number, slurpy?: "@" | "%"): void {
  const given = args.size();
  const odd = slurpy === "%" && given > most && (given - most) % 2 === 1;
  if (given >= required && (slurpy ? !odd : given <= most)) return;
  const frame = subFrame();
  if (frame) Object.assign(site, { pragmas: frame.pragmas, line: frame.line });
  const sub = `subroutine '${frame?.code?.traits.name}'`;
  if (odd) fail(`Odd name/value argument for ${sub}`);
  const few = given < required;
  const bound = few ? (slurpy || most > required ? "at least " : "") : most > required ? "at most " : "";
  fail(`Too ${few ? "few" : "many"} arguments for ${sub} (got ${given}; expected ${bound}${few ? required : most})`);
}
