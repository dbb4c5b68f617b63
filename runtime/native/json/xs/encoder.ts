import { encodeUtf8 } from "../../../encodings/utf8.ts";
import { Glob, GlobValue } from "../../../symbols/glob.ts";
import { findMethod } from "../../../symbols/inheritance.ts";
import type { Stash } from "../../../symbols/stash.ts";
import { ArrayValue } from "../../../values/array.ts";
import { codePointsOf, hasStandIns, LAST_UNICODE } from "../../../values/code-points.ts";
import { isTrue, toCharacters, toFloat, toInteger, toNumber, toText } from "../../../values/convert.ts";
import { DualValue, WholeFloat } from "../../../values/dual.ts";
import { fail } from "../../../values/errors.ts";
import { HashValue } from "../../../values/hash.ts";
import { formatNumber } from "../../../values/numerals.ts";
import { isBlessed, Referent } from "../../../values/referent.ts";
import { ScalarReference } from "../../../values/scalar.ts";
import { charactersOf, utf8 } from "../../../values/text.ts";
import type { Text, Value } from "../../../values/value.ts";
import { converted, Encoder, escaped, isBigNumber, isBoolean, NO_REFERENCE, refuseObject, tagged } from "../encoder.ts";
import type { XsOptions } from "./options.ts";
import { BOOL, FLOAT, INT, itemTypes, memberTypes, NULL, STRING, scalarType } from "./types.ts";

const [LEAST_INTEGER, GREATEST_INTEGER] = [-(2n ** 63n), 2n ** 64n - 1n];

function withFraction(numeral: string): string {
  return /^-?\d+$/.test(numeral) ? `${numeral}.0` : numeral;
}

/** What `\1` and `\0` stand for. */
function truthOf(value: Value): string | undefined {
  const held = value instanceof ScalarReference ? value.target.get() : undefined;
  const digit = held instanceof Referent ? undefined : toCharacters(held ?? "");
  return digit === "1" ? "true" : digit === "0" ? "false" : undefined;
}

class XsEncoder extends Encoder {
  declare protected readonly options: XsOptions;
  protected override comma = this.options.has("space_after") && !this.options.has("indent") ? ", " : ",";
  private readonly isBinary = this.options.has("binary");
  private readonly allStrings = this.options.has("type_all_string");
  private readonly needsTypes = this.options.has("require_types") && !this.allStrings;

  override value(value: Value, type?: Value): string {
    if (type === undefined && this.needsTypes) fail(`type for '${toCharacters(value)}' was not specified`);
    if (typeof value === "object" && value instanceof Referent && !value.stash) {
      if (value instanceof ArrayValue) return this.array(value, type);
      if (value instanceof HashValue) return this.hash(value, type);
    }
    const kind = this.allStrings ? STRING | NULL : type === undefined ? 0 : scalarType(type, value);
    if (isBlessed(value) && !isBoolean(value)) return this.blessed(value, value.stash as Stash, type, kind);
    if (kind !== 0) return this.typed(value, kind);
    return value instanceof Referent ? this.scalarReference(value) : this.scalar(value);
  }

  private array(array: ArrayValue, type: Value): string {
    const typeAt = type === undefined ? undefined : itemTypes(type, array);
    return this.list("[", array.values(), "]", (item, index) => this.value(item, typeAt?.(index)));
  }

  private hash(hash: HashValue, type: Value): string {
    const typeAt = type === undefined ? undefined : memberTypes(type, hash);
    const member = (key: Value): string =>
      this.text(toText(key)) + this.colon + this.value(hash.get(key), typeAt?.(key));
    return this.list("{", this.order(hash.keys()), "}", member);
  }

  private text(text: Text): string {
    if (!this.isBinary) return this.string(charactersOf(text));
    const bytes = typeof text === "string" ? text : encodeUtf8(text.characters);
    const hexadecimal = (found: string, digits?: string): string =>
      found === "\\\\" ? found : `\\x${digits ?? found.charCodeAt(0).toString(16)}`;
    return this.string(bytes).replace(/\\\\|\\u00(..)|[\x80-\xff]/g, hexadecimal);
  }

  private scalar(value: Value): string {
    if (typeof value === "string") return this.text(value);
    if (typeof value === "number") return this.number(value);
    if (value === undefined) return "null";
    if (typeof value === "bigint") return `${value}`;
    if (value instanceof WholeFloat)
      return this.options.isCpanel ? withFraction(this.number(value.number)) : this.number(value.number);
    if (value instanceof GlobValue) return this.unknown(value);
    const text = toText(value);
    // To Cpanel::JSON::XS, what is both a string and a number is the number if the two agree.
    const isDual = this.options.isCpanel && (value === true || value instanceof DualValue);
    return isDual && toCharacters(toNumber(value)) === charactersOf(text)
      ? this.scalar(toNumber(value))
      : this.text(text);
  }

  private number(number: number): string {
    if (Object.is(number, -0)) return this.options.isCpanel ? "-0.0" : "-0";
    if (Number.isFinite(number)) return formatNumber(number);
    const word = formatNumber(number).toLowerCase();
    const mode = this.options.isCpanel ? toInteger(this.options.fields.get("stringify_infnan") ?? 0) : 2;
    return mode === 0 ? "null" : mode === 2 ? word : `"${word}"`;
  }

  private unknown(value: Value): string {
    if (this.options.has("allow_unknown")) return "null";
    fail(`encountered perl type (${toCharacters(value)},0x0) that JSON cannot handle, check your input data`);
  }

  private scalarReference(referent: Referent): string {
    if (referent.stash) return isTrue(referent) ? "true" : "false";
    const truth = truthOf(referent);
    if (truth) return truth;
    if (referent instanceof ScalarReference && this.options.has("allow_stringify"))
      return referent.target.get() === undefined ? "null" : this.text(toText(referent.target.get()));
    if (this.options.has("allow_unknown")) return "null";
    if (referent instanceof ScalarReference || (referent instanceof Glob && !this.options.isCpanel))
      fail(`cannot encode reference to scalar '${toCharacters(referent)}' unless the scalar is 0 or 1`);
    fail(`encountered ${toCharacters(referent)}, but JSON can only represent references to arrays or hashes`);
  }

  private typed(value: Value, kind: number): string {
    if (value === undefined && kind & NULL) return "null";
    switch (kind & ~NULL) {
      case BOOL:
        return truthOf(value) ?? (isTrue(value) ? "true" : "false");
      case INT:
        return this.exactly(value)?.replace(/\.\d*$/, "") ?? this.integer(value);
      case FLOAT:
        return withFraction(this.exactly(value) ?? this.float(value));
      case STRING:
        return this.text(isBoolean(value) ? this.scalarReference(value as Referent) : toText(value));
      default:
        return this.unknown(value);
    }
  }

  /** With `allow_bignum`, a numeral loses no digits. */
  private exactly(value: Value): string | undefined {
    const numeral = this.options.has("allow_bignum") && typeof value !== "number" ? toCharacters(value ?? "") : "";
    return /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(numeral) ? numeral : undefined;
  }

  private integer(value: Value): string {
    const number = toNumber(value);
    if (number > GREATEST_INTEGER) return `${GREATEST_INTEGER}`;
    if (number < LEAST_INTEGER) return `${LEAST_INTEGER}`;
    return `${typeof number === "bigint" ? number : BigInt(Math.trunc(number) || 0)}`;
  }

  private float(value: Value): string {
    const float = Math.max(-Number.MAX_VALUE, Math.min(toFloat(value), Number.MAX_VALUE));
    return this.number(Number.isNaN(float) ? 0 : float);
  }

  private blessed(object: Referent, stash: Stash, type: Value, kind: number): string {
    const { options } = this;
    const freeze = options.has("allow_tags") && findMethod(stash, "FREEZE");
    if (freeze) return tagged(object, freeze, (part) => this.value(part));
    const convert = options.has("convert_blessed") && findMethod(stash, "TO_JSON");
    if (convert) return this.value(converted(object, convert), type);
    if (options.has("allow_bignum") && isBigNumber(stash)) {
      const numeral = toCharacters(object);
      const value = /\d/.test(numeral) ? numeral : toFloat(numeral);
      return kind !== 0 ? this.typed(value, kind) : typeof value === "number" ? this.number(value) : value;
    }
    if (options.isCpanel && options.has("convert_blessed")) return this.stringified(object, stash);
    return options.has("allow_blessed") ? "null" : refuseObject(object);
  }

  private stringified(object: Referent, stash: Stash): string {
    if (isBigNumber(stash)) return "null";
    if (findMethod(stash, '(""') || this.options.has("allow_stringify")) return this.text(toText(object));
    if (this.options.has("allow_blessed")) return "null";
    fail(
      `encountered object '${toCharacters(object)}', but allow_blessed, allow_stringify or TO_JSON/FREEZE method missing`,
    );
  }
}

function refuseBeyondUnicode(text: string, { isCpanel }: XsOptions): void {
  const code = hasStandIns(text) ? codePointsOf(text).find((point) => point > LAST_UNICODE) : undefined;
  if (code === undefined) return;
  if (isCpanel)
    fail(`malformed or illegal unicode character in string [\\x{${code.toString(16)}}], cannot convert to JSON`);
  fail(`out of range codepoint (0x${code.toString(16)}) encountered, unrepresentable in JSON`);
}

export function encodeXs(options: XsOptions, value: Value, type?: Value): Text {
  const isScalar =
    !(value instanceof Referent) || isBoolean(value) || (options.isCpanel && !value.stash && truthOf(value));
  if (isScalar && !options.has("allow_nonref")) fail(NO_REFERENCE);
  const text = new XsEncoder(options).value(value, type) + (options.has("indent") ? "\n" : "");
  refuseBeyondUnicode(text, options);
  if (options.has("ascii") || options.has("binary")) return text.replace(/[^\0-\x7f]/g, escaped);
  if (options.has("latin1")) return text.replace(/[^\0-\xff]/g, escaped);
  if (options.has("utf8")) return encodeUtf8(text);
  return options.has("shrink") && !/[^\0-\xff]/.test(text) ? text : utf8(text);
}
