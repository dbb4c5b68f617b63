import type { Value } from "./value.ts";

/** What is lexically in force at a statement. Never changed in place. */
export interface Pragmas {
  readonly file: string;
  readonly package: string;
  /** `$^H` */
  readonly hints: number;
  /** `${^WARNING_BITS}`: two bits a category, on and fatal. Undefined leaves it to `$^W`. */
  readonly warnings?: string;
  /** `%^H` */
  readonly hintHash?: ReadonlyMap<string, Value>;
}

export const HINT_INTEGER = 0x1;
export const HINT_STRICT_REFS = 0x2;
export const HINT_LOCALE = 0x4;
export const HINT_BYTES = 0x8;
export const HINT_STRICT_SUBS = 0x200;
export const HINT_STRICT_VARS = 0x400;
/** `use strict`, with the bits that say that it was asked for by name. */
export const HINT_STRICT = 0x6e2;
export const HINT_UNICODE_STRINGS = 0x800;
export const HINT_RE_EVAL = 0x200000;
export const HINT_UTF8 = 0x800000;
export const HINT_NO_OVERLOADING = 0x1000000;
export const DEFAULT_HINTS = 0x100;

/** The statement being run. Operations read it to warn, to die and to obey pragmas. */
export const site: { pragmas: Pragmas; line: number } = {
  pragmas: { file: "-", package: "main", hints: DEFAULT_HINTS },
  line: 0,
};

export function hasHint(hint: number): boolean {
  return (site.pragmas.hints & hint) !== 0;
}

/** Lines that `caller` reports as others: a call that is all of a branch has the line of its `if`. A negative one holds only for a call in void context. */
export const callerLines: WeakMap<Pragmas, Record<number, number>> = /* @__PURE__ */ new WeakMap();

export function reportLines(pragmas: Pragmas, lines: Record<number, number>): void {
  callerLines.set(pragmas, { ...callerLines.get(pragmas), ...lines });
}
