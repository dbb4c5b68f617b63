export * from "./files/directories.ts";
export * from "./files/file-tests.ts";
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
} from "./files/files.ts";
export { expandGlob } from "./files/glob.ts";
export * from "./files/source-files.ts";
export { lstat, stat } from "./files/stat.ts";
export { binmode, close, closeBareword, fileno, flock, pipe } from "./handles/control.ts";
export { openData } from "./handles/data.ts";
export { fcntl, ioctl } from "./handles/devices.ts";
export { open, sysopen } from "./handles/open.ts";
export * from "./handles/positions.ts";
export * from "./handles/select.ts";
export * from "./handles/sockets.ts";
export { childStatus, flushAll } from "./handles/standard.ts";
export * from "./handles/tied.ts";
export { print, say, writeError } from "./print.ts";
export { environmentVariable } from "./processes/environment.ts";
export { chroot, fork, setpgrp } from "./processes/fork.ts";
export * from "./processes/processes.ts";
export { alarm, dispatchSignals, kill, signalsVariable, sleep } from "./processes/signals.ts";
export * from "./reading/readline.ts";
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
} from "./system/network-names.ts";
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
} from "./system/users.ts";
export * from "./time/time.ts";
export * from "./transfers.ts";
