import * as portable from "../constants.ts";
import { LOCK_EX, LOCK_NB, LOCK_SH, LOCK_UN, O_CREAT, O_EXCL, O_RDONLY, O_RDWR, S_IFMT } from "../constants.ts";
import { EAGAIN, EBADF, EINTR, EINVAL, ENOENT, ENOSYS, errno, failing } from "../errno.ts";
import { InodeChannel } from "../memory-inode.ts";
import type { Channel, FileSystem, Status, Target } from "../types.ts";
import { attempt, bytesOf, fs, isWindows, nodePath, nodeText, peek, succeeds } from "./bridge.ts";
import { NodeChannel } from "./channel.ts";
import { launcherLine, request } from "./client.ts";
import { catchesAny, isInterrupted, sleep } from "./signals.ts";

const LOCK_POLL_SECONDS = 0.05;

function nativeFlags(flags: number): number {
  if (process.platform === "linux" && process.arch === "x64") return flags;
  let native = flags & portable.O_ACCMODE;
  for (const [name, bits] of Object.entries(portable)) {
    if (/^O_/.test(name) && bits > portable.O_ACCMODE && (flags & bits) === bits)
      native |= Reflect.get(fs().constants, name) ?? 0;
  }
  return native;
}

function open(path: string, flags: number, mode: number): Channel | undefined {
  // Node would make a file of that name.
  const name = isWindows && /^(?:nul|\/dev\/null)$/i.test(path) ? "\\\\.\\nul" : nodePath(path);
  return attempt(() => new NodeChannel(fs().openSync(name, nativeFlags(flags), mode), flags, name));
}

/** A name in the temporary directory that nobody can guess. */
export function temporaryPath(directory: string = bytesOf(process.getBuiltinModule("node:os").tmpdir())): string {
  const random = process.getBuiltinModule("node:crypto").randomUUID({ disableEntropyCache: true });
  return `${directory}/pl2js-${random}`;
}

function change(target: Target, byPath: (path: string | Buffer) => void, byNumber: (fd: number) => void): boolean {
  if (typeof target === "string") return succeeds(() => byPath(nodePath(target)));
  return target instanceof NodeChannel ? succeeds(() => byNumber(target.fd)) : failing(EBADF, false);
}

function list(path: string): string[] {
  // Unlike `readdirSync`, this keeps the directory's own order, as perl does.
  const directory = fs().opendirSync(nodePath(path), { encoding: "latin1", bufferSize: 512 });
  try {
    const names: string[] = [];
    for (let entry = directory.readSync(); entry; entry = directory.readSync()) names.push(entry.name);
    return names;
  } finally {
    directory.closeSync();
  }
}

/** Node cannot lock. A lock belongs to the open file, so one that flock(1) takes on our descriptor stays ours. */
function lock(channel: Channel, operation: number): boolean {
  if (channel instanceof InodeChannel) return lockSource(channel.path, operation);
  if (!(channel instanceof NodeChannel)) return failing(EBADF, false);
  const kind = { [LOCK_SH]: "-s", [LOCK_EX]: "-x", [LOCK_UN]: "-u" }[operation & ~LOCK_NB];
  if (kind === undefined) return failing(EINVAL, false);
  if (!(operation & LOCK_NB) && catchesAny()) {
    while (!lock(channel, operation | LOCK_NB)) {
      if (errno.number !== EAGAIN) return false;
      sleep(LOCK_POLL_SECONDS);
      if (isInterrupted()) return failing(EINTR, false);
    }
    return true;
  }
  const words = [kind, ...(operation & LOCK_NB ? ["-n"] : []), "3"];
  const stdio = ["ignore" as const, "ignore" as const, "ignore" as const, channel.lockable()];
  const { status, error } = process.getBuiltinModule("node:child_process").spawnSync("flock", words, { stdio });
  return status === 0 || failing(error ? ENOSYS : status === 1 ? EAGAIN : EBADF, false);
}

const lockedSources = new Map<string, Channel | undefined>();

/** `flock DATA` keeps a script from running twice. DATA is in memory, so the lock is taken on the script itself. */
function lockSource(path: string, operation: number): boolean {
  const source = lockedSources.get(path) ?? open(path, O_RDONLY, 0) ?? open(bytesOf(process.argv[1]), O_RDONLY, 0);
  lockedSources.set(path, source);
  return source !== undefined && files.lock(source, operation);
}

function changeDirectory(target: Target): boolean {
  const isLinux = process.platform === "linux";
  if (typeof target === "string" && isLinux && bytesOf(nodeText(target)) !== target) {
    // Node takes only UTF-8 here, but can open any name.
    const directory = open(target, portable.O_DIRECTORY, 0);
    const changed = directory !== undefined && changeDirectory(directory);
    directory?.close?.();
    return changed;
  }
  if (typeof target !== "string" && !(target instanceof NodeChannel)) return failing(EBADF, false);
  const path =
    typeof target === "string" ? nodeText(target) : isLinux ? `/proc/self/fd/${target.fd}` : `${target.path}`;
  return succeeds(() => (launcherLine() ? request("chdir", path) : process.chdir(path)));
}

/** Node keeps both ends of its own pipes, side by side. */
function isPipeOfNode(number: number): boolean {
  const [before, own, after] = [-1, 0, 1].map((step) =>
    attempt(() => fs().readlinkSync(`/proc/self/fd/${number + step}`)),
  );
  return own?.startsWith("pipe:") === true && ((number > 3 && own === before) || own === after);
}

/** Node's own descriptors are of no type, or pipes. */
function inherited(number: number): Channel | undefined {
  const flags = /^flags:\s*(\d+)/m.exec(peek(`/proc/self/fdinfo/${number}`) ?? "");
  const channel = new NodeChannel(number, flags ? Number.parseInt(flags[1], 8) & 0o7777 : O_RDWR);
  return (channel.status()?.mode ?? 0) & S_IFMT && !isPipeOfNode(number) ? channel : failing(EBADF, undefined);
}

function realPath(path: string): string | undefined {
  const real = attempt(() => fs().realpathSync.native(nodePath(path), "latin1"));
  return isWindows ? real?.replaceAll("\\", "/") : real;
}

export const files: FileSystem = {
  open,
  openAnonymous(flags: number, directory?: string): Channel | undefined {
    const path = temporaryPath(directory);
    const channel = open(path, flags | O_CREAT | O_EXCL, 0o600);
    if (channel) files.unlink(path);
    return channel ?? (directory === undefined ? undefined : files.openAnonymous(flags));
  },
  inherited,
  status(path: string, followLink: boolean): Status | undefined {
    const before = errno.number;
    errno.number = ENOENT;
    const status = attempt(() =>
      fs()[followLink ? "statSync" : "lstatSync"](nodePath(path), { throwIfNoEntry: false }),
    );
    return status && failing(before, status);
  },
  list: (path) => attempt(() => list(path)),
  makeDirectory: (path, mode) => succeeds(() => fs().mkdirSync(nodePath(path), mode & 0o7777)),
  removeDirectory: (path) => succeeds(() => fs().rmdirSync(nodePath(path))),
  unlink: (path) => succeeds(() => fs().unlinkSync(nodePath(path))),
  rename: (from, to) => succeeds(() => fs().renameSync(nodePath(from), nodePath(to))),
  link: (from, to) => succeeds(() => fs().linkSync(nodePath(from), nodePath(to))),
  symlink: (from, to) => succeeds(() => fs().symlinkSync(nodePath(from), nodePath(to))),
  readLink: (path) => attempt(() => fs().readlinkSync(nodePath(path), "latin1")),
  realPath,
  setMode: (target, mode) =>
    change(
      target,
      (path) => fs().chmodSync(path, mode & 0o7777),
      (fd) => fs().fchmodSync(fd, mode & 0o7777),
    ),
  setOwner: (target, user, group) =>
    change(
      target,
      (path) => fs().chownSync(path, user, group),
      (fd) => fs().fchownSync(fd, user, group),
    ),
  // Node takes a negative number to mean now, but not a negative numeral.
  setTimes: (target, accessed, modified) =>
    change(
      target,
      (path) => fs().utimesSync(path, `${accessed}`, `${modified}`),
      (fd) => fs().futimesSync(fd, `${accessed}`, `${modified}`),
    ),
  lock,
  currentDirectory: () => realPath("."),
  changeDirectory,
  umask: (mask) =>
    mask === undefined ? process.umask() : launcherLine() ? request("umask", mask) : process.umask(mask),
};
