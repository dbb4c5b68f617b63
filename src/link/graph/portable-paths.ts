import { files } from "../../../runtime/host/index.ts";
import { plainPath } from "../../../runtime/program/carried-files.ts";
import { STANDARD_FOLDER } from "../../../runtime/program/standard-modules.ts";
import { searchedFolders } from "./includes.ts";

export function absolutePath(path: string): string {
  return plainPath(path.startsWith("/") ? path : `${files.currentDirectory()}/${path}`);
}

/** Where a built program has a file that lies in a folder of `@INC`. Any other keeps its path. */
export function amongModules(path: string): string {
  const folders = searchedFolders().map(absolutePath);
  const [folder] = folders
    .filter((one) => path.startsWith(`${one}/`))
    .sort((left, right) => right.length - left.length);
  return folder === undefined ? path : STANDARD_FOLDER + path.slice(folder.length);
}

/**
 * How a built module spells the path of a file that `require` knows as `name`, so that it holds nothing of the build machine:
 * from the current folder if it is within, else as if it were among our modules, or for a script by its bare name.
 */
export function portablePath(path: string, name: string): string {
  if (!path.startsWith("/") || path.startsWith(`${STANDARD_FOLDER}/`)) return path;
  const here = `${files.currentDirectory()}/`;
  if (here !== "//" && path.startsWith(here)) return path.slice(here.length);
  return name.startsWith("/") ? name.replace(/.*\//s, "") : `${STANDARD_FOLDER}/${name}`;
}
