import type { Scalar } from "../values/scalar.ts";
import { FinalMatch } from "./final-match.ts";
import { matches } from "./last-match.ts";
import type { Pattern } from "./regex.ts";
import { substitute } from "./substitute.ts";

/** `s///g` in void context, which the host can do in one step. The replacement is bytes, with no `$` among them. */
export function substituteAll(subject: Scalar, pattern: Pattern, replacement: string, name?: string): void {
  const { regex } = pattern;
  const regexp = subject.magic === undefined && !pattern.repeatsLast ? regex.forWhole(subject.value) : undefined;
  if (regexp === undefined) return void substitute(subject, pattern, replacement, name);
  const bytes = subject.value as string;
  regexp.lastIndex = 0;
  if (!regexp.test(bytes)) return;
  matches.last = new FinalMatch(regex, bytes);
  subject.set(bytes.replace(regexp, replacement));
}
