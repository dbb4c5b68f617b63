import { decodeUtf8, encodeUtf8, isAscii } from "../../encodings/utf8.ts";
import { fromUnits, hasStandIns } from "../../values/code-points.ts";
import { toCharacters, toText } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { fromBigInt } from "../../values/numerals.ts";
import { charactersOf, isWide, utf8 } from "../../values/text.ts";
import type { Text, Value } from "../../values/value.ts";
import { warnAlways } from "../pragma-warnings.ts";
import { SQL, STRING_MODES } from "./constants.ts";
import type { Datum } from "./driver.ts";

// Perl's values as SQLite's, and back. `mode` is the connection's `sqlite_string_mode`.

/** TEXT that is not UTF-8, which no JavaScript string can stand for. */
export class RawText {
  constructor(readonly bytes: string) {}
}

export type Storage = "integer" | "float" | "blob" | "text";

const STORAGE: [Storage, number[]][] = [
  ["integer", [SQL.INTEGER, 5, 16, -5, -6]],
  ["float", [SQL.DOUBLE, 6, 7]],
  ["blob", [SQL.BLOB, -2, -3, -4, -7]],
];

/** For one of DBI's `SQL_` types. */
export function storageFor(type: number): Storage | undefined {
  return type === 0 ? undefined : (STORAGE.find(([, types]) => types.includes(type))?.[0] ?? "text");
}

export function isUnicode(mode: number): boolean {
  return mode >= STRING_MODES.UNICODE_NAIVE;
}

/** The string that reaches SQLite as these bytes, if there is one. */
export function characterString(bytes: string): string | undefined {
  if (isAscii(bytes)) return bytes;
  const characters = decodeUtf8(bytes);
  return characters === undefined || /\p{Cs}/u.test(characters) || hasStandIns(characters) ? undefined : characters;
}

export function bytesOf(value: Value, mode: number): string {
  const text = toText(value);
  const characters = charactersOf(text);
  if (mode === STRING_MODES.BYTES) return isWide(characters) ? fail("Wide character in subroutine entry") : characters;
  return typeof text === "string" && !isUnicode(mode) ? text : encodeUtf8(characters);
}

export function textDatum(value: Value, mode: number): string | RawText {
  const bytes = bytesOf(value, mode);
  return characterString(bytes) ?? new RawText(bytes);
}

export function blobDatum(value: Value): Uint8Array {
  const characters = toCharacters(value);
  return Buffer.from(isWide(characters) ? encodeUtf8(characters) : characters, "latin1");
}

/** An integer that fits, or a decimal fraction that survives as a float. */
export function numberDatum(numeral: string): bigint | number | undefined {
  const [, whole, fraction] = /^([-+]?\d+)(?:\.(\d{1,100}))?$/.exec(numeral) ?? [];
  if (whole === undefined) return undefined;
  if (fraction !== undefined)
    return (+numeral).toFixed(fraction.length) === numeral.replace("+", "") ? +numeral : undefined;
  const integer = BigInt(whole);
  return BigInt.asIntN(64, integer) === integer ? integer : undefined;
}

function decoded(bytes: string, mode: number): Text {
  const characters = decodeUtf8(bytes);
  if (characters !== undefined) return utf8(characters);
  (mode === STRING_MODES.UNICODE_STRICT ? fail : warnAlways)("Received invalid UTF-8 from SQLite; cannot decode!");
  return bytes;
}

export function perlValue(datum: Datum | RawText, mode: number): Value {
  if (typeof datum === "string") return isUnicode(mode) ? utf8(datum) : encodeUtf8(datum);
  if (typeof datum === "bigint") return fromBigInt(datum);
  if (typeof datum === "number" || datum === null) return datum ?? undefined;
  if (datum instanceof RawText) return isUnicode(mode) ? decoded(datum.bytes, mode) : datum.bytes;
  return fromUnits(datum);
}

/** Whether it may have had bytes that are not UTF-8, which Node replaces. */
export function mayBeDamaged(datum: Datum): boolean {
  return typeof datum === "string" && datum.includes("\ufffd");
}
