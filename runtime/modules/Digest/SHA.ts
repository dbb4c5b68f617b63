import { hmac } from "@noble/hashes/hmac.js";
import { sha1 } from "@noble/hashes/legacy.js";
import { sha224, sha256, sha384, sha512, sha512_224, sha512_256 } from "@noble/hashes/sha2.js";
import type { CHash } from "@noble/hashes/utils.js";
import { close } from "../../io/handles/control.ts";
import { open } from "../../io/handles/open.ts";
import { feed, hashingMethods, hashingOf, readPieces, SPELLINGS, startHashing } from "../../native/digest/hashing.ts";
import { declareExports, subNames } from "../../native/exporting.ts";
import { operandBytes } from "../../ops/strings/operands.ts";
import { errnoVariable } from "../../predefined/errno.ts";
import { requireNative } from "../../program/require.ts";
import { vivifyGlob } from "../../symbols/dereference.ts";
import { GlobValue } from "../../symbols/glob.ts";
import { parentList } from "../../symbols/inheritance.ts";
import { glob } from "../../symbols/stash.ts";
import { defineNatives, type Native } from "../../symbols/subs.ts";
import { toByteArray } from "../../values/code-points.ts";
import { isTrue, toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { isBlessed, Referent } from "../../values/referent.ts";
import { temporaryCell } from "../../values/scalar.ts";
import type { Value } from "../../values/value.ts";
import loadBase from "./base.ts";

const HOME = "Digest::SHA";
const ALGORITHMS: Record<string, CHash> = {
  1: sha1,
  224: sha224,
  256: sha256,
  384: sha384,
  512: sha512,
  512224: sha512_224,
  512256: sha512_256,
};

function start([invocant, name]: Value[]): Value {
  const current = isBlessed(invocant) ? hashingOf(invocant, HOME).algorithm : sha1;
  const algorithm = name === undefined ? current : ALGORITHMS[toCharacters(name).replace(/\D/g, "")];
  return algorithm && startHashing(invocant, algorithm);
}

function failSystem(action: string): never {
  const reason = toCharacters(glob("main::!", errnoVariable).scalar.get());
  glob(`${HOME}::errmsg`).scalar.set(reason);
  fail(`${action} failed: ${reason}`);
}

/** Takes a handle or a file's name. Mode `U` reads every kind of line end as a newline. */
function addfile([object, source, mode]: Value[]): Value {
  const { hash } = hashingOf(object, HOME);
  const isHandle = source instanceof Referent || source instanceof GlobValue;
  const handle = isHandle ? source : source === "-" ? glob("main::STDIN") : vivifyGlob(temporaryCell(), "FH");
  const opens = !isHandle && source !== "-";
  if (opens && !isTrue(open(handle, "<:raw", [source]))) failSystem("Open");
  if (mode === "0") fail("Digest::SHA's BITS mode is not supported by pl2js");
  let afterReturn = false;
  const consume = (piece: Value): void => {
    const bytes = operandBytes(piece);
    feed(hash, [mode === "U" ? bytes.slice(afterReturn && bytes[0] === "\n" ? 1 : 0).replace(/\r\n?/g, "\n") : bytes]);
    afterReturn = bytes.endsWith("\r");
  };
  if (!readPieces(handle, consume)) failSystem("Read");
  if (opens) close(handle);
  return object;
}

export default function load(): void {
  const functions: Record<string, Native> = {};
  for (const [number, algorithm] of Object.entries(ALGORITHMS)) {
    for (const [suffix, spell] of Object.entries(SPELLINGS)) {
      functions[`sha${number}${suffix}(;@)`] = (values) => spell(feed(algorithm.create(), values).digest());
      functions[`hmac_sha${number}${suffix}(;@)`] = (values) => {
        const key = toByteArray(operandBytes(values.length > 0 ? values.pop() : ""));
        return spell(feed(hmac.create(algorithm, key), values).digest());
      };
    }
  }
  declareExports(HOME, { version: "6.02", onRequest: ["$errmsg", ...subNames(functions)] });
  const { add, clone, digest, hexdigest, b64digest, ...others } = hashingMethods(HOME);
  defineNatives(HOME, {
    ...functions,
    ...others,
    "add($;@)": add,
    "clone($)": clone,
    "digest($)": digest,
    "hexdigest($)": hexdigest,
    "b64digest($)": b64digest,
    new: start,
    reset: start,
    addfile,
    "algorithm($)": ([object]) =>
      Number(Object.keys(ALGORITHMS).find((number) => ALGORITHMS[number] === hashingOf(object, HOME).algorithm)),
    "hashsize($)": ([object]) => 8 * hashingOf(object, HOME).algorithm.outputLen,
  });
  requireNative("Digest/base.pm", loadBase);
  parentList(glob(`${HOME}::ISA`)).append(["Digest::base"]);
}
