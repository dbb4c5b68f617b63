import { formatNumber } from "../../values/numerals.ts";

// C's conversions of a finite float that is not negative. They round its exact value, and a tie goes to the even digit,
// where JavaScript's own round a tie up.

/** The integer and the power of two whose product is the float. */
function decompose(float: number): [mantissa: bigint, exponent: number] {
  const [bits] = new BigUint64Array(new Float64Array([float]).buffer);
  const biased = Number(bits >> 52n) & 0x7ff;
  const fraction = bits & 0xfffffffffffffn;
  return biased === 0 ? [fraction, -1074] : [fraction | (1n << 52n), biased - 1075];
}

function divideToEven(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  const excess = 2n * (dividend % divisor) - divisor;
  return excess > 0n || (excess === 0n && quotient & 1n) ? quotient + 1n : quotient;
}

/** No float has a digit other than zero beyond this many places. */
const MOST_PLACES = 1100;

/** The digits of the float times 10**places. */
function scaledDigits(float: number, places: number): string {
  if (places > MOST_PLACES) return scaledDigits(float, MOST_PLACES) + "0".repeat(places - MOST_PLACES);
  const [mantissa, exponent] = decompose(float);
  const scale = (twos: number, tens: number): bigint => (10n ** BigInt(Math.max(tens, 0))) << BigInt(Math.max(twos, 0));
  return divideToEven(mantissa * scale(exponent, places), scale(-exponent, -places)).toString();
}

const POWERS_OF_TEN = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

/** Whether the float may lie exactly halfway when it is rounded to so many places. */
function mayBeTie(float: number, places: number): boolean {
  return places < 0 ? float % 5 === 0 : places > 1000 || (float * 2 ** (places + 1)) % 2 === 1;
}

/** `%f` */
export function fixed(float: number, places: number): string {
  if (places < POWERS_OF_TEN.length) {
    const unit = POWERS_OF_TEN[places];
    const scaled = float * unit;
    const rounded = Math.round(scaled);
    // Below 1e12 the product is off by less than 1e-3, which matters only near a tie.
    if (scaled < 1e12 && Math.abs(scaled - rounded) < 0.499) {
      const whole = Math.floor(rounded / unit);
      if (places === 0) return `${whole}`;
      const fraction = rounded - whole * unit;
      return formatNumber(whole) + (fraction * 10 >= unit ? `.${fraction}` : `.${`${fraction}`.padStart(places, "0")}`);
    }
  }
  if (float < 1e21 && places <= 100 && !mayBeTie(float, places)) return float.toFixed(places);
  const digits = scaledDigits(float, places).padStart(places + 1, "0");
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** The first `count` significant digits, and the power of ten of the first. */
function significant(float: number, count: number): [digits: string, exponent: number] {
  if (float === 0) return ["0".repeat(count), 0];
  if (count < 100) {
    const written = float.toExponential(count - 1);
    const end = written.indexOf("e");
    const power = Number(written.slice(end + 1));
    // Rounding up to a power of ten is right even at a tie, since 9 is odd.
    if (!mayBeTie(float, count - 1 - power)) return [written[0] + written.slice(2, end), power];
  }
  const exponent = Number(float.toExponential(100).split("e")[1]);
  const digits = scaledDigits(float, count - 1 - exponent);
  return [digits.slice(0, count), exponent + digits.length - count];
}

function withPoint(whole: string, fraction: string, alternate: boolean): string {
  return fraction || alternate ? `${whole}.${fraction}` : whole;
}

function exponentSuffix(exponent: number): string {
  return `e${exponent < 0 ? "-" : "+"}${`${Math.abs(exponent)}`.padStart(2, "0")}`;
}

/** `%e` */
export function scientific(float: number, places: number, alternate: boolean): string {
  const [digits, exponent] = significant(float, places + 1);
  return withPoint(digits[0], digits.slice(1), alternate) + exponentSuffix(exponent);
}

/** `%g` */
export function general(float: number, precision: number, alternate: boolean): string {
  const count = Math.max(alternate ? precision : Math.min(precision, MOST_PLACES), 1);
  const [digits, exponent] = significant(float, count);
  const write = (whole: string, fraction: string): string =>
    withPoint(whole, alternate ? fraction : fraction.replace(/0+$/, ""), alternate);
  if (exponent < -4 || exponent >= count) return write(digits[0], digits.slice(1)) + exponentSuffix(exponent);
  if (exponent < 0) return write("0", "0".repeat(-exponent - 1) + digits);
  return write(digits.slice(0, exponent + 1), digits.slice(exponent + 1));
}

/** `%a`, without the `0x`. `places` is -1 for as many as are needed. */
export function hexadecimal(float: number, places: number, alternate: boolean): string {
  const [mantissa, power] = decompose(float);
  // A subnormal number is written with a leading 1 too.
  const shift = 53 - mantissa.toString(2).length;
  const exponent = float === 0 ? 0 : power + 52 - shift;
  let digits = (mantissa << BigInt(shift)).toString(16);
  if (places >= 0 && places < digits.length - 1) {
    // Perl looks at one more digit only.
    digits = divideToEven(BigInt(`0x${digits.slice(0, places + 2)}`), 16n).toString(16);
  }
  const fraction = places < 0 ? digits.slice(1).replace(/0+$/, "") : digits.slice(1).padEnd(places, "0");
  return `${withPoint(digits[0], fraction, alternate)}p${exponent < 0 ? "" : "+"}${exponent}`;
}
