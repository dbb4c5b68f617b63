import { declareExports, subNames } from "../../../native/exporting.ts";
import { hashOf } from "../../../symbols/dereference.ts";
import { defineNatives, type Native } from "../../../symbols/subs.ts";
import { toFloat } from "../../../values/convert.ts";
import { fail } from "../../../values/errors.ts";
import { HashValue } from "../../../values/hash.ts";
import { Referent } from "../../../values/referent.ts";
import type { Scalar } from "../../../values/scalar.ts";
import type { Value } from "../../../values/value.ts";

/** The living objects that are registered, by id, with the hashes that have an entry for each. */
const registry = new Map<number, { object: Referent; fields: Set<HashValue> }>();

function idOf(key: Value): Value {
  return key instanceof Referent ? key.address : key;
}

function register(object: Referent, hashes: HashValue[]): void {
  const { address } = object;
  const entry = registry.get(address) ?? { object, fields: new Set() };
  for (const hash of hashes) entry.fields.add(hash);
  if (registry.has(address)) return;
  registry.set(address, entry);
  object.notes ??= {};
  object.notes.onExpiry = (): void => {
    registry.delete(address);
    for (const hash of entry.fields) hash.delete(address);
  };
}

/** A reference as a key stands for its id. */
class IdHash extends HashValue {
  protected keyToStore(key: Value): Value {
    return idOf(key);
  }

  override get(key: Value): Value {
    return super.get(idOf(key));
  }
  override has(key: Value): boolean {
    return super.has(idOf(key));
  }
  override delete(key: Value): Value {
    return super.delete(idOf(key));
  }
  override set(key: Value, value: Value): Value {
    return super.set(this.keyToStore(key), value);
  }
  override cell(key: Value): Scalar {
    return super.cell(this.keyToStore(key));
  }
  override bind(key: Value, cell: Scalar): void {
    super.bind(this.keyToStore(key), cell);
  }
}

/** Its entries also go when their objects do. */
class FieldHash extends IdHash {
  protected override keyToStore(key: Value): Value {
    const object = key instanceof Referent ? key : registry.get(Number(key))?.object;
    if (object) register(object, [this]);
    return idOf(key);
  }
}

function converting(kind: typeof IdHash): Native {
  return (values) => {
    for (const hash of values.map(hashOf)) {
      hash.toDictionary();
      Object.setPrototypeOf(hash, kind.prototype);
    }
    return values;
  };
}

export default function load(): void {
  const natives: Record<string, Native> = {
    "fieldhash(\\%)": converting(FieldHash),
    fieldhashes: converting(FieldHash),
    "idhash(\\%)": converting(IdHash),
    idhashes: converting(IdHash),
    "id($)": ([value]) => idOf(value),
    "id_2obj($)": ([id]) => registry.get(toFloat(id ?? 0))?.object,
    "register($@)"([object, ...hashes]) {
      register(object instanceof Referent ? object : fail("Attempt to register a non-ref"), hashes.map(hashOf));
      return object;
    },
  };
  const all = subNames(natives);
  defineNatives("Hash::Util::FieldHash", natives);
  declareExports("Hash::Util::FieldHash", { onRequest: all, tags: { all }, version: "1.26" });
}
