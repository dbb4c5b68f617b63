import { findMethod } from "../symbols/inheritance.ts";
import { scalarMethod } from "../symbols/methods.ts";
import type { Stash } from "../symbols/stash.ts";
import { ties } from "../symbols/tied.ts";
import { isTrue } from "../values/convert.ts";
import { tiedElement } from "../values/elements.ts";
import { replace } from "../values/lifetime.ts";
import type { Referent } from "../values/referent.ts";
import type { Scalar } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";
import { VirtualHash } from "../values/virtual-hash.ts";

/** The prototype that `tie` gives a hash. */
export class TiedHash extends VirtualHash {
  private lastKey: Value;

  get isTied(): boolean {
    return true;
  }

  private call(method: string, ...values: Value[]): Value {
    return scalarMethod(method, ties.get(this), ...values);
  }

  override cell(key: Value): Scalar {
    return tiedElement(this, key);
  }

  override get(key: Value): Value {
    return this.call("FETCH", key);
  }
  override has(key: Value): boolean {
    return isTrue(this.call("EXISTS", key));
  }
  override delete(key: Value): Value {
    return this.call("DELETE", key);
  }
  override clear(): void {
    this.rewind();
    this.call("CLEAR");
  }
  override rewind(): void {
    this.lastKey = replace(undefined, this.lastKey);
  }

  override set(key: Value, value: Value): Value {
    this.call("STORE", key, value);
    return value;
  }

  override nextKey(): Value {
    const key = this.lastKey === undefined ? this.call("FIRSTKEY") : this.call("NEXTKEY", this.lastKey);
    this.lastKey = replace(key, this.lastKey);
    return key;
  }

  override keys(): Value[] {
    const keys: Value[] = [];
    this.rewind();
    for (let key = this.nextKey(); key !== undefined; key = this.nextKey()) keys.push(key);
    return keys;
  }

  override summary(): Value {
    if (findMethod((ties.get(this) as Referent).stash as Stash, "SCALAR")) return this.call("SCALAR");
    return this.lastKey !== undefined || this.call("FIRSTKEY") !== undefined ? 1 : 0;
  }

  override free(): void {
    if (!this.expire()) return;
    this.rewind();
    ties.release(this);
  }
}
