import { importSlot, slotOf } from "../native/importing.ts";
import { setVersion, wordsOf } from "../native/pragma.ts";
import { callerWarns, warnCaller } from "../native/pragma-warnings.ts";
import { compiling } from "../program/compiling.ts";
import { categoryNames } from "../program/warning-bits.ts";
import { glob } from "../symbols/stash.ts";
import { defineNatives } from "../symbols/subs.ts";
import { fail } from "../values/errors.ts";
import { HINT_STRICT_VARS, site } from "../values/site.ts";

function declare(word: string): void {
  const [, sigil, name] = /^([$@%&*])(.*)/s.exec(word) ?? fail(`'${word}' is not a valid variable name`);
  if (!/^[\w\x80-\uffff]+((::|')[\w\x80-\uffff]+)*$/.test(name)) {
    if (/^\w+[[{].*[\]}]$/.test(name)) fail("Can't declare individual elements of hash or array");
    if (name.length === 1 && callerWarns("vars")) warnCaller("vars", "No need to declare built-in vars");
    else if (compiling.pragmas.hints & HINT_STRICT_VARS)
      fail(`'${word}' is not a valid variable name under strict vars`);
  }
  const symbol = glob(name.includes("::") ? name : `${site.pragmas.package}::${name}`);
  importSlot(symbol, slotOf(symbol, sigil));
}

export default function load(): void {
  categoryNames.push("vars");
  setVersion("vars", "1.05");
  defineNatives("vars", { import: ([, ...names]) => wordsOf(names).forEach(declare) });
}
