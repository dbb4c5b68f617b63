import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { BIG, fromBigInt } from "../../values/numerals.ts";
import { Boxed, type Numeric, type Text, type Value } from "../../values/value.ts";

/** A natural number too large for a Perl integer. To Data::Dumper and Storable it is its digits, which serve as well. */
class Magnitude extends Boxed {
  count = 0;
  private digits: string | undefined = undefined;

  constructor(readonly integer: bigint) {
    super();
  }

  asText(): Text {
    return (this.digits ??= `${this.integer}`);
  }
  asNumber(): Numeric {
    return fromBigInt(this.integer);
  }
  asBoolean(): boolean {
    return true;
  }
}

/** What the `value` field of a Math::BigInt holds. */
export function toMagnitude(integer: bigint): Value {
  return integer < BIG ? Number(integer) : new Magnitude(integer);
}

export function fromMagnitude(value: Value): bigint {
  if (value instanceof Magnitude) return value.integer;
  if (typeof value === "number") return BigInt(value);
  const digits = toCharacters(value ?? "");
  return /^\d+$/.test(digits)
    ? BigInt(digits)
    : fail(`Math::BigInt was given '${digits}' where it needs the digits of an integer`);
}
