import { definePragma } from "../native/pragma.ts";
import { requireNative } from "../program/require.ts";
import { categoryNames, LATER_CATEGORY } from "../program/warning-bits.ts";
import { FEATURE_KEYS, LATER_FEATURE_KEYS } from "../symbols/features.ts";
import { scalarMethod } from "../symbols/methods.ts";
import { fail } from "../values/errors.ts";
import loadFeature from "./feature.ts";
import loadWarnings from "./warnings.ts";

const REMOVED = new Map([
  ["array_base", "5.30.0"],
  ["autoderef", "5.24.0"],
  ["lexical_topic", "5.24.0"],
]);
/** The experiments that come with another. */
const COMPANIONS = new Map([
  ["postderef", "postderef_qq"],
  ["switch", "smartmatch"],
  ["declared_refs", "refaliasing"],
]);

function apply(name: string, on: boolean): void {
  const category = `experimental::${name}`;
  const isFeature = Object.hasOwn(FEATURE_KEYS, name) || Object.hasOwn(LATER_FEATURE_KEYS, name);
  const warns = categoryNames.includes(category) || LATER_CATEGORY.test(category);
  if (REMOVED.has(name)) {
    if (on) fail(`Experimental feature ${name} has been removed from perl in version ${REMOVED.get(name)}`);
  } else if (!isFeature && !warns) fail(`Can't ${on ? "enable" : "disable"} unknown feature ${name}`);
  if (isFeature) scalarMethod(on ? "import" : "unimport", "feature", name);
  if (warns) scalarMethod(on ? "unimport" : "import", "warnings", category);
  const companion = COMPANIONS.get(name);
  if (companion) apply(companion, on);
}

export default function load(): void {
  requireNative("feature.pm", loadFeature);
  requireNative("warnings.pm", loadWarnings);
  definePragma("experimental", "0.028", (names, on) => {
    for (const name of names) apply(name, on);
  });
}
