// To save memory, perl keeps some subs in a stash without a glob, until something needs one. Here each has its glob from
// the start, and only shows as perl's entry would.

import { ArrayValue, anonymousArray } from "../values/array.ts";
import { Code } from "../values/code.ts";
import { toCharacters } from "../values/convert.ts";
import { retain } from "../values/lifetime.ts";
import { Referent } from "../values/referent.ts";
import { READ_ONLY, ScalarReference, temporaryCell } from "../values/scalar.ts";
import { textFrom } from "../values/text.ts";
import type { Value } from "../values/value.ts";
import { type Glob, GlobValue } from "./glob.ts";
import { setCode } from "./glob-assignment.ts";
import { constantSub } from "./subs.ts";

/** The reference that stands for each constant, which is the same each time. */
const references = new WeakMap<Code, Value>();

function referenceFor(code: Code, values: readonly Value[]): Value {
  if (!references.has(code)) {
    const made = values.length === 1 ? temporaryCell(values[0], READ_ONLY).reference() : anonymousArray([...values]);
    references.set(code, retain(made));
  }
  return references.get(code);
}

/** A reference to a constant's value or to a sub, or a declaration's prototype or -1. Undefined where perl has a glob. */
export function bareEntry({ entry, slots }: Glob): Value {
  const { code, scalar, array, hash, io, format, count } = slots;
  if (entry !== "bare" || !code || array || hash || io || format || scalar.value !== undefined || count > 1)
    return undefined;
  const { constant, prototype } = code.traits;
  if (constant) return referenceFor(code, constant);
  return code.body ? code : prototype === undefined ? -1 : textFrom(prototype);
}

/** The sub that such an entry stands for. */
function subFor(name: string, entry: Value): Code | undefined {
  if (entry instanceof ScalarReference || entry instanceof ArrayValue) {
    const code = constantSub(name, entry instanceof ArrayValue ? entry.values() : [entry.target.get()]);
    references.set(code, retain(entry));
    return code;
  }
  if (entry instanceof Referent) return entry instanceof Code && entry.type === "CODE" ? entry : undefined;
  if (entry === undefined || entry instanceof GlobValue) return undefined;
  return new Code({ name, prototype: entry === -1 ? undefined : toCharacters(entry) });
}

/** False, with nothing done, for a value that cannot be such an entry. */
export function setBareEntry(glob: Glob, entry: Value): boolean {
  const code = subFor(glob.fullName, entry);
  if (!code) return false;
  setCode(glob, code);
  glob.entry = "bare";
  return true;
}
