import { O_ACCMODE, O_CREAT, O_EXCL, O_TRUNC, S_IFCHR, S_IFDIR, S_IFLNK, S_IFMT, S_IFREG } from "./constants.ts";
import { EBADF, EEXIST, EINVAL, EISDIR, ELOOP, ENOENT, ENOTDIR, ENOTEMPTY, errno, failing } from "./errno.ts";
import { type Inode, InodeChannel, isDirectory, newInode } from "./memory-inode.ts";
import type { Channel, FileSystem, Target } from "./types.ts";
import { readWholeFile } from "./whole-file.ts";

const MAX_LINKS = 40;

/** Where a path leads. The inode is missing if only the last part does not exist. */
interface Place {
  path: string;
  parent: Inode;
  name: string;
  inode?: Inode;
}

/** The volume that a path leads to from a folder, and the way from its root. */
export type Route = (folder: string, path: string) => [volume: string, way: string];

const withoutVolumes: Route = (folder, path) => ["", path[0] === "/" ? path : `${folder}/${path}`];

/** A file system in memory. Given a `disk`, it starts as a view of that, and keeps all changes to itself. */
export function memoryFiles(uid: number, gid: number, disk?: FileSystem, route: Route = withoutVolumes): FileSystem {
  const roots: Record<string, Inode> = {};
  let directory = disk?.currentDirectory() ?? "/";
  let mask = disk?.umask() ?? 0o22;

  function entry(parent: Inode, name: string): Inode | undefined {
    if (parent.origin !== undefined && !parent.entries.has(name)) {
      const origin = `${parent.origin}/${name}`;
      const status = disk?.status(origin, false);
      if (status) parent.entries.set(name, { ...status, origin, entries: new Map() });
    }
    return parent.entries.get(name) ?? undefined;
  }

  function linkTarget(inode: Inode): string | undefined {
    return (inode.mode & S_IFMT) === S_IFLNK ? (inode.bytes ?? disk?.readLink(inode.origin ?? "")) : undefined;
  }

  function find(path: string, follow: boolean, from = directory, links = 0): Place | undefined {
    if (path === "") return failing(ENOENT, undefined);
    const [volume, way] = route(from, path);
    if (volume && !roots[volume] && !disk?.status(`${volume}/`, true)) return undefined;
    const root = (roots[volume] ??= { ...newInode(S_IFDIR | 0o755, uid, gid), origin: disk && volume });
    const parts = way.split("/").filter(Boolean);
    const trail: Place[] = [{ path: volume, parent: root, name: "", inode: root }];
    while (parts.length > 0) {
      const name = parts.shift() as string;
      const { path: above, inode: parent } = trail[trail.length - 1];
      if (!parent || !isDirectory(parent)) return failing(parent ? ENOTDIR : ENOENT, undefined);
      if (name === ".." && trail.length > 1) trail.pop();
      if (name === "." || name === "..") continue;
      const inode = entry(parent, name);
      const target = inode && (follow || parts.length > 0) ? linkTarget(inode) : undefined;
      if (target !== undefined)
        return links < MAX_LINKS
          ? find([target, ...parts].join("/"), follow, above, links + 1)
          : failing(ELOOP, undefined);
      trail.push({ path: `${above}/${name}`, parent, name, inode });
    }
    return trail.pop();
  }

  function existing(path: string, follow = true): Required<Place> | undefined {
    const place = find(path, follow);
    return place && (place.inode ? (place as Required<Place>) : failing(ENOENT, undefined));
  }

  function create(path: string, inode: Inode): boolean {
    const place = find(path, false);
    if (place?.inode) return failing(EEXIST, false);
    return place?.parent.entries.set(place.name, inode) !== undefined;
  }

  function names(inode: Inode): string[] | undefined {
    if (!isDirectory(inode)) return failing(ENOTDIR, undefined);
    const onDisk = inode.origin === undefined ? [] : disk?.list(`${inode.origin}/`);
    return (
      onDisk && [...new Set([...onDisk, ...inode.entries.keys()])].filter((name) => inode.entries.get(name) !== null)
    );
  }

  /** Why an inode cannot be removed by someone who expects a directory, or a file; 0 if it can. */
  function obstacle(inode: Inode, expectsDirectory: boolean): number {
    if (isDirectory(inode) !== expectsDirectory) return expectsDirectory ? ENOTDIR : EISDIR;
    return expectsDirectory && names(inode)?.length ? ENOTEMPTY : 0;
  }

  function remove(path: string, expectsDirectory: boolean): boolean {
    const place = existing(path, false);
    const reason = place ? obstacle(place.inode, expectsDirectory) : errno.number;
    if (!place || reason) return failing(reason, false);
    place.inode.nlink--;
    place.parent.entries.set(place.name, null);
    return true;
  }

  function update(target: Target, changes: (inode: Inode) => Partial<Inode>): boolean {
    const inode = (typeof target === "string" ? existing(target) : (target as Partial<InodeChannel>))?.inode;
    return inode !== undefined && Boolean(Object.assign(inode, changes(inode)));
  }

  function open(path: string, flags: number, mode: number): Channel | undefined {
    const place = flags & O_CREAT ? find(path, true) : existing(path);
    if (!place) return undefined;
    if (place.inode && flags & O_CREAT && flags & O_EXCL) return failing(EEXIST, undefined);
    const inode = place.inode ?? newInode(S_IFREG | (mode & 0o7777 & ~mask), uid, gid);
    place.parent.entries.set(place.name, inode);
    const channel = new InodeChannel(inode, place.path, flags);
    if (isDirectory(inode)) return flags & O_ACCMODE ? failing(EISDIR, undefined) : channel;
    // A device or pipe swallows what is written. Only the sources of random bytes have any to give.
    if ((inode.mode & S_IFMT) !== S_IFREG) {
      if (/^\/dev\/u?random$/.test(place.path) && disk && !(flags & O_ACCMODE)) return disk.open(place.path, 0, 0);
      return { holders: 0, flags, read: () => "", write: (bytes) => bytes.length, seek: () => 0, status: () => inode };
    }
    if (flags & O_TRUNC) channel.truncate(0);
    inode.bytes ??= disk && readWholeFile(disk, inode.origin ?? "");
    return inode.bytes === undefined ? undefined : channel;
  }

  if (!disk) {
    create("/tmp", newInode(S_IFDIR | 0o1777, uid, gid));
    create("/dev", newInode(S_IFDIR | 0o755, uid, gid));
    create("/dev/null", newInode(S_IFCHR | 0o666, uid, gid));
  }

  return {
    open,
    openAnonymous: (flags) => new InodeChannel(newInode(S_IFREG | 0o600, uid, gid), "", flags),
    inherited: () => failing(EBADF, undefined),
    status(path, follow) {
      const place = existing(path, follow);
      return place && { ...place.inode };
    },
    list(path) {
      const place = existing(path);
      return place && names(place.inode);
    },
    makeDirectory: (path, mode) => create(path, newInode(S_IFDIR | (mode & 0o7777 & ~mask), uid, gid)),
    removeDirectory: (path) => remove(path, true),
    unlink: (path) => remove(path, false),
    rename(from, to) {
      const source = existing(from, false);
      const target = source && find(to, false);
      if (!source || !target) return false;
      if (source.inode === target.inode) return true;
      if (target.path.startsWith(`${source.path}/`)) return failing(EINVAL, false);
      if (target.inode && !remove(to, isDirectory(source.inode))) return false;
      source.parent.entries.set(source.name, null);
      return create(to, source.inode);
    },
    link(from, to) {
      const inode = existing(from, false)?.inode;
      return inode !== undefined && create(to, inode) && ++inode.nlink > 0;
    },
    symlink: (from, to) => create(to, newInode(S_IFLNK | 0o777, uid, gid, from)),
    readLink(path) {
      const place = existing(path, false);
      return place && (linkTarget(place.inode) ?? failing(EINVAL, undefined));
    },
    realPath: (path) => existing(path)?.path.replace(/^[^/]*$/, "$&/"),
    setMode: (target, mode) => update(target, (inode) => ({ mode: (inode.mode & S_IFMT) | (mode & 0o7777) })),
    setOwner: (target, user, group) =>
      update(target, (inode) => ({ uid: user < 0 ? inode.uid : user, gid: group < 0 ? inode.gid : group })),
    setTimes: (target, accessed, modified) =>
      update(target, () => ({ atimeMs: accessed * 1000, mtimeMs: modified * 1000 })),
    // No other process can see these files, so every lock is free.
    lock: () => true,
    currentDirectory: () => directory,
    changeDirectory(target) {
      const place = existing(typeof target === "string" ? target : ((target as Partial<InodeChannel>).path ?? ""));
      if (!place || !isDirectory(place.inode)) return failing(place ? ENOTDIR : errno.number, false);
      directory = place.name ? place.path : `${place.path}/`;
      return true;
    },
    umask(next) {
      const old = mask;
      mask = next ?? mask;
      return old;
    },
  };
}
