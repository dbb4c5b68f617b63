// What the modules that stand for parts of the C library have in common.

import { S_IFBLK, S_IFCHR, S_IFDIR, S_IFIFO, S_IFREG } from "../host/constants.ts";

/** What Perl returns where C returns 0. */
export const SUCCESS = "0 but true";

export const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
export const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);

/** The kinds of file that POSIX has an `S_IS` macro for. */
export const FILE_KINDS = { REG: S_IFREG, DIR: S_IFDIR, BLK: S_IFBLK, CHR: S_IFCHR, FIFO: S_IFIFO };
