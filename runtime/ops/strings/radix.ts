import { fromBigInt } from "../../values/numerals.ts";
import type { Numeric, Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { operandBytes } from "./operands.ts";

interface Radix {
  base: number;
  name: string;
  /** Digits, each perhaps after one underscore. */
  digits: RegExp;
  prefix: string;
  largestPortable: string;
}

const HEXADECIMAL: Radix = {
  base: 16,
  name: "hexadecimal",
  digits: /^(?:_?[\da-f])*/i,
  prefix: "0x",
  largestPortable: "0xffffffff",
};
const OCTAL: Radix = { base: 8, name: "octal", digits: /^(?:_?[0-7])*/, prefix: "0o", largestPortable: "037777777777" };
const BINARY: Radix = {
  base: 2,
  name: "binary",
  digits: /^(?:_?[01])*/,
  prefix: "0b",
  largestPortable: "0b11111111111111111111111111111111",
};

function parse(text: string, radix: Radix): Numeric {
  const [written] = radix.digits.exec(text) as RegExpExecArray;
  const digits = written.includes("_") ? written.replaceAll("_", "") : written;
  const rough = Number.parseInt(digits, radix.base) || 0;
  const exact = rough < 1e15 ? rough : fromBigInt(BigInt(radix.prefix + digits));
  const { name } = radix;
  if (typeof exact === "number" && exact >= 2 ** 64) warnIf("overflow", `Integer overflow in ${name} number`, true);
  const next = text[written.length] ?? "\0";
  if (next !== "\0" && (radix !== OCTAL || next === "8" || next === "9")) {
    warnIf("digit", `Illegal ${name} digit '${next}' ignored`);
  }
  if (rough > 0xffffffff) {
    warnIf("portable", `${name[0].toUpperCase()}${name.slice(1)} number > ${radix.largestPortable} non-portable`);
  }
  return exact;
}

/** The value of up to eight hexadecimal digits and nothing else, or -1. */
function plainHex(text: string): number {
  let number = text.length > 8 ? -1 : 0;
  for (let index = 0; index < text.length && number >= 0; index++) {
    const code = text.charCodeAt(index);
    const letter = (code | 32) - 87;
    number =
      code >= 48 && code <= 57 ? number * 16 + code - 48 : letter >= 10 && letter < 16 ? number * 16 + letter : -1;
  }
  return number;
}

export function hex(value: Value): Numeric {
  const plain = typeof value === "string" ? plainHex(value) : -1;
  if (plain >= 0) return plain;
  return parse(operandBytes(value, "hex").replace(/^0?x/i, ""), HEXADECIMAL);
}

export function oct(value: Value): Numeric {
  const [, mark, digits] = /^[\t-\r ]*0?([xbo]?)(.*)/is.exec(operandBytes(value, "oct")) as RegExpExecArray;
  return parse(digits, /x/i.test(mark) ? HEXADECIMAL : /b/i.test(mark) ? BINARY : OCTAL);
}
