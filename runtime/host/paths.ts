// How the host spells paths. Windows takes both slashes, so what is made here has the forward one there too: `C:/lib/Foo.pm`.

import { isWindows } from "./platform.ts";

/** With forward slashes, and a drive's letter as a capital. */
export function withSlashes(path: string): string {
  if (!isWindows) return path;
  return path
    .replaceAll("\\", "/")
    .replace(/^(?:\/\/\?\/)?([a-z]:)/i, (_, drive: string) => drive.toUpperCase())
    .replace(/^\/\/\?\/UNC/, "/");
}

/** The drive or share that a path with slashes starts with, if any. */
export function volumeOf(path: string): string {
  return isWindows ? (/^[A-Z]:|^\/\/[^/]+\/[^/]+/.exec(path)?.[0] ?? "") : "";
}

export function isAbsolute(path: string): boolean {
  return isWindows ? /^(?:[a-z]:)?[/\\]/i.test(path) : path[0] === "/";
}

/** Whether `require` takes a name as it is, rather than looking for it in `@INC`. */
export function isExplicitPath(name: string): boolean {
  return (isWindows ? /^\.{0,2}[/\\]|^[a-z]:/i : /^\.{0,2}\//).test(name);
}

/** Where a path leads from a folder. `C:name` starts from the root of its drive, unless the folder is on that. */
export function pathFrom(folder: string | undefined, path: string): string {
  if (!isWindows) return path[0] === "/" ? path : `${folder}/${path}`;
  const spelled = withSlashes(path);
  if (isAbsolute(spelled)) return spelled;
  const drive = volumeOf(spelled);
  return `${folder?.startsWith(drive) ? folder : drive}/${spelled.slice(drive.length)}`;
}

/** Without `.`, `..` and empty parts. */
export function plainPath(path: string): string {
  const volume = volumeOf(path);
  const parts: string[] = [];
  for (const part of path.slice(volume.length).split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return volume + (isAbsolute(path) ? "/" : "") + parts.join("/");
}

/** The folders of a variable such as `PERL5LIB`. */
export function foldersIn(list: string): string[] {
  return list.split(isWindows ? ";" : ":");
}
