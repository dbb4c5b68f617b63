/** `$!`. As in C, an operation that fails says so in its result and leaves the cause here. */
export const errno: { number: number } = { number: 0 };

export const EPERM = 1;
export const ENOENT = 2;
export const ESRCH = 3;
export const EINTR = 4;
export const EIO = 5;
export const EBADF = 9;
export const ECHILD = 10;
export const EAGAIN = 11;
export const EACCES = 13;
export const EEXIST = 17;
export const ENOTDIR = 20;
export const EISDIR = 21;
export const EINVAL = 22;
export const ENOTTY = 25;
export const ESPIPE = 29;
export const EPIPE = 32;
export const ERANGE = 34;
export const ENOSYS = 38;
export const ENOTEMPTY = 39;
export const ELOOP = 40;

/** Sets `errno` and gives the result that stands for failure. */
export function failing<T>(number: number, result: T): T {
  errno.number = number;
  return result;
}
