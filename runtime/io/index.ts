export { binmode, close, closeBareword, fcntl, fileno, flock, ioctl, pipe } from "./control.ts";
export { openData } from "./data.ts";
export * from "./directories.ts";
export { environmentVariable } from "./environment.ts";
export * from "./file-tests.ts";
export {
  chdir,
  chmod,
  chown,
  link,
  mkdir,
  readlink,
  rename,
  rmdir,
  symlink,
  truncate,
  umask,
  unlink,
  utime,
} from "./files.ts";
export { expandGlob } from "./glob.ts";
export {
  endhostent,
  endnetent,
  endprotoent,
  endservent,
  gethostbyaddr,
  gethostbyname,
  gethostent,
  getnetbyaddr,
  getnetbyname,
  getnetent,
  getprotobyname,
  getprotobynumber,
  getprotoent,
  getservbyname,
  getservbyport,
  getservent,
  sethostent,
  setnetent,
  setprotoent,
  setservent,
} from "./network-names.ts";
export { open, sysopen } from "./open.ts";
export * from "./positions.ts";
export { print, say, writeError } from "./print.ts";
export * from "./processes.ts";
export * from "./readline.ts";
export * from "./select.ts";
export { alarm, dispatchSignals, kill, signalsVariable, sleep } from "./signals.ts";
export * from "./source-files.ts";
export { childStatus, flushAll } from "./standard.ts";
export { lstat, stat } from "./stat.ts";
export * from "./tied.ts";
export * from "./time.ts";
export * from "./transfers.ts";
export {
  endgrent,
  endpwent,
  getgrent,
  getgrgid,
  getgrnam,
  getlogin,
  getpwent,
  getpwnam,
  getpwuid,
  setgrent,
  setpwent,
} from "./users.ts";
