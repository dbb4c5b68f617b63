import modules from "pl2js:standard-modules";
import { foldersIn } from "../../../runtime/host/paths.ts";
import * as runtime from "../../../runtime/index.ts";
import { STANDARD_FOLDER, standardModules } from "../../../runtime/program/standard-modules.ts";
import { projectFolders } from "./project.ts";
import { systemFolders } from "./system-library.ts";

export interface LibraryOptions {
  /** Folders to search first, as with `-I`. */
  lib?: string[];
  /** False leaves out the library of an installed perl. */
  systemLib?: boolean;
  /** The file or folder whose project is searched: by default the JavaScript that node runs, and with false none. */
  start?: string | false;
}

function runningFile(): string {
  return Buffer.from(process.argv[1] ?? ".").toString("latin1");
}

/** Makes our modules loadable, and fills `@INC`. */
export function installLibrary({ lib = [], systemLib = true, start = runningFile() }: LibraryOptions = {}): void {
  for (const name of Object.keys(modules)) standardModules.set(name, modules[name]);
  const environment = runtime.glob("main::ENV", runtime.environmentVariable).hash;
  const listed = foldersIn(
    runtime.toCharacters(environment.get("PERL5LIB") ?? environment.get("PERLLIB") ?? ""),
  ).filter(Boolean);
  const installed = start === false ? [] : projectFolders(start);
  runtime
    .glob("main::INC")
    .array.assign([...lib, ...listed, ...installed, STANDARD_FOLDER, ...(systemLib ? systemFolders() : [])]);
}
