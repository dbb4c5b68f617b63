import { O_ACCMODE, O_RDONLY, S_IFDIR, S_IFMT } from "./constants.ts";
import { EINVAL, EISDIR, failing } from "./errno.ts";
import { MemoryChannel } from "./memory-channel.ts";
import type { Status } from "./types.ts";

/** A file, directory or link in memory. */
export interface Inode extends Status {
  /** The contents of a file or link. One that stands for a file on disk has none until they are needed. */
  bytes?: string;
  /** Of a directory. Null hides a name that is on disk. */
  entries: Map<string, Inode | null>;
  /** Where it is on disk. */
  origin?: string;
}

let lastInode = 0;

export function newInode(mode: number, uid: number, gid: number, bytes = ""): Inode {
  const now = Date.now();
  const times = { atimeMs: now, mtimeMs: now, ctimeMs: now };
  const sizes = { size: bytes.length, blksize: 4096, blocks: 0 };
  return { dev: 1, ino: ++lastInode, mode, nlink: 1, uid, gid, rdev: 0, ...sizes, ...times, bytes, entries: new Map() };
}

export function isDirectory(inode: Status): boolean {
  return (inode.mode & S_IFMT) === S_IFDIR;
}

export class InodeChannel extends MemoryChannel {
  constructor(
    readonly inode: Inode,
    readonly path: string,
    flags: number,
  ) {
    super(flags);
  }

  protected load(): string {
    return this.inode.bytes ?? "";
  }

  protected store(bytes: string): void {
    const { inode } = this;
    inode.bytes = bytes;
    inode.size = bytes.length;
    inode.blocks = Math.ceil(bytes.length / 512);
    inode.mtimeMs = inode.ctimeMs = Date.now();
  }

  override read(size: number): string | undefined {
    return isDirectory(this.inode) ? failing(EISDIR, undefined) : super.read(size);
  }

  status(): Status {
    return { ...this.inode };
  }

  truncate(size: number): boolean {
    if (size < 0 || (this.flags & O_ACCMODE) === O_RDONLY) return failing(EINVAL, false);
    this.store(this.load().slice(0, size).padEnd(size, "\0"));
    return true;
  }
}
