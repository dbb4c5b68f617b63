import * as host from "../host/constants.ts";
import { declareExports } from "../native/exporting.ts";
import { defineKindTests, FILE_KINDS } from "../native/file-kinds.ts";
import { defineForeignConstants, refuseOtherMacros } from "../native/foreign-constants.ts";
import { defineConstants, defineNatives } from "../symbols/subs.ts";
import { toInteger } from "../values/convert.ts";

const { S_IFMT, ...SHARED } = host;

/** Exported by default, with the `O_` flags that the host knows. */
// biome-ignore format: a table
const DESCRIPTORS = {
  FD_CLOEXEC: 1, F_DUPFD: 0, F_GETFD: 1, F_SETFD: 2, F_GETFL: 3, F_SETFL: 4, F_GETLK: 5, F_SETLK: 6, F_SETLKW: 7,
  F_GETLK64: 5, F_SETLK64: 6, F_SETLKW64: 7, F_SETOWN: 8, F_GETOWN: 9, F_RDLCK: 0, F_WRLCK: 1, F_UNLCK: 2, F_EXLCK: 4,
  F_SHLCK: 8, O_ASYNC: 0o20000, O_BINARY: 0, O_DIRECT: 0o40000, O_LARGEFILE: 0, O_NDELAY: 0o4000, O_RSYNC: 0o4010000,
  O_TEXT: 0,
};

// biome-ignore format: a table
const OPTIONAL = {
  S_ISUID: 0o4000, S_ISGID: 0o2000, S_ISVTX: 0o1000, _S_IFMT: 0o170000,
  S_IRWXU: 0o700, S_IRUSR: 0o400, S_IWUSR: 0o200, S_IXUSR: 0o100, S_IREAD: 0o400, S_IWRITE: 0o200, S_IEXEC: 0o100,
  S_IRWXG: 0o70, S_IRGRP: 0o40, S_IWGRP: 0o20, S_IXGRP: 0o10, S_IRWXO: 0o7, S_IROTH: 0o4, S_IWOTH: 0o2, S_IXOTH: 0o1,
  FAPPEND: 0o2000, FASYNC: 0o20000, FNDELAY: 0o4000, FNONBLOCK: 0o4000, O_NOATIME: 0o1000000,
  F_SETSIG: 10, F_GETSIG: 11, F_SETLEASE: 1024, F_GETLEASE: 1025, F_NOTIFY: 1026, F_SETPIPE_SZ: 1031, F_GETPIPE_SZ: 1032,
  DN_ACCESS: 1, DN_MODIFY: 2, DN_CREATE: 4, DN_DELETE: 8, DN_RENAME: 16, DN_ATTRIB: 32, DN_MULTISHOT: 0x80000000,
  LOCK_MAND: 32, LOCK_READ: 64, LOCK_WRITE: 128, LOCK_RW: 192,
};

const FOREIGN_BY_DEFAULT = `O_ALIAS O_DEFER O_EXLOCK O_NOINHERIT O_RANDOM O_RAW O_RSRC O_SEQUENTIAL O_SHLOCK O_TEMPORARY
  F_ALLOCSP F_ALLOCSP64 F_COMPAT F_DUP2FD F_FREESP F_FREESP64 F_FSYNC F_FSYNC64 F_NODNY F_POSIX F_RDACC F_RDDNY F_RWACC
  F_RWDNY F_SHARE F_UNSHARE F_WRACC F_WRDNY`;

const FOREIGN_ON_REQUEST = `FCREAT FDEFER FDSYNC FEXCL FLARGEFILE FRSYNC FSYNC FTRUNC O_ALT_IO O_EVTONLY O_IGNORE_CTTY
  O_NOLINK O_NOSIGPIPE O_NOTRANS O_SYMLINK O_TTY_INIT S_ENFMT S_IFWHT S_ISENFMT S_ISTXT S_ISWHT`;

const KINDS = { ...FILE_KINDS, LNK: host.S_IFLNK, SOCK: host.S_IFSOCK };

export default function load(): void {
  const constants = { ...SHARED, ...DESCRIPTORS, ...OPTIONAL };
  defineConstants("Fcntl", constants);
  defineNatives("Fcntl", {
    S_IFMT: (values) => (values.length > 0 ? toInteger(values[0]) & S_IFMT : S_IFMT),
    S_IMODE: ([mode]) => toInteger(mode) & 0o7777,
  });
  defineKindTests("Fcntl", KINDS);
  const names = [
    ...Object.keys(constants),
    ...Object.keys(KINDS).map((kind) => `S_IS${kind}`),
    "S_IFMT",
    "S_IMODE",
    ...defineForeignConstants("Fcntl", FOREIGN_ON_REQUEST),
  ];
  const starting = (pattern: RegExp): string[] => names.filter((name) => pattern.test(name));
  const byDefault = [
    ...Object.keys(DESCRIPTORS),
    ...Object.keys(SHARED).filter((name) => name[0] === "O"),
    ...defineForeignConstants("Fcntl", FOREIGN_BY_DEFAULT),
  ];
  refuseOtherMacros("Fcntl");
  declareExports("Fcntl", {
    version: "1.15",
    byDefault,
    onRequest: names.filter((name) => !byDefault.includes(name)),
    tags: {
      flock: starting(/^LOCK_(?:SH|EX|NB|UN)/),
      seek: starting(/^SEEK_/),
      mode: starting(/^_?S_/),
      Fcompat: starting(/^F[A-Z]{3}/),
    },
  });
}
