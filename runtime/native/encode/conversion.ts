import type { Encoding, Repair } from "../../encodings/encoding.ts";
import { hexByte } from "../../encodings/quoted-printable.ts";
import { callScalar } from "../../symbols/calls.ts";
import { Code } from "../../values/code.ts";
import { codePointsOf } from "../../values/code-points.ts";
import { toCharacters, toInteger, toText } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import type { Scalar } from "../../values/scalar.ts";
import { charactersOf, isWide, textLike, utf8 } from "../../values/text.ts";
import type { Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";

/** The bits of Encode's CHECK argument. */
export const FLAGS = {
  DIE_ON_ERR: 1,
  WARN_ON_ERR: 2,
  RETURN_ON_ERR: 4,
  LEAVE_SRC: 8,
  ONLY_PRAGMA_WARNINGS: 16,
  PERLQQ: 256,
  HTMLCREF: 512,
  XMLCREF: 1024,
  STOP_AT_PARTIAL: 2048,
};

export const FALLBACKS = {
  FB_DEFAULT: 0,
  FB_CROAK: FLAGS.DIE_ON_ERR,
  FB_QUIET: FLAGS.RETURN_ON_ERR,
  FB_WARN: FLAGS.RETURN_ON_ERR | FLAGS.WARN_ON_ERR,
  FB_PERLQQ: FLAGS.PERLQQ | FLAGS.LEAVE_SRC,
  FB_HTMLCREF: FLAGS.HTMLCREF | FLAGS.LEAVE_SRC,
  FB_XMLCREF: FLAGS.XMLCREF | FLAGS.LEAVE_SRC,
};

export type Direction = "encode" | "decode";

function flagsOf(check: Value): number {
  return check instanceof Code ? FALLBACKS.FB_PERLQQ : toInteger(check ?? 0);
}

function perlEscape(fault: string, direction: Direction): string {
  if (direction === "decode") return fault.replace(/./gs, (byte) => `\\x${hexByte(byte)}`);
  return `\\x{${codePointsOf(fault)[0].toString(16).padStart(4, "0")}}`;
}

function complaint({ name }: Encoding, fault: string, direction: Direction): string {
  const shown = name === "utf-8-strict" ? "UTF-8" : name;
  if (direction === "encode") return `"${perlEscape(fault, direction)}" does not map to ${shown}`;
  if (!/^U(?:TF|CS)-/.test(name)) return `${shown} "${perlEscape(fault, direction)}" does not map to Unicode`;
  return `${name}:${fault.length % 2 ? "Partial character" : "Malformed surrogate or illegal character"}`;
}

function repairFor(encoding: Encoding, direction: Direction, check: Value): Repair {
  const flags = flagsOf(check);
  return (fault) => {
    const codes = codePointsOf(fault);
    if (check instanceof Code) return toCharacters(callScalar(check, codes));
    if (flags & FLAGS.DIE_ON_ERR) fail(complaint(encoding, fault, direction));
    if (flags & FLAGS.WARN_ON_ERR) warnIf("utf8", complaint(encoding, fault, direction), true);
    if (flags & FLAGS.RETURN_ON_ERR) return undefined;
    // Only perl's UTF-8 decoder writes character references for bytes.
    const escapes = direction === "decode" && !/^utf-?8/.test(encoding.name) ? FLAGS.HTMLCREF | FLAGS.XMLCREF : 0;
    if (flags & (FLAGS.PERLQQ | escapes)) return perlEscape(fault, direction);
    if (flags & FLAGS.HTMLCREF) return codes.map((code) => `&#${code};`).join("");
    if (flags & FLAGS.XMLCREF) {
      if (direction === "encode") return `&#x${codes[0].toString(16)};`;
      return fault.replace(/./gs, (byte) => `&#x${hexByte(byte)};`);
    }
    const isUnicode = /^u(?:tf|cs)/i.test(encoding.name);
    if (direction === "encode") return isUnicode ? "\ufffd" : "?";
    // Half a unit at the end of UTF-16 is dropped.
    return isUnicode && encoding.name < "a" && fault.length % 2 ? "" : "\ufffd";
  };
}

/** With a CHECK and no LEAVE_SRC, the source is left holding what was not converted. */
export function convert(encoding: Encoding, direction: Direction, source: Scalar, check: Value): Value {
  const value = source.get();
  if (value === undefined) return undefined;
  const text = toText(value);
  if (direction === "decode" && typeof text !== "string" && isWide(text.characters)) fail("Wide character");
  const flags = flagsOf(check);
  const converter = encoding[direction === "encode" ? "encoder" : "decoder"](repairFor(encoding, direction, check));
  const output = converter.convert(charactersOf(text), (flags & FLAGS.STOP_AT_PARTIAL) !== 0);
  if (flags !== 0 && !(flags & FLAGS.LEAVE_SRC))
    source.set(direction === "encode" ? textLike(text, converter.rest) : converter.rest);
  return direction === "encode" ? output : utf8(output);
}
