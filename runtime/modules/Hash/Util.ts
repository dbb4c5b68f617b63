import { declareExports, subNames } from "../../native/exporting.ts";
import { wordsOf } from "../../native/pragma.ts";
import { warnAlways } from "../../native/pragma-warnings.ts";
import { bucketCount, usedBuckets } from "../../ops/buckets.ts";
import { requireNative } from "../../program/require.ts";
import { arrayOf, hashOf } from "../../symbols/dereference.ts";
import { setCode } from "../../symbols/glob-assignment.ts";
import { glob } from "../../symbols/stash.ts";
import { defineNatives, type Native } from "../../symbols/subs.ts";
import { anonymousArray } from "../../values/array.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { hiddenKeys, isReadOnly, setReadOnly } from "../../values/restricted.ts";
import { cellFor } from "../../values/scalar.ts";
import { textFrom } from "../../values/text.ts";
import type { Result, Value } from "../../values/value.ts";
import { VirtualHash } from "../../values/virtual-hash.ts";
import loadFieldHash from "./Util/FieldHash.ts";

/** These describe perl's own hash tables, which are not the ones here. */
const TABLE_FUNCTIONS = [
  ...["bucket_stats", "bucket_stats_formatted", "bucket_info", "bucket_array", "hash_traversal_mask"],
  ...["hash_seed()", "hash_value($;$)"],
];

function lockKeys(hash: HashValue, extra: Value[]): HashValue {
  hiddenKeys(hash).clear();
  for (const name of wordsOf(extra)) if (!hash.has(name)) hiddenKeys(hash).add(name);
  setReadOnly(hash, true);
  return hash;
}

function lockOnly(hash: HashValue, keys: Value[]): HashValue {
  const allowed = new Set(wordsOf(keys));
  const stray = wordsOf(hash.keys()).find((name) => allowed.size > 0 && !allowed.has(name));
  return stray === undefined ? lockKeys(hash, keys) : fail(`Hash has key '${stray}' which is not in the new key set`);
}

function unlockKeys(hash: HashValue): HashValue {
  setReadOnly(hash, false);
  return hash;
}

function lockValue(hash: HashValue, key: Value, on: boolean): HashValue {
  if (on && !isReadOnly(hash)) warnAlways("Cannot usefully lock values in an unlocked hash");
  setReadOnly(hash.cell(key), on);
  return hash;
}

function lockAll(hash: HashValue, on: boolean, recursively: boolean): HashValue {
  if (on) lockKeys(hash, []);
  else unlockKeys(hash);
  for (const key of hash.keys()) {
    const cell = hash.cell(key);
    const inner = recursively && isReadOnly(cell) !== on ? cell.get() : undefined;
    setReadOnly(cell, on);
    if (inner instanceof HashValue) lockAll(inner, on, true);
  }
  return hash;
}

function hidden(hash: HashValue): Value[] {
  return [...hiddenKeys(hash)].filter((name) => !hash.has(name)).map(textFrom);
}

/** Each has two names: one that takes `%hash` by a prototype, and one that takes a reference. */
const OPERATIONS: [string, string, (hash: HashValue, rest: Value[]) => Result][] = [
  ["lock_keys(\\%;@)", "lock_ref_keys", lockOnly],
  ["lock_keys_plus(\\%;@)", "lock_ref_keys_plus", lockKeys],
  ["unlock_keys(\\%)", "unlock_ref_keys", unlockKeys],
  ["lock_value(\\%$)", "lock_ref_value", (hash, [key]) => lockValue(hash, key, true)],
  ["unlock_value(\\%$)", "unlock_ref_value", (hash, [key]) => lockValue(hash, key, false)],
  ["lock_hash(\\%)", "lock_hashref", (hash) => lockAll(hash, true, false)],
  ["unlock_hash(\\%)", "unlock_hashref", (hash) => lockAll(hash, false, false)],
  ["lock_hash_recurse(\\%)", "lock_hashref_recurse", (hash) => lockAll(hash, true, true)],
  ["unlock_hash_recurse(\\%)", "unlock_hashref_recurse", (hash) => lockAll(hash, false, true)],
  ["hash_locked(\\%)", "hashref_locked", isReadOnly],
  ["hash_unlocked(\\%)", "hashref_unlocked", (hash) => !isReadOnly(hash)],
  ["hidden_keys(\\%)", "hidden_ref_keys", hidden],
  ["legal_keys(\\%)", "legal_ref_keys", (hash) => [...hash.keys(), ...hidden(hash)]],
];

export default function load(): void {
  const natives: Record<string, Native> = {
    "all_keys(\\%\\@\\@)"([hash, visible, placeholders]) {
      arrayOf(visible ?? anonymousArray([])).assign(hashOf(hash).keys());
      arrayOf(placeholders ?? anonymousArray([])).assign(hidden(hashOf(hash)));
      return hash;
    },
    "num_buckets(\\%)": ([hash]) => bucketCount(hashOf(hash)),
    "used_buckets(\\%)": ([hash]) => usedBuckets(hashOf(hash)),
    "bucket_ratio(\\%)"([reference]) {
      const hash = hashOf(reference);
      return hash instanceof VirtualHash || hash.size() === 0
        ? hash.summary()
        : `${usedBuckets(hash)}/${bucketCount(hash)}`;
    },
    "hv_store(\\%$$)"([hash, key], _context, args) {
      hashOf(hash).bind(toCharacters(key), cellFor(args.aliases()[2]));
      return true;
    },
  };
  for (const [byPrototype, byReference, operation] of OPERATIONS)
    natives[byPrototype] = natives[byReference] = ([hash, ...rest]) => operation(hashOf(hash), rest);
  for (const key of TABLE_FUNCTIONS)
    natives[key] = () => fail(`Hash::Util::${key.split("(")[0]} is not supported by pl2js`);
  defineNatives("Hash::Util", natives);
  requireNative("Hash/Util/FieldHash.pm", loadFieldHash);
  const borrowed = ["fieldhash", "fieldhashes"];
  for (const name of borrowed) setCode(glob(`Hash::Util::${name}`), glob(`Hash::Util::FieldHash::${name}`).slots.code);
  declareExports("Hash::Util", { onRequest: [...borrowed, ...subNames(natives)], version: "0.28" });
}
