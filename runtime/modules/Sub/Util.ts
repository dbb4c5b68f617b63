import { declareExports } from "../../native/exporting.ts";
import { codeOf, findCode } from "../../symbols/dereference.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { Code } from "../../values/code.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { Referent } from "../../values/referent.ts";
import { site } from "../../values/site.ts";
import { textFrom } from "../../values/text.ts";
import type { Value } from "../../values/value.ts";
import { setPrototype } from "../Scalar/Util.ts";

function subIn(value: Value): Code {
  return value instanceof Code ? value : fail("Not a subroutine reference");
}

export function rename(name: string, target: Value): Code {
  const code = target instanceof Referent ? subIn(target) : codeOf(target);
  const modern = name.replaceAll("'", "::").replace(/^::/, "main::");
  code.traits = { ...code.traits, name: modern.includes("::") ? modern : `${site.pragmas.package}::${modern}` };
  return code;
}

export default function load(): void {
  defineNatives("Sub::Util", {
    prototype: ([code]) => findCode(code)?.traits.prototype,
    set_prototype: ([text, code]) => setPrototype(code, text),
    subname: ([code]) => textFrom(subIn(code).traits.name),
    set_subname: ([name, code]) => rename(toCharacters(name), code),
  });
  declareExports("Sub::Util", { onRequest: ["prototype", "set_prototype", "subname", "set_subname"], version: "1.62" });
}
