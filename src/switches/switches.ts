/** What perl's switches ask for, gathered from the command line, `PERL5OPT` and the `#!` line in that order. */
export class Switches {
  /** `-e` and `-E` */
  lines: string[] = [];
  /** `-E` */
  features = false;
  /** `-I` */
  lib: string[] = [];
  /** The `use` statements of `-M` and `-m`. */
  uses: string[] = [];
  loop: "none" | "read" | "print" = "none";
  /** The arguments of `split` for `-a` and `-F`. */
  split: string | undefined;
  /** `$/` as a code point, "paragraph" or "whole", if `-0` or `-g` set it. */
  inputSeparator: number | "paragraph" | "whole" | undefined;
  /** `$\` in the same form, if `-l` was given. */
  outputSeparator: number | "paragraph" | "whole" | undefined;
  /** `-i` */
  backup: string | undefined;
  /** `-w` */
  warnings = false;
  /** `-W` or `-X` */
  forcedWarnings: boolean | undefined;
  /** `-C`, as the bits of `${^UNICODE}`. */
  unicode: number | undefined;
  /** `-D`, which only a perl built for debugging heeds. */
  debugging: string | undefined;
  /** `-s` */
  variables = false;
  /** `-x`: the directory to change to, or "". */
  extract: string | undefined;
  /** `-S` */
  searchPath = false;
  /** `-c` */
  check = false;
  /** `-v`, `-h` or `-V` with what follows it, which take the place of a program. */
  query: string | undefined;
  systemLib = true;
  optimize = true;
}
