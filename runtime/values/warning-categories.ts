/** Warning categories in the order of their bits. `warnings::register` adds more after these. */
export const CATEGORIES = [
  "all",
  "closure",
  "deprecated",
  "exiting",
  "glob",
  "io",
  "closed",
  "exec",
  "layer",
  "newline",
  "pipe",
  "unopened",
  "misc",
  "numeric",
  "once",
  "overflow",
  "pack",
  "portable",
  "recursion",
  "redefine",
  "regexp",
  "severe",
  "debugging",
  "inplace",
  "internal",
  "malloc",
  "signal",
  "substr",
  "syntax",
  "ambiguous",
  "bareword",
  "digit",
  "parenthesis",
  "precedence",
  "printf",
  "prototype",
  "qw",
  "reserved",
  "semicolon",
  "taint",
  "threads",
  "uninitialized",
  "unpack",
  "untie",
  "utf8",
  "void",
  "imprecision",
  "illegalproto",
  "non_unicode",
  "nonchar",
  "surrogate",
  "experimental",
  "experimental::lexical_subs",
  "experimental::regex_sets",
  "experimental::smartmatch",
  "experimental::postderef",
  "experimental::signatures",
  "syscalls",
  "experimental::bitwise",
  "experimental::const_attr",
  "experimental::re_strict",
  "experimental::refaliasing",
  "locale",
  "missing",
  "redundant",
  "experimental::declared_refs",
  "experimental::alpha_assertions",
  "experimental::script_run",
  "shadow",
  "experimental::private_use",
  "experimental::uniprop_wildcards",
  "experimental::vlb",
  "experimental::isa",
  "experimental::try",
  "experimental::args_array_with_signatures",
  "experimental::builtin",
  "experimental::defer",
  "experimental::extra_paired_delimiters",
  "experimental::for_list",
  "scalar",
] as const;

export type Category = (typeof CATEGORIES)[number];

export type WarningLevel = "off" | "on" | "fatal";

/** What `bits` says of the category with this index. */
export function levelIn(bits: string, index: number): WarningLevel {
  const pair = (bits.charCodeAt(index >> 2) >> ((index & 3) * 2)) & 3;
  return pair === 3 ? "fatal" : pair & 1 ? "on" : "off";
}

/** The bits of `use warnings`. */
export const EVERY_WARNING = "UUUUUUUUUUUUUUUUUUUU";

const LEVEL_BITS: Record<WarningLevel, number> = { off: 0, on: 1, fatal: 3 };

/** The bits, of so many bytes, that give one level to all categories but a few. */
export function warningBits(
  usual: WarningLevel,
  others: Partial<Record<Category, WarningLevel>> = {},
  length: number = EVERY_WARNING.length,
): string {
  const bytes = new Array<number>(length).fill(0);
  for (let index = 0; index < 4 * length; index++)
    bytes[index >> 2] |= LEVEL_BITS[others[CATEGORIES[index]] ?? usual] << ((index & 3) * 2);
  return String.fromCharCode(...bytes);
}
