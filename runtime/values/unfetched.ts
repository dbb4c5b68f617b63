import { isTrue, toNumber, toText } from "./convert.ts";
import { hooks } from "./hooks.ts";
import { isBlessed } from "./referent.ts";
import type { Scalar } from "./scalar.ts";
import { Boxed, type Numeric, type Text, type Value } from "./value.ts";
import { warnUndefined } from "./warnings.ts";

/** A tied scalar among the operands of an operator, `print`, `join` or their kin. It is fetched each time that the operator comes to it. */
export class Unfetched extends Boxed {
  count = 0;

  /** `name` is for the warning, if it turns out undefined. */
  constructor(
    readonly cell: Scalar,
    private readonly name = "",
  ) {
    super();
  }

  override fetched(operation?: string): Value {
    const value = this.cell.get();
    if (value !== undefined || operation === undefined) return value;
    warnUndefined(operation, this.name);
    return false;
  }

  /** What it has `given`, converted by a method that gets the tied scalar itself if that is an object with one. */
  through(given: Value, conversion: string): Value {
    const result =
      isBlessed(given) && hooks.overloading ? hooks.overloading.convert(given, conversion, undefined, this.cell) : null;
    return result === null ? given : result;
  }

  asText(operation?: string): Text {
    return toText(this.through(this.fetched(operation), '""'), operation);
  }
  asNumber(operation?: string): Numeric {
    return toNumber(this.through(this.fetched(operation), "0+"), operation);
  }
  asBoolean(): boolean {
    return isTrue(this.fetched());
  }
}
