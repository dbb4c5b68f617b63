import { bytesToHex, type CHash, type Hash } from "@noble/hashes/utils.js";
import { unpaddedBase64 } from "../../encodings/base64.ts";
import { read } from "../../io/transfers.ts";
import { blessInto } from "../../ops/objects.ts";
import { packDigits } from "../../ops/pack/codings.ts";
import { operandBytes } from "../../ops/strings/operands.ts";
import { type Stash, stashNamed } from "../../symbols/stash.ts";
import type { Native } from "../../symbols/subs.ts";
import { flattened, fromUnits, toByteArray } from "../../values/code-points.ts";
import { isTrue, toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { isBlessed, Referent } from "../../values/referent.ts";
import { temporaryCell } from "../../values/scalar.ts";
import type { Value } from "../../values/value.ts";

// What Digest::MD5 and Digest::SHA have in common.

export interface Hashing {
  readonly algorithm: CHash;
  hash: ReturnType<CHash["create"]>;
}

const states = new WeakMap<Referent, Hashing>();

export function hashingOf(object: Value, home: string): Hashing {
  return (object instanceof Referent && states.get(object)) || fail(`Not a reference to a ${home} object`);
}

/** `new`, which resets an invocant that is an object. */
export function startHashing(invocant: Value, algorithm: CHash): Value {
  const object = isBlessed(invocant) ? invocant : newObject(stashNamed(toCharacters(invocant)));
  states.set(object, { algorithm, hash: algorithm.create() });
  return object;
}

function newObject(stash: Stash): Referent {
  return blessInto(temporaryCell(0).reference(), stash);
}

export function feed<State extends Pick<Hash<unknown>, "update">>(hash: State, values: readonly Value[]): State {
  for (const value of values) hash.update(toByteArray(operandBytes(value)));
  return hash;
}

/** Passes on what is left of a file, a piece at a time. False after an error. */
export function readPieces(handle: Value, consume: (piece: Value) => void): boolean {
  const piece = temporaryCell("");
  for (;;) {
    const count = read(handle, piece, 65536);
    if (!isTrue(count)) return count !== undefined;
    consume(piece.get());
  }
}

/** The bytes that `add_bits` is given: as ones and zeros, or as the first `count` bits of a string. */
export function packedBits(data: Value, count: Value): string {
  const text = operandBytes(data);
  const bits = count === undefined ? text.length : toInteger(count);
  if (bits % 8 !== 0) fail("Number of bits must be multiple of 8 for this algorithm");
  return count === undefined ? packDigits("B", text, bits) : text.slice(0, bits / 8);
}

/** The three spellings of a digest, by the suffix of the function's name. */
export const SPELLINGS: Record<string, (digest: Uint8Array) => string> = {
  "": fromUnits,
  _hex: (digest) => flattened(bytesToHex(digest)),
  _base64: (digest) => unpaddedBase64(fromUnits(digest)),
};

export function hashingMethods(home: string): Record<string, Native> {
  const finish = (object: Value): Uint8Array => {
    const state = hashingOf(object, home);
    const digest = state.hash.digest();
    state.hash = state.algorithm.create();
    return digest;
  };
  return {
    add([object, ...values]) {
      feed(hashingOf(object, home).hash, values);
      return object;
    },
    add_bits([object, data, count]) {
      feed(hashingOf(object, home).hash, [packedBits(data, count)]);
      return object;
    },
    clone([object]) {
      const { algorithm, hash } = hashingOf(object, home);
      const copy = newObject((object as Referent).stash as Stash);
      states.set(copy, { algorithm, hash: hash.clone() });
      return copy;
    },
    digest: ([object]) => fromUnits(finish(object)),
    hexdigest: ([object]) => SPELLINGS._hex(finish(object)),
    b64digest: ([object]) => SPELLINGS._base64(finish(object)),
    base64_padded_digest: ([object]) => btoa(fromUnits(finish(object))),
  };
}
