import { requireFile } from "../../program/require.ts";
import { callScalar } from "../../symbols/calls.ts";
import { findGlob, glob } from "../../symbols/stash.ts";
import { isTrue, toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { readOnly, type Scalar } from "../../values/scalar.ts";
import type { Value } from "../../values/value.ts";

export const PERL_TAG = "tag:yaml.org,2002:perl/";

/** One of the variables in `YAML::XS`. */
export function setting(name: string): Value {
  return findGlob(`YAML::XS::${name}`)?.scalar.get();
}

export function isSet(name: string): boolean {
  return isTrue(setting(name));
}

/** What `false` and `true` load as: perl's own two scalars, which are known again when dumped, unlike their copies. */
export const TRUTHS: readonly Scalar[] = [readOnly(false), readOnly(true)];

export interface BooleanClass {
  name: string;
  /** False and true. */
  values: Value[];
}

/** The class that `$YAML::XS::Boolean` asks for, loaded by a computed name so that a build takes only what is used. */
export function booleanClass(): BooleanClass | undefined {
  if (!isSet("Boolean")) return undefined;
  const module = toCharacters(setting("Boolean"));
  if (module !== "JSON::PP" && module !== "boolean")
    fail("$YAML::XS::Boolean only accepts 'JSON::PP', 'boolean' or a false value");
  requireFile(`${module.replace("::", "/")}.pm`);
  const values = ["false", "true"].map((name) => callScalar(glob(`${module}::${name}`).slots.code, []));
  return { name: module === "boolean" ? module : "JSON::PP::Boolean", values };
}
