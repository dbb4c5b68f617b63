// What the modules that stand for parts of the C library have in common.

/** What Perl returns where C returns 0. */
export const SUCCESS = "0 but true";

export const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
export const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
