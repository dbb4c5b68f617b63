import { importSlot } from "../native/importing.ts";
import { setVersion } from "../native/pragma.ts";
import { warnCaller } from "../native/pragma-warnings.ts";
import { categoryNames } from "../program/warning-bits.ts";
import { glob } from "../symbols/stash.ts";
import { constantSub, defineNatives } from "../symbols/subs.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { HashValue } from "../values/hash.ts";
import { Referent } from "../values/referent.ts";
import { site } from "../values/site.ts";
import { textFrom } from "../values/text.ts";
import type { Value } from "../values/value.ts";

const BLOCKS = /^(BEGIN|UNITCHECK|CHECK|INIT|END|DESTROY|AUTOLOAD)$/;
const OF_MAIN = /^(STDIN|STDOUT|STDERR|ARGV|ARGVOUT|ENV|INC|SIG)$/;

function checkName(name: string, home: string): void {
  if (OF_MAIN.test(name) && home !== "main") fail(`Constant name '${name}' is forced into main::`);
  if (BLOCKS.test(name)) warnCaller("constant", `Constant name '${name}' is a Perl keyword`);
  if (OF_MAIN.test(name)) warnCaller("constant", `Constant name '${name}' is forced into package main::`);
  if (name.startsWith("__")) fail(`Constant name '${name}' begins with '__'`);
  if (/^[01]?$/.test(name)) fail(`Constant name '${name}' is invalid`);
  if (!/^_?\p{L}[\p{L}\p{M}\p{N}_]*$|^_\w*$/u.test(name)) fail(`Constant name '${name}' has invalid characters`);
}

function declare(key: Value, values: Value[]): void {
  if (key === undefined) fail("Can't use undef as constant name");
  const [, home = site.pragmas.package, name] = /^(?:(.*)(?:::|'))?(.*)$/s.exec(toCharacters(key)) as RegExpExecArray;
  checkName(name, home);
  const fullName = `${home}::${name}`;
  glob("constant::declared").hash.set(textFrom(fullName), 1);
  importSlot(glob(fullName), constantSub(fullName, values));
}

export default function load(): void {
  categoryNames.push("constant");
  setVersion("constant", "1.33");
  defineNatives("constant", {
    import([, ...list]) {
      const [first, ...values] = list;
      if (first instanceof HashValue) for (const name of first.keys()) declare(name, [first.get(name)]);
      else if (first instanceof Referent)
        fail(`Invalid reference type '${first.stash?.name ?? first.type}' not 'HASH'`);
      else if (list.length > 0) declare(first, values);
    },
  });
}
