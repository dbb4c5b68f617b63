// What `pl2js install` asks about our own modules.

import * as runtime from "../../../runtime/index.ts";
import { moduleFile, standInFile } from "../../../runtime/program/module-files.ts";
import { isReplaceable, standardModule } from "../../../runtime/program/standard-modules.ts";
import { installCompiler } from "./compiler.ts";
import { installLibrary } from "./library.ts";
import { LOCK_FILE } from "./project.ts";
import { search } from "./search.ts";

export interface BuiltIn {
  /** Whether one from CPAN would be loaded in its place. */
  replaceable: boolean;
  /** Loads it. */
  version(): string;
}

/** This uses the runtime up. */
export function builtIn(name: string): BuiltIn | undefined {
  installLibrary({ systemLib: false, start: false });
  const file = moduleFile(name);
  const module = standardModule(file);
  if (module === undefined) return undefined;
  const version = (): string => {
    installCompiler();
    runtime.glob("main::INC").array.assign([]);
    runtime.requireFile(file);
    return runtime.toCharacters(runtime.glob(`${name}::VERSION`).scalar.get() ?? "0");
  };
  return { replaceable: isReplaceable(file, module), version };
}

/** Whether what a module has in C is supplied to the programs of a project. This uses the runtime up. */
export function hasCompiledHalf(name: string, project: string): boolean {
  installLibrary({ systemLib: false, start: project });
  runtime.setProgramName(`${project}/${LOCK_FILE}`);
  const ours = standardModule(moduleFile(name));
  return (ours !== undefined && !isReplaceable(moduleFile(name), ours)) || search(standInFile(name)) !== undefined;
}
