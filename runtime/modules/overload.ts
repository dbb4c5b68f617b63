import { OPERATOR_GROUPS, OPERATORS } from "../native/overloadable.ts";
import { setVersion, wordsOf } from "../native/pragma.ts";
import { warnCaller } from "../native/pragma-warnings.ts";
import { enableOverloading, overloadMethod } from "../ops/overloading.ts";
import { setHint, setHints } from "../program/compiling.ts";
import { LITERAL_HINT } from "../program/literal-hints.ts";
import { categoryNames } from "../program/warning-bits.ts";
import { globOf } from "../symbols/dereference.ts";
import { setCode } from "../symbols/glob-assignment.ts";
import { ancestorsOf, findMethod } from "../symbols/inheritance.ts";
import { findGlob, findStash, glob, outdateMethods, type Stash, stashNamed } from "../symbols/stash.ts";
import { defineNatives, type Native } from "../symbols/subs.ts";
import { Code } from "../values/code.ts";
import { toCharacters, toText } from "../values/convert.ts";
import { hooks } from "../values/hooks.ts";
import { retain } from "../values/lifetime.ts";
import { Referent } from "../values/referent.ts";
import { site } from "../values/site.ts";
import type { Value } from "../values/value.ts";

const CONSTANT_HINTS = new Map(Object.entries(LITERAL_HINT));

/** A key without a sub of its own has `overload::nil`, and beside it a scalar: the fallback, or a method's name. */
function overload(home: Stash, pairs: Value[]): void {
  const nil = glob("overload::nil").slots.code;
  setCode(home.glob("(("), nil);
  for (let index = 0; index < pairs.length; index += 2) {
    const [key, handler] = [toCharacters(pairs[index]), pairs[index + 1]];
    if (!OPERATORS.includes(key)) warnCaller("overload", `overload arg '${key}' is invalid`);
    const symbol = home.glob(key === "fallback" ? "()" : `(${key}`);
    const code = handler instanceof Referent ? (handler.converted("&{}") ?? handler) : undefined;
    if (!(code instanceof Code)) symbol.scalar.set(handler);
    setCode(symbol, code instanceof Code && key !== "fallback" ? code : nil);
    if (key.endsWith("{}")) hooks.overloadsDereference = true;
  }
}

function unoverload(home: Stash, keys: string[]): void {
  for (const key of keys) {
    if (!OPERATORS.includes(key)) warnCaller("overload", `overload arg '${key}' is invalid`);
    home.globs.delete(key === "fallback" ? "()" : `(${key}`);
  }
  outdateMethods();
}

function classOf(subject: Value): Stash | undefined {
  return subject instanceof Referent ? (subject.stash as Stash | undefined) : findStash(toCharacters(subject ?? ""));
}

function overloadConstants(pairs: Value[]): void {
  for (let index = 0; index < pairs.length; index += 2) {
    const [kind, handler] = [toCharacters(pairs[index]), pairs[index + 1]];
    const hint = CONSTANT_HINTS.get(kind);
    if (index + 1 === pairs.length) warnCaller("overload", "Odd number of arguments for overload::constant");
    else if (hint === undefined) warnCaller("overload", `'${kind}' is not an overloadable type`);
    else if (!(handler instanceof Code))
      warnCaller("overload", `'${toCharacters(handler ?? "undef")}' is not a code reference`);
    else {
      setHint(kind, retain(handler));
      setHints(hint, true);
    }
  }
}

function removeConstants(pairs: Value[]): void {
  for (let index = 0; index < pairs.length; index += 2) {
    const kind = toCharacters(pairs[index]);
    setHint(kind, null);
    setHints(CONSTANT_HINTS.get(kind) ?? 0, false);
  }
}

const plainText: Native = ([value]) => (value instanceof Referent ? value.describe() : toText(value));

export default function load(): void {
  enableOverloading();
  categoryNames.push("overload");
  setVersion("overload", "1.35");
  glob("overload::ops").hash.assign(Object.entries(OPERATOR_GROUPS).flat());
  defineNatives("overload", {
    nil: () => [],
    import: ([, ...pairs]) => overload(stashNamed(site.pragmas.package), pairs),
    OVERLOAD: ([home, ...pairs]) => overload(stashNamed(toCharacters(home)), pairs),
    unimport: ([, ...keys]) => unoverload(stashNamed(site.pragmas.package), wordsOf(keys)),
    StrVal: plainText,
    AddrRef: plainText,
    Overloaded([subject]) {
      const stash = classOf(subject);
      return stash !== undefined && (findMethod(stash, "((") ?? findMethod(stash, "()")) !== undefined;
    },
    Method([subject, operator]) {
      const stash = classOf(subject);
      return stash && overloadMethod(stash, toCharacters(operator));
    },
    OverloadedStringify([subject]) {
      const stash = classOf(subject);
      return stash && ['""', "0+", "bool", "nomethod"].map((operator) => overloadMethod(stash, operator)).find(Boolean);
    },
    mycan([subject, name]) {
      const stash = classOf(subject);
      const code = stash && findMethod(stash, toCharacters(name));
      const owner = code && ancestorsOf(stash).find((home) => findGlob(`${home}::${toCharacters(name)}`)?.slots.code);
      return owner ? glob(`${owner}::${toCharacters(name)}`) : undefined;
    },
    /** The sub of a glob that `mycan` gave, or that of the method which it names. */
    ov_method([symbol, home]) {
      if (symbol === undefined) return undefined;
      const { slots, scalar } = globOf(symbol);
      const stash = classOf(home);
      if (slots.code !== glob("overload::nil").slots.code) return slots.code;
      return stash && findMethod(stash, toCharacters(scalar.get() ?? ""));
    },
    constant: overloadConstants,
    remove_constant: removeConstants,
  });
}
