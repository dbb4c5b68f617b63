/** Modules of ours that define subs only when they are imported, and call none of the program's by name. */
const INERT_MODULES = new Set(
  `base bytes Carp constant Data/Dumper Digest/MD5 Errno Fcntl feature integer lib List/Util MIME/Base64 open overload parent POSIX
  Scalar/Util strict subs Time/HiRes utf8 vars warnings`.split(/\s+/),
);

export function isInert(file: string): boolean {
  return INERT_MODULES.has(file.replace(/\.pm$/, "").replaceAll("::", "/"));
}
