import { enableOverloading } from "../ops/overloading.ts";
import { captureVariable } from "../regex/variables.ts";
import type { Glob } from "../symbols/glob.ts";
import { parentList } from "../symbols/inheritance.ts";
import { type Installer, mainStash, splitName, stashNamed } from "../symbols/stash.ts";
import { stashVariable } from "../symbols/stash-hash.ts";
import { hooks } from "../values/hooks.ts";
import { PACKAGES, VARIABLES } from "./catalogue.ts";

/** What sets up the variable with this qualified name, if perl predefines it. */
export function installerFor(fullName: string): Installer | undefined {
  const [home, name] = splitName(fullName);
  if (name.endsWith("::")) return stashVariable;
  if (name === "ISA") return parentList;
  if (home !== "main") return undefined;
  return /^[1-9]\d*$/.test(name) ? captureVariable : Object.hasOwn(VARIABLES, name) ? VARIABLES[name] : undefined;
}

/** A class may fill its table of overloads through globs such as `(+`, without overload.pm. */
function noteOverload({ name }: Glob): void {
  if (name[0] !== "(" || name.length === 1) return;
  enableOverloading();
  hooks.overloadsDereference ||= name.endsWith("{}");
}

/** For a program that can name any variable or sub as it runs. */
export function predefineEverything(): void {
  if (hooks.globCreated) return;
  hooks.globCreated = (glob: Glob): void => {
    installerFor(glob.fullName)?.(glob);
    noteOverload(glob);
  };
  for (const glob of mainStash.globs.values()) hooks.globCreated(glob);
  for (const name of ["STDIN", "STDOUT", "STDERR", "ENV"]) mainStash.glob(name);
  const ancestry = stashNamed("IO::File").glob("ISA").array;
  if (ancestry.size() === 0) ancestry.assign(["IO::Handle", "IO::Seekable", "Exporter"]);
  for (const install of Object.values(PACKAGES)) install();
}
