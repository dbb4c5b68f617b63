// The files that a file's code is sure to want, if it runs.

import { moduleFile } from "../../../runtime/program/module-files.ts";
import { STANDARD_FOLDER } from "../../../runtime/program/standard-modules.ts";
import { allNodes } from "../compile-time/nodes.ts";
import { tablesWantedBy } from "./encodings.ts";
import { type LoadSite, loadSites } from "./homes.ts";
import type { PerlFile } from "./perl-file.ts";
import { standInsLoadedBy } from "./stand-ins.ts";

/** Methods that a handle gets from IO::File, which perl loads when one is first called. */
const HANDLE_METHODS =
  /^(autoflush|binmode|blocking|clearerr|close|eof|error|fdopen|fileno|flush|getc|getlines?|getpos|input_line_number|opened|print|printf|printflush|read|say|seek|setpos|stat|sync|sys(read|seek|write)|tell|truncate|ungetc|write|format_\w+)$/;

export interface Wants {
  sites: LoadSite[];
  /** What the runtime loads on the file's behalf. */
  implied: string[];
  /** Tables that are wanted only if the program has Encode. */
  byEncode: string[];
}

export function wantsOf(file: PerlFile, browser: boolean): Wants {
  const { byLayers, byEncode } = tablesWantedBy(file.unit, browser);
  const modules = allNodes(file.unit.body).flatMap((node) => {
    if (node.kind === "Builtin" && node.name === "dbmopen") return "AnyDBM_File";
    const isOfHandles =
      node.kind === "MethodCall" && typeof node.method === "string" && HANDLE_METHODS.test(node.method);
    return isOfHandles ? "IO::File" : [];
  });
  // It looks up only the names that other code has given to Encode.
  const passesNamesOn = file.name === "Encode/Alias.pm";
  const implied = [...standInsLoadedBy(file), ...byLayers, ...modules.map(moduleFile)];
  // It asks for the class of another system, which a page never is.
  const sites = browser && file.path === `${STANDARD_FOLDER}/File/Spec.pm` ? [] : loadSites(file.unit);
  return { sites, implied, byEncode: passesNamesOn ? [] : byEncode };
}
