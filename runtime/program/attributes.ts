import { callList } from "../symbols/calls.ts";
import { findMethod } from "../symbols/inheritance.ts";
import { stashNamed } from "../symbols/stash.ts";
import { Code } from "../values/code.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import type { Referent } from "../values/referent.ts";
import { Scalar } from "../values/scalar.ts";
import { site } from "../values/site.ts";
import { textFrom } from "../values/text.ts";
import { warnIf } from "../values/warnings.ts";

/** Hands attributes that perl does not know to the package's `MODIFY_TYPE_ATTRIBUTES`. */
export function applyAttributes<T extends Scalar | Referent>(
  target: T,
  attributes: string[],
  home: string = homeOf(target),
): T {
  // Perl does this through attributes.pm, whose functions a program can then call.
  hooks.loadModule?.("attributes.pm");
  const reference = target instanceof Scalar ? target.reference() : (target as Referent);
  const type = target instanceof Scalar ? "SCALAR" : reference.type;
  const handler = findMethod(stashNamed(home), `MODIFY_${type}_ATTRIBUTES`);
  const refused = handler
    ? callList(handler, [textFrom(home), reference, ...attributes.map(textFrom)]).map((name) => toCharacters(name))
    : attributes;
  if (refused.length > 0) fail(`Invalid ${type} attribute${plural(refused)}: ${refused.join(" : ")}`);
  const reserved = attributes
    .map((attribute) => attribute.replace(/\(.*/s, ""))
    .filter((name) => /^\p{Ll}+$/u.test(name));
  const s = plural(reserved);
  if (reserved.length > 0)
    warnIf(
      "reserved",
      `${type} package attribute${s} may clash with future reserved word${s}: ${reserved.join(" : ")}`,
    );
  return target;
}

/** The attributes of a named sub go to its own package, which need not be the current one. */
function homeOf(target: Scalar | Referent): string {
  const name = target instanceof Code ? target.traits.name : undefined;
  return name?.includes("::") ? name.slice(0, name.lastIndexOf("::")) : site.pragmas.package;
}

function plural(names: string[]): string {
  return names.length > 1 ? "s" : "";
}
