import { decodeUtf8, isAscii } from "../../encodings/utf8.ts";
import { ArrayValue } from "../../values/array.ts";
import { toCharacters, toInteger, toText } from "../../values/convert.ts";
import type { HashValue } from "../../values/hash.ts";
import { utf8 } from "../../values/text.ts";
import type { Text, Value } from "../../values/value.ts";
import { internalBytes } from "../internal-bytes.ts";
import { setDiagnostic } from "./diagnostics.ts";
import { type Dialect, dialectOf, QUOTED } from "./dialect.ts";
import { defused } from "./parsing.ts";

function needsQuotes(bytes: string, dialect: Dialect): boolean {
  if (dialect.always_quote || (bytes === "" && dialect.quote_empty)) return true;
  if ((dialect.quote_space ? /[\0- ]/ : /[\0-\x1f]/).test(bytes)) return true;
  if (dialect.quote_binary && /[\x7f-\xa0]/.test(bytes)) return true;
  return [dialect.separator, dialect.quote, dialect.escape].some((mark) => mark !== "" && bytes.includes(mark[0]));
}

function escaped(bytes: string, { quote, escape: escaper, escape_null }: Dialect): string {
  if (escaper === "") return bytes;
  const parts = bytes.split(escaper).map((part) => (quote === "" ? part : part.split(quote).join(escaper + quote)));
  const text = parts.join(escaper + escaper);
  return escape_null ? text.split("\0").join(`${escaper}0`) : text;
}

/** A record with its `eol`, or undefined after an error. */
export function combine(self: HashValue, values: Value[]): Text | undefined {
  const dialect = dialectOf(self);
  const flags = dialect.keepsFlags >= 10 ? self.get("_FFLAGS") : undefined;
  const remembered = flags instanceof ArrayValue && flags.size() >= values.length ? flags : undefined;
  let isFlagged = ["sep", "quote"].some(
    (name) => typeof self.get(name) === "object" && !isAscii(internalBytes(self.get(name))),
  );
  const fields: string[] = [];
  for (const [index, given] of values.entries()) {
    const isFormula = dialect.formula > 0 && toCharacters(given ?? "")[0] === "=";
    const value = isFormula ? defused(self, given, index - 1, dialect.formula) : given;
    const text = toText(value ?? self.get("undef_str") ?? "");
    const bytes = internalBytes(text);
    isFlagged ||= typeof text !== "string";
    if (value !== undefined && typeof text === "string" && !dialect.binary && /[^\t -~]/.test(text)) {
      setDiagnostic(self, 2110, text);
      return undefined;
    }
    const isQuoted = needsQuotes(bytes, dialect) || toInteger(remembered?.get(index) ?? 0) & QUOTED;
    const quote = isQuoted ? dialect.quote : "";
    fields.push(value === undefined ? bytes : quote + escaped(bytes, dialect) + quote);
  }
  const line = fields.join(dialect.separator) + dialect.eol;
  const characters = isFlagged ? decodeUtf8(line) : undefined;
  return characters === undefined ? line : utf8(characters);
}
