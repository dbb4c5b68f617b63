import { toUnsigned } from "../../values/convert.ts";
import { formatNumber } from "../../values/numerals.ts";
import { usePart } from "../../values/optional-parts.ts";
import type { Numeric } from "../../values/value.ts";
import type { Directive } from "./directives.ts";
import { fixed, general, hexadecimal, scientific } from "./floats.ts";

const ZEROS = /* @__PURE__ */ Array.from({ length: 13 }, (_, size) => "0".repeat(size));
const SPACES = /* @__PURE__ */ Array.from({ length: 13 }, (_, size) => " ".repeat(size));

/** Brings a field to its width. Zeros go between the prefix and the digits. */
export function justify(prefix: string, body: string, { width, left }: Directive, zeros: boolean): string {
  const gap = width - prefix.length - body.length;
  if (gap <= 0) return prefix + body;
  if (zeros && !left) return prefix + (ZEROS[gap] ?? "0".repeat(gap)) + body;
  const spaces = SPACES[gap] ?? " ".repeat(gap);
  return left ? prefix + body + spaces : spaces + prefix + body;
}

function formatNonFinite(float: number, directive: Directive): string {
  const sign = float > 0 && directive.sign ? "+" : "";
  return justify("", sign + formatNumber(float), directive, directive.zeros);
}

function baseOf(conversion: string): number {
  switch (conversion) {
    case "x":
    case "X":
    case "p":
      return 16;
    case "o":
    case "O":
      return 8;
    case "b":
    case "B":
      return 2;
    default:
      return 10;
  }
}

/** The integer as C's type of that size and signedness holds it. */
function narrow(number: Numeric, bits: number, signed: boolean): Numeric {
  if (bits === 64 && typeof number === "number" && number < 2 ** 53 && number > (signed ? -(2 ** 53) : -1)) {
    return Math.trunc(number);
  }
  return signed ? BigInt.asIntN(bits, toUnsigned(number)) : BigInt.asUintN(bits, toUnsigned(number));
}

export function formatInteger(number: Numeric, directive: Directive, sign = directive.sign): string {
  if (typeof number === "number" && !Number.isFinite(number)) return formatNonFinite(number, directive);
  const { conversion, precision, alternate } = directive;
  const signed = conversion === "d" || conversion === "i" || conversion === "D";
  const base = signed ? 10 : baseOf(conversion);
  const integer = narrow(number, directive.bits, signed);
  const magnitude = integer < 0 ? -integer : integer;
  let digits = base === 10 ? `${magnitude}` : magnitude.toString(base);
  let prefix = integer < 0 ? "-" : signed ? sign : "";
  if (conversion === "X") digits = digits.toUpperCase();
  if (alternate && digits !== "0" && (base === 16 || base === 2)) prefix = `0${conversion.replace("p", "x")}`;
  if (precision >= 0) digits = precision === 0 && digits === "0" ? "" : digits.padStart(precision, "0");
  if (alternate && base === 8 && digits[0] !== "0") digits = `0${digits}`;
  return justify(prefix, digits, directive, directive.zeros && precision < 0);
}

function signOf(float: number, { sign }: Directive): string {
  return float < 0 || Object.is(float, -0) ? "-" : sign;
}

/** `%f` */
export function formatFixed(float: number, directive: Directive): string {
  if (!Number.isFinite(float)) return formatNonFinite(float, directive);
  const { precision, alternate } = directive;
  const digits = fixed(Math.abs(float), precision < 0 ? 6 : precision) + (alternate && precision === 0 ? "." : "");
  return justify(signOf(float, directive), digits, directive, directive.zeros);
}

export function formatFloat(float: number, directive: Directive): string {
  const { conversion, precision, alternate } = directive;
  if (conversion === "f" || conversion === "F" || !Number.isFinite(float)) return formatFixed(float, directive);
  usePart("exponent-formats");
  const magnitude = Math.abs(float);
  const places = precision < 0 ? 6 : precision;
  let prefix = signOf(float, directive);
  let digits: string;
  if (conversion === "e" || conversion === "E") digits = scientific(magnitude, places, alternate);
  else if (conversion === "g" || conversion === "G") digits = general(magnitude, places, alternate);
  else {
    prefix += conversion === "a" ? "0x" : "0X";
    digits = hexadecimal(magnitude, precision, alternate);
  }
  return justify(prefix, conversion < "a" ? digits.toUpperCase() : digits, directive, directive.zeros);
}
