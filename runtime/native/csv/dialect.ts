import { isTrue, toInteger } from "../../values/convert.ts";
import type { HashValue } from "../../values/hash.ts";
import { internalBytes } from "../internal-bytes.ts";

const SWITCHES = [
  "binary",
  "decode_utf8",
  "strict",
  "blank_is_undef",
  "empty_is_undef",
  "allow_whitespace",
  "allow_loose_quotes",
  "allow_loose_escapes",
  "allow_unquoted_escape",
  "always_quote",
  "quote_empty",
  "quote_space",
  "quote_binary",
  "escape_null",
  "verbatim",
  "skip_empty_rows",
] as const;

type Switches = Record<(typeof SWITCHES)[number], boolean>;

/** The attributes of a Text::CSV_XS. Strings are in bytes, and empty if they are not set. */
export interface Dialect extends Switches {
  separator: string;
  quote: string;
  escape: string;
  eol: string;
  comment: string;
  formula: number;
  keepsFlags: number;
  /** A run of bytes that mean nothing but themselves. */
  plain: RegExp;
}

/** A setter drops the object's entry. */
export const dialects = new WeakMap<HashValue, Dialect>();

function read(self: HashValue): Dialect {
  const text = (name: string): string => internalBytes(self.get(name) ?? "");
  const number = (name: string): number => toInteger(self.get(name) ?? 0);
  // A separator or a quote of several bytes has a NUL for its `_char`.
  const long = (name: string): string => (text(`${name}_char`) === "\0" && text(name)) || text(`${name}_char`);
  const [separator, quote, escaper, eol] = [
    long("sep"),
    long("quote").replace(/^\0$/, ""),
    text("escape_char"),
    text("eol"),
  ];
  const special = [separator, quote, escaper, eol].map(
    (mark) => `\\x${(mark.charCodeAt(0) || 0).toString(16).padStart(2, "0")}`,
  );
  return {
    ...(Object.fromEntries(SWITCHES.map((name) => [name, isTrue(self.get(name))])) as Switches),
    separator,
    quote,
    escape: escaper.replace(/^\0$/, ""),
    eol,
    comment: text("comment_str"),
    formula: number("formula"),
    keepsFlags: number("keep_meta_info"),
    plain: new RegExp(`[^\\0-\\x1f\\x7f-\\xff${special.join("")}]+`, "y"),
  };
}

export function dialectOf(self: HashValue): Dialect {
  const dialect = dialects.get(self) ?? read(self);
  dialects.set(self, dialect);
  return dialect;
}

/** The bits of `meta_info`. */
export const [QUOTED, BINARY, FAULTY] = [1, 2, 4];
