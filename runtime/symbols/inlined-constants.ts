import { retain } from "../values/lifetime.ts";
import { numeric } from "../values/numeric-use.ts";
import { readOnly, type Scalar, temporaryCell } from "../values/scalar.ts";
import { SCALAR, type Value } from "../values/value.ts";
import { call } from "./calls.ts";
import { formerConstants } from "./former-constants.ts";
import type { Glob } from "./glob.ts";

/**
 * A constant sub as perl inlines it: the value that it had when the call was compiled. A built module finds that value
 * when it runs, as `use constant PID => $$` needs.
 */
export class InlinedConstant {
  /** Null until it is found. */
  value: Value | null;
  private held: Scalar | undefined = undefined;

  /** `edition` is how many constants the glob had lost by then. */
  constructor(
    private readonly symbol: Glob,
    private readonly edition: number,
  ) {
    this.value = this.find();
  }

  private find(): Value | null {
    const former = formerConstants(this.symbol);
    if (former.length < this.edition) return null;
    const values = former[this.edition] ?? this.symbol.slots.code?.traits.constant;
    return values?.length === 1 ? values[0] : null;
  }

  get(): Value {
    return this.value !== null ? this.value : this.getLate();
  }

  /** The same for an operator that uses it as a number, which marks a string. */
  asNumber(): Value {
    return typeof this.value === "number" ? this.value : this.marked();
  }

  private marked(): Value {
    const value = this.get();
    return this.value === null ? value : (this.value = numeric(value));
  }

  /** One that was written as a sub gives a copy. */
  cell(): Scalar {
    if (this.symbol.slots.code?.traits.pragmas) return temporaryCell(this.get());
    return (this.held ??= retain(readOnly(this.get())));
  }

  /** In this run the sub may be no constant at all. */
  private getLate(): Value {
    this.value = this.find();
    return this.value !== null ? this.value : (call(this.symbol, [], SCALAR) as Value);
  }
}

export function inlinedConstant(symbol: Glob, edition = 0): InlinedConstant {
  return new InlinedConstant(symbol, edition);
}
