// A hash as the chains of keys that Hash::Util describes. Hashes here have none, so the keys are dealt out when it asks.

import type { HashValue } from "../values/hash.ts";

const FEWEST = 8;

/** The most keys that each hash was given room for, or was seen to hold. */
const room = /* @__PURE__ */ new WeakMap<HashValue, number>();

export function reserveRoom(hash: HashValue, keys: number): number {
  const most = Math.max(keys, room.get(hash) ?? 0);
  room.set(hash, most);
  return most;
}

export function giveUpRoom(hash: HashValue): void {
  room.delete(hash);
}

/** As in perl, the power of two that keeps the load within two thirds. */
export function bucketCount(hash: HashValue): number {
  return 2 ** Math.ceil(Math.log2(Math.max(FEWEST, Math.floor(1.5 * reserveRoom(hash, hash.size())))));
}

/** FNV-1a, with the high bits folded in. */
function hashOf(key: string): number {
  let bits = 0x811c9dc5;
  for (let index = 0; index < key.length; index++) bits = Math.imul(bits ^ key.charCodeAt(index), 0x1000193);
  return (bits ^ (bits >>> 16)) >>> 0;
}

export function usedBuckets(hash: HashValue): number {
  const count = bucketCount(hash);
  return new Set(hash.names().map((key) => hashOf(key) % count)).size;
}
