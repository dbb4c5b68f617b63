import { unpaddedBase64 } from "../../encodings/base64.ts";
import { errno } from "../../host/errno.ts";
import { errorText } from "../../host/error-table.ts";
import { packedBits, readPieces, SPELLINGS } from "../../native/digest/hashing.ts";
import { setVersion } from "../../native/pragma.ts";
import { operandBytes } from "../../ops/strings/operands.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { defineNatives, type Native } from "../../symbols/subs.ts";
import { toByteArray } from "../../values/code-points.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { isBlessed } from "../../values/referent.ts";
import type { Value } from "../../values/value.ts";

// The methods that a digest gets for having `new`, `clone`, `add` and `digest`.

export const replaceable = true;

const digestOf = (object: Value): string => operandBytes(scalarMethod("digest", object));

function required(method: string): Native {
  return ([object]) =>
    fail(`${isBlessed(object) ? object.stash.name : toCharacters(object)} must implement ${method} method`);
}

export default function load(): void {
  setVersion("Digest::base", "1.20");
  defineNatives("Digest::base", {
    ...Object.fromEntries(["new", "clone", "add", "digest"].map((method) => [method, required(method)])),
    reset: ([object, ...settings]) => scalarMethod("new", object, ...settings),
    add_bits: ([object, data, count]) => scalarMethod("add", object, packedBits(data, count)),
    addfile: ([object, handle]) =>
      readPieces(handle, (piece) => scalarMethod("add", object, piece))
        ? object
        : fail(`Read failed: ${errorText(errno.number)}`),
    hexdigest: ([object]) => SPELLINGS._hex(toByteArray(digestOf(object))),
    b64digest: ([object]) => unpaddedBase64(digestOf(object)),
    base64_padded_digest: ([object]) => btoa(digestOf(object)),
  });
}
