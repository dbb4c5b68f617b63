import { compiling } from "../program/compiling.ts";
import { callStack } from "../symbols/frames.ts";
import type { Glob } from "../symbols/glob.ts";
import { toInteger } from "../values/convert.ts";
import { DualValue } from "../values/dual.ts";
import { fail, program } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { accessor } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";

const initialized = new WeakSet<Glob>();

function startWith(glob: Glob, value: Value): void {
  if (!initialized.has(glob)) glob.scalar.set(value);
  initialized.add(glob);
}

/** `$"` */
export function listSeparatorVariable(glob: Glob): void {
  startWith(glob, " ");
}

/** `$;` */
export function subscriptSeparatorVariable(glob: Glob): void {
  startWith(glob, "\x1c");
}

/** `$@` */
export function evalErrorVariable(glob: Glob): void {
  startWith(glob, glob.scalar.get() ?? "");
}

/** `$]` */
export function perlVersionVariable(glob: Glob): void {
  glob.scalar.magic = accessor(() => new DualValue(5.036, "5.036000"));
}

/** `$[` */
export function arrayBaseVariable(glob: Glob): void {
  glob.scalar.magic = accessor(
    () => 0,
    (base) => toInteger(base ?? 0) === 0 || fail("Assigning non-zero to $[ is no longer possible"),
  );
}

/** `${^SAFE_LOCALES}`: with no threads, changing the locale disturbs none. */
export function safeLocalesVariable(glob: Glob): void {
  startWith(glob, 1);
}

/** `$^C`, `$^D`, `$^P`, `${^TAINT}` and `${^UNICODE}`: switches that are off. */
export function switchVariable(glob: Glob): void {
  startWith(glob, glob.scalar.get() ?? 0);
}

/** `$^W` */
export function warningSwitchVariable(glob: Glob): void {
  glob.scalar.magic = accessor(
    () => Number(hooks.warnsByDefault),
    (on) => (hooks.warnsByDefault = toInteger(on ?? 0, "scalar assignment") !== 0),
  );
}

/** `${^GLOBAL_PHASE}` */
export function phaseVariable(glob: Glob): void {
  glob.scalar.magic = accessor(() => program.phase);
}

/** `$^S`: undefined while compiling, else whether an eval is running. */
export function evalStateVariable(glob: Glob): void {
  glob.scalar.magic = accessor(() => {
    const frames = callStack.frames.slice(0, callStack.depth);
    const depth = frames.findLastIndex(({ code, evaluating }) => !code && evaluating?.kind !== "require");
    return compiling.depth >= 0 && depth <= compiling.depth ? undefined : Number(depth >= 0);
  });
}
