// Data files and Perl sources that a build took along. They can be read wherever the host has no file of that name.

import { O_ACCMODE, O_CREAT, S_IFDIR, S_IFREG } from "../host/constants.ts";
import { ENOENT, errno } from "../host/errno.ts";
import { type Inode, InodeChannel, newInode } from "../host/memory-inode.ts";
import { isAbsolute, pathFrom, plainPath } from "../host/paths.ts";
import { files } from "../host/platform.ts";
import { glob } from "../symbols/stash.ts";
import { hasPart } from "../values/optional-parts.ts";
import { STANDARD_FOLDER } from "./standard-modules.ts";
import { linkedFiles } from "./units.ts";

/** Bytes by path: among our modules, or relative to the folder that the program starts in. */
export const carriedFiles: Map<string, string> = new Map();

/** By path, with the folders that hold them. Made when the host first lacks a file. */
let inodes: Map<string, Inode> | undefined;

function makeInodes(start: string): Map<string, Inode> {
  const made = new Map<string, Inode>();
  const add = (path: string, inode: Inode): Inode => {
    made.set(path, inode);
    const [, folder, name] = /^(.*)\/(.*)$/s.exec(path) ?? [];
    if (folder) (made.get(folder) ?? add(folder, newInode(S_IFDIR | 0o555, 0, 0))).entries.set(name, inode);
    return inode;
  };
  // Compiled modules are there for programs that look through `@INC` for plugins.
  const compiled = [...linkedFiles.keys()].map((name) => [isAbsolute(name) ? name : `${STANDARD_FOLDER}/${name}`, ""]);
  for (const [path, bytes] of [...compiled, ...carriedFiles])
    add(plainPath(pathFrom(start, path)), newInode(S_IFREG | 0o444, 0, 0, bytes));
  return made;
}

function mount(): void {
  const host = { ...files };
  const start = host.currentDirectory() ?? "/";
  const absolute = (path: string): string => plainPath(pathFrom(host.currentDirectory(), path));
  const find = (path: string): Inode | undefined =>
    errno.number === ENOENT && path !== "" ? (inodes ??= makeInodes(start)).get(absolute(path)) : undefined;
  const lookUp = <T>(onHost: () => T | undefined, path: string, carried: (inode: Inode) => T): T | undefined => {
    const { number } = errno;
    const result = onHost();
    const inode = result === undefined ? find(path) : undefined;
    if (inode) errno.number = number;
    return inode ? carried(inode) : result;
  };
  files.open = (path, flags, mode) => {
    const open = (): ReturnType<typeof host.open> => host.open(path, flags, mode);
    return flags & (O_ACCMODE | O_CREAT) ? open() : lookUp(open, path, (inode) => new InodeChannel(inode, path, flags));
  };
  files.status = (path, follow) =>
    lookUp(
      () => host.status(path, follow),
      path,
      (inode) => inode,
    );
  files.list = (path) =>
    lookUp(
      () => host.list(path),
      path,
      ({ entries }) => [...entries.keys()],
    );
  files.realPath = (path) =>
    lookUp(
      () => host.realPath(path),
      path,
      () => absolute(path),
    );
}

let isMounted = false;

export function carryFiles(contents: [path: string, bytes: string][]): void {
  if (hasPart("files") && !isMounted) mount();
  isMounted = true;
  inodes = undefined;
  for (const [path, bytes] of contents) carriedFiles.set(path, bytes);
  const folders = glob("main::INC").array;
  if (!folders.values().includes(STANDARD_FOLDER)) folders.assign([...folders.values(), STANDARD_FOLDER]);
}
