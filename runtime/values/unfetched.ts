import { isTrue, toNumber, toText } from "./convert.ts";
import type { Scalar } from "./scalar.ts";
import { Boxed, type Numeric, type Text, type Value } from "./value.ts";
import { warnUndefined } from "./warnings.ts";

/** A tied scalar among the operands of `print`, `join` or their kin. It is fetched each time that the operator comes to it. */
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

  asText(operation?: string): Text {
    return toText(this.fetched(operation), operation);
  }
  asNumber(operation?: string): Numeric {
    return toNumber(this.fetched(operation), operation);
  }
  asBoolean(): boolean {
    return isTrue(this.fetched());
  }
}
