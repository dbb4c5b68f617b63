import { findEncoding } from "../../encodings/registry.ts";
import { defineEncoding, nameOf } from "../../native/encode/objects.ts";
import { setVersion } from "../../native/pragma.ts";
import { blessInto } from "../../ops/objects.ts";
import { hashOf } from "../../symbols/dereference.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { stashNamed } from "../../symbols/stash.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { anonymousHash } from "../../values/hash.ts";
import { isBlessed } from "../../values/referent.ts";
import type { Value } from "../../values/value.ts";

function abstract(method: string): (values: Value[]) => never {
  return ([object]) =>
    fail(`${isBlessed(object) ? object.stash.name : toCharacters(object)}->${method}() not defined!`);
}

/** The base class of encodings. */
export default function load(): void {
  setVersion("Encode::Encoding", "2.08");
  defineNatives("Encode::Encoding", {
    Define([invocant, name, ...aliases]) {
      const object = isBlessed(invocant)
        ? invocant
        : blessInto(anonymousHash(["Name", name]), stashNamed(toCharacters(invocant)));
      return defineEncoding([object, name, ...aliases]);
    },
    name: ([object]) => hashOf(object).get("Name"),
    mime_name: ([object]) => findEncoding(toCharacters(nameOf(object)))?.mimeName,
    renew: ([object]) => object,
    renewed: () => 0,
    needs_lines: () => 0,
    perlio_ok: ([object]) => (findEncoding(toCharacters(nameOf(object))) ? 1 : 0),
    toUnicode: ([object, ...rest]) => scalarMethod("decode", object, ...rest),
    fromUnicode: ([object, ...rest]) => scalarMethod("encode", object, ...rest),
    encode: abstract("encode"),
    decode: abstract("decode"),
  });
}
