// Variables that came after 5.36. They are not in the catalogue, so a build links one only where it is spelled, or with the compiler.

import { exceptionIn } from "../ops/eval.ts";
import { matches } from "../regex/last-match.ts";
import { quoteRegex } from "../regex/quoted.ts";
import { invoke } from "../symbols/calls.ts";
import { callStack, unwindTo } from "../symbols/frames.ts";
import type { Glob } from "../symbols/glob.ts";
import type { Installer } from "../symbols/stash.ts";
import { Code } from "../values/code.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { hash } from "../values/hash.ts";
import { hooks } from "../values/hooks.ts";
import { release, retain } from "../values/lifetime.ts";
import { accessor, temporaryCell } from "../values/scalar.ts";
import { site } from "../values/site.ts";
import { SCALAR, type Value, VOID } from "../values/value.ts";
import { VirtualHash } from "../values/virtual-hash.ts";

/** `${^LAST_SUCCESSFUL_PATTERN}` is like the result of `qr`, but in no class. */
export function lastPatternVariable({ scalar }: Glob): void {
  scalar.magic = accessor(() => matches.last && Object.assign(quoteRegex(matches.last), { stash: undefined }));
}

const HOOK_NAMES = ["require__before", "require__after"];

class KeywordHooks extends VirtualHash {
  private readonly subs = hash();

  override get(key: Value): Value {
    return this.subs.get(key);
  }
  override has(key: Value): boolean {
    return this.subs.has(key);
  }
  override keys(): Value[] {
    this.rewind();
    return this.subs.keys();
  }
  override delete(key: Value): Value {
    return this.subs.delete(key);
  }
  override set(key: Value, value: Value): Value {
    const name = toCharacters(key);
    if (!HOOK_NAMES.includes(name)) fail(`Attempt to set unknown hook '${name}' in %{^HOOK}`);
    if (value !== undefined && !(value instanceof Code))
      fail(`\${^HOOK}{${name}} may only be a CODE reference or undef`);
    return this.subs.set(key, value);
  }
}

/** Calls a hook as a `require` ends, and lets go of it. Nothing that it throws gets out. */
function callAfterwards(hook: Value, name: Value): void {
  const { depth } = callStack;
  const { pragmas, line } = site;
  try {
    if (hook instanceof Code) invoke(hook, [name], VOID);
  } catch (thrown) {
    release(exceptionIn(thrown));
    unwindTo(depth);
    Object.assign(site, { pragmas, line });
  }
  release(hook);
}

/** `%{^HOOK}` */
export function keywordHooksVariable({ slots }: Glob): void {
  if (slots.hash instanceof KeywordHooks) return;
  slots.hash = retain(new KeywordHooks());
  hooks.aroundLoading = (operand, keyword, load) => {
    if (toCharacters(operand ?? "") === "") return load(operand);
    const name = temporaryCell(operand);
    const before = slots.hash?.get("require__before");
    const sequel = before instanceof Code ? (invoke(before, [name], SCALAR) as Value) : undefined;
    const chosen = name.get();
    const afterwards = [slots.hash?.get("require__after"), sequel].map(retain);
    try {
      if (toCharacters(chosen ?? "") === "")
        fail(`Missing or undefined argument to ${keyword} via %{^HOOK}{require__before}`);
      return load(chosen);
    } finally {
      for (const hook of afterwards) callAfterwards(hook, chosen);
    }
  };
}

const INSTALLERS = /* @__PURE__ */ new Map([
  ["\x0cAST_SUCCESSFUL_PATTERN", lastPatternVariable],
  ["\x08OOK", keywordHooksVariable],
]);

export function laterInstaller(home: string, name: string): Installer | undefined {
  return home === "main" ? INSTALLERS.get(name) : undefined;
}
