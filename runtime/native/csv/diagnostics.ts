import { callMethod } from "../../symbols/methods.ts";
import { isTrue } from "../../values/convert.ts";
import { DualValue } from "../../values/dual.ts";
import type { HashValue } from "../../values/hash.ts";
import { type Value, VOID } from "../../values/value.ts";

/** Text::CSV_XS's messages: for each kind, by number. */
const MESSAGES: Record<string, Record<number, string>> = {
  INI: {
    1000: "constructor failed",
    1001: "sep_char is equal to quote_char or escape_char",
    1002: "allow_whitespace with escape_char or quote_char SP or TAB",
    1003: "\\r or \\n in main attr not allowed",
    1004: "callbacks should be undef or a hashref",
    1005: "EOL too long",
    1006: "SEP too long",
    1007: "QUOTE too long",
    1008: "SEP undefined",
    1010: "the header is empty",
    1011: "the header contains more than one valid separator",
    1012: "the header contains an empty field",
    1013: "the header contains nun-unique fields",
    1014: "header called on undefined stream",
  },
  PRM: {
    1500: "Invalid/unsupported argument(s)",
    1501: "The key attribute is passed as an unsupported type",
    1502: "The value attribute is passed without the key attribute",
    1503: "The value attribute is passed as an unsupported type",
    4001: "The key does not exist as field in the data",
  },
  ECR: { 2010: "QUO char inside quotes followed by CR not part of EOL", 2011: "Characters after end of quoted field" },
  EOF: { 2012: "End of data in parsing input stream" },
  ESP: { 2013: "Specification error for fragments RFC7111" },
  ENF: { 2014: "Inconsistent number of fields" },
  EIQ: {
    2021: "NL char inside quotes, binary off",
    2022: "CR char inside quotes, binary off",
    2023: "QUO character not allowed",
    2024: "EOF cannot be escaped, not even inside quotes",
    2025: "Loose unescaped escape",
    2026: "Binary character inside quoted field, binary off",
    2027: "Quoted field not terminated",
  },
  EIF: {
    2030: "NL char inside unquoted verbatim, binary off",
    2031: "CR char is first char of field, not part of EOL",
    2032: "CR char inside unquoted, not part of EOL",
    2034: "Loose unescaped quote",
    2035: "Escaped EOF in unquoted field",
    2036: "ESC error",
    2037: "Binary character in unquoted field, binary off",
  },
  ECB: { 2110: "Binary character in Combine, binary off" },
  EHR: {
    3001: "Unsupported syntax for column_names ()",
    3002: "getline_hr () called before column_names ()",
    3003: "bind_columns () and column_names () fields count mismatch",
    3004: "bind_columns () only accepts refs to scalars",
    3006: "bind_columns () did not pass enough refs for parsed fields",
    3007: "bind_columns needs refs to writable scalars",
    3008: "unexpected error in bound fields",
    3009: "print_hr () called before column_names ()",
    3010: "print_hr () called with invalid arguments",
  },
};

export const END_OF_DATA = 2012;

/** An `error` callback that sets this to 0, through any object or the class, has dealt with the error. */
export const latest = { code: 0 };

export function diagnostic(code: number): DualValue {
  latest.code = code;
  const [kind, messages] = Object.entries(MESSAGES).find(([, known]) => code in known) ?? [];
  return new DualValue(code, messages ? `${kind} - ${messages[code]}` : code ? "Unknown Error" : "");
}

/** Records an error in the object, or with 0 clears it. */
export function setDiagnostic(self: HashValue, code: number, input?: Value): Value {
  const value = self.set("_ERROR_DIAG", diagnostic(code));
  if (input !== undefined) self.set("_ERROR_INPUT", input);
  if (code === 0) {
    self.set("_ERROR_POS", 0);
    self.set("_ERROR_FLD", 0);
    self.set("_ERROR_INPUT", undefined);
  }
  if (code === END_OF_DATA) self.set("_EOF", true);
  if (code !== 0 && isTrue(self.get("auto_diag"))) callMethod("error_diag", [self], VOID);
  return value;
}
