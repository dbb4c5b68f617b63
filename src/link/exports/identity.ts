import { moduleFile } from "../../../runtime/program/module-files.ts";
import type { Step } from "../../pipeline.ts";

export interface ModuleIdentity {
  package: string;
  /** What `require` is given. */
  name: string;
  /** The folder that must be in `@INC` for its siblings to be found. */
  root: string;
}

/** The main package is the one that the path spells, as lib/Foo/Bar.pm does Foo::Bar, or else the first. */
export function identifyModule(path: string, steps: Step[]): ModuleIdentity {
  const packages = steps.flatMap((step) => (step.kind === "Package" ? step.name : []));
  for (const candidate of packages.toSorted((left, right) => right.length - left.length)) {
    const name = moduleFile(candidate);
    if (`/${path}`.endsWith(`/${name}`))
      return { package: candidate, name, root: path.slice(0, -name.length).replace(/(?<=.)\/$/, "") || "." };
  }
  return { package: packages[0] ?? "main", name: path, root: path.replace(/\/?[^/]*$/, "") || "." };
}
