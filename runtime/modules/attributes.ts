import { declareExports, exportSymbols } from "../native/exporting.ts";
import { wordsOf } from "../native/pragma.ts";
import { applyAttributes } from "../program/attributes.ts";
import { callList } from "../symbols/calls.ts";
import { warnOfMismatch } from "../symbols/glob-assignment.ts";
import { findMethod } from "../symbols/inheritance.ts";
import { splitName, stashNamed } from "../symbols/stash.ts";
import { defineNatives } from "../symbols/subs.ts";
import { Code } from "../values/code.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { Referent } from "../values/referent.ts";
import { ScalarReference } from "../values/scalar.ts";
import { site } from "../values/site.ts";
import { textFrom } from "../values/text.ts";
import type { Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";

/** Applies an attribute that perl itself knows. False for any other. */
function applyBuiltIn(target: Referent, attribute: string): boolean {
  if (!(target instanceof Code))
    return attribute === "-shared" ? fail("A variable may not be unshared") : attribute === "shared";
  const { traits } = target;
  const [on, name] = [attribute[0] !== "-", attribute.replace(/^-/, "")];
  const prototype = /^prototype\((.*)\)$/s.exec(attribute)?.[1];
  if (prototype !== undefined) {
    warnOfMismatch(traits.name, target, prototype);
    target.traits = { ...traits, prototype };
  } else if (attribute.startsWith("prototype(")) fail("Unterminated attribute parameter in attribute list");
  else if (name === "lvalue") {
    if (target.body && on !== Boolean(traits.lvalue))
      warnIf("misc", `lvalue attribute ${on ? "applied to" : "removed from"} already-defined subroutine`);
    target.traits = { ...traits, lvalue: on };
  } else if (name === "method" || name === "const") {
    if (name === "const" && on && !traits.attributes?.includes(name) && !traits.name.endsWith("::__ANON__"))
      warnIf("misc", 'Useless use of attribute "const"');
    const others = traits.attributes?.filter((other) => other !== name) ?? [];
    target.traits = { ...traits, attributes: on ? [...others, name] : others };
  } else return false;
  return true;
}

function attributesOf(target: Referent): Value[] {
  const traits = target instanceof Code ? target.traits : undefined;
  const builtIn = ["lvalue", "method", "const"].filter((name) =>
    name === "lvalue" ? traits?.lvalue : traits?.attributes?.includes(name),
  );
  const home =
    target.stash?.name ?? (traits ? (traits.pragmas?.package ?? splitName(traits.name)[0]) : site.pragmas.package);
  const type = target instanceof ScalarReference ? "SCALAR" : target.type;
  const handler = findMethod(stashNamed(home), `FETCH_${type}_ATTRIBUTES`);
  return [...builtIn, ...(handler ? callList(handler, [textFrom(home), target]) : [])];
}

export default function load(): void {
  const names = ["get", "reftype"];
  declareExports("attributes", { onRequest: names, tags: { ALL: names }, version: "0.34" });
  defineNatives("attributes", {
    import([module, ...list]) {
      const [home, target, ...attributes] = list;
      if (!(target instanceof Referent)) return exportSymbols(module, site.pragmas.package, list);
      const others = wordsOf(attributes).filter((attribute) => !applyBuiltIn(target, attribute));
      if (others.length > 0)
        applyAttributes(target instanceof ScalarReference ? target.target : target, others, toCharacters(home));
    },
    "get($)": (values) =>
      values.length === 1 && values[0] instanceof Referent
        ? attributesOf(values[0])
        : fail("Usage: attributes::get $ref"),
    "reftype($)": ([value]) => (value instanceof Referent ? value.type : undefined),
  });
}
