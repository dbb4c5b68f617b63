import { files } from "../../../runtime/host/index.ts";
import { isAbsolute, pathFrom, plainPath, withSlashes } from "../../../runtime/host/paths.ts";
import { STANDARD_FOLDER } from "../../../runtime/program/standard-modules.ts";
import { searchedFolders } from "./includes.ts";

export function absolutePath(path: string): string {
  return plainPath(pathFrom(files.currentDirectory(), path));
}

/** Where a built program has a file that lies in a folder of `@INC`. Any other keeps its path. */
export function amongModules(given: string): string {
  const path = withSlashes(given);
  const folders = searchedFolders().map(absolutePath);
  const [folder] = folders
    .filter((one) => path.startsWith(`${one}/`))
    .sort((left, right) => right.length - left.length);
  return folder === undefined ? given : STANDARD_FOLDER + path.slice(folder.length);
}

/**
 * How a built module spells the path of a file that `require` knows as `name`, so that it holds nothing of the build machine:
 * from the current folder if it is within, else as if it were among our modules, or for a script by its bare name.
 */
export function portablePath(given: string, name: string): string {
  const path = withSlashes(given);
  if (!isAbsolute(path) || path.startsWith(`${STANDARD_FOLDER}/`)) return path;
  const here = `${files.currentDirectory()}/`;
  if (!here.endsWith("//") && path.startsWith(here)) return path.slice(here.length);
  return isAbsolute(name) ? withSlashes(name).replace(/.*\//s, "") : `${STANDARD_FOLDER}/${name}`;
}
