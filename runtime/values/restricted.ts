import { ArrayValue } from "./array.ts";
import { toCharacters } from "./convert.ts";
import { fail } from "./errors.ts";
import { GuardedArray } from "./guarded-array.ts";
import { HashValue } from "./hash.ts";
import { failReadOnly, READ_ONLY, Scalar, settle } from "./scalar.ts";
import type { Value } from "./value.ts";

// Read-only variables. As with `tie`, a container has its prototype swapped.

/** Its size is fixed. Its elements are read-only or not by themselves. */
class ReadOnlyArray extends GuardedArray {
  protected change<T>(): T {
    failReadOnly();
  }

  override append(values: Value[]): number {
    return values.length > 0 ? failReadOnly() : this.size();
  }

  override set(index: Value, value: Value): Value {
    return this.cell(index).set(value);
  }

  override cell(index: Value): Scalar {
    return this.has(index) ? super.cell(index) : failReadOnly();
  }
}

const placeholders = new WeakMap<HashValue, Set<string>>();

/** The keys that a restricted hash allows but does not hold. */
export function hiddenKeys(hash: HashValue): Set<string> {
  const keys = placeholders.get(hash) ?? new Set();
  placeholders.set(hash, keys);
  return keys;
}

/** It allows only the keys that it had when it was locked. */
class RestrictedHash extends HashValue {
  private allow(key: Value, action = "access", preposition = "in"): string {
    const name = toCharacters(key);
    if (this.has(name) || hiddenKeys(this).has(name)) return name;
    fail(`Attempt to ${action} disallowed key '${name}' ${preposition} a restricted hash`);
  }

  override get(key: Value): Value {
    return super.get(this.allow(key));
  }

  override set(key: Value, value: Value): Value {
    hiddenKeys(this).delete(this.allow(key));
    return super.set(key, value);
  }

  override cell(key: Value): Scalar {
    hiddenKeys(this).delete(this.allow(key));
    return super.cell(key);
  }

  override bind(key: Value, cell: Scalar): void {
    hiddenKeys(this).delete(this.allow(key));
    super.bind(key, cell);
  }

  override delete(key: Value): Value {
    const name = this.allow(key, "delete", "from");
    if (this.has(name) && isReadOnly(super.cell(name)))
      fail(`Attempt to delete readonly key '${name}' from a restricted hash`);
    hiddenKeys(this).add(name);
    return super.delete(name);
  }

  override clear(): void {
    for (const key of this.keys()) this.delete(key);
  }
}

export type Variable = Scalar | ArrayValue | HashValue;

export function isReadOnly(variable: object): boolean {
  if (variable instanceof Scalar) return variable.magic === READ_ONLY;
  return variable instanceof ReadOnlyArray || variable instanceof RestrictedHash;
}

/** A variable that is tied or special stays as it is. */
export function setReadOnly(variable: Variable, on: boolean): void {
  if (variable instanceof Scalar) {
    settle(variable);
    if (variable.magic === (on ? undefined : READ_ONLY)) variable.magic = on ? READ_ONLY : undefined;
    return;
  }
  const [plain, locked] = variable instanceof HashValue ? [HashValue, RestrictedHash] : [ArrayValue, ReadOnlyArray];
  if (Object.getPrototypeOf(variable) !== (on ? plain : locked).prototype) return;
  if (variable instanceof HashValue) variable.toDictionary();
  Object.setPrototypeOf(variable, (on ? locked : plain).prototype);
}
