import { encodeUtf8 } from "../../encodings/utf8.ts";
import { declareExports } from "../../native/exporting.ts";
import { decodeJson } from "../../native/json/decoder.ts";
import { encodeJson, isBoolean } from "../../native/json/encoder.ts";
import { incrementalText, parseIncrement, resetIncrement, skipIncrement } from "../../native/json/incremental.ts";
import { FLAGS, Options, setFlags } from "../../native/json/options.ts";
import { returnAliases, wantsAliases } from "../../ops/lvalue-subs.ts";
import { bless } from "../../ops/objects.ts";
import { requireFile } from "../../program/require.ts";
import { hashAt, hashOf } from "../../symbols/dereference.ts";
import { glob } from "../../symbols/stash.ts";
import { defineNatives, defineSub, type Native } from "../../symbols/subs.ts";
import { Code } from "../../values/code.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { anonymousHash, type HashValue } from "../../values/hash.ts";
import { retain } from "../../values/lifetime.ts";
import { temporaryCell } from "../../values/scalar.ts";
import type { Value } from "../../values/value.ts";

export const replaceable = true;
export const requires = ["JSON/PP/Boolean.pm"];

/** The numeric settings: what a new object has, and what a call without an argument sets. */
const LIMITS = { max_depth: [512, 2 ** 31], max_size: [0, 0], indent_length: [3, undefined] };

function newFields(): HashValue {
  const fields = anonymousHash(Object.entries(LIMITS).flatMap(([name, [initial]]) => [name, initial]));
  return setFlags(fields, ["allow_nonref"], 1);
}

function optionsOf(self: Value): Options {
  return new Options(hashOf(self));
}

/** A method that changes the object and returns it. */
function setter(change: (fields: HashValue, values: Value[]) => void): Native {
  return ([self, ...values]) => {
    change(hashOf(self), values);
    return self;
  };
}

function setFilter(fields: HashValue, key: Value, filter: Value): void {
  if (filter instanceof Code) fields.set(key, filter);
  else fields.delete(key);
}

function defineSettings(): void {
  for (const flag of FLAGS) {
    defineNatives("JSON::PP", {
      [flag]: setter((fields, [enable]) => setFlags(fields, [flag], enable ?? 1)),
      [`get_${flag}`]: ([self]) => optionsOf(self).has(flag),
    });
  }
  for (const [name, [, unlimited]] of Object.entries(LIMITS)) {
    defineNatives("JSON::PP", {
      [name]: setter((fields, [limit]) => fields.set(name, limit ?? unlimited ?? fields.get(name))),
      [`get_${name}`]: ([self]) => hashOf(self).get(name),
    });
  }
  defineNatives("JSON::PP", {
    pretty: setter((fields, [enable]) => setFlags(fields, ["indent", "space_before", "space_after"], enable ?? 1)),
    allow_bigint: setter((fields, [enable]) => setFlags(fields, ["allow_bignum"], enable ?? 1)),
    sort_by: setter((fields, [sorter]) => fields.set("sort_by", sorter ?? 1)),
    filter_json_object: setter((fields, [filter]) => setFilter(fields, "cb_object", filter)),
    filter_json_single_key_object: setter((fields, values) => {
      if (values.length < 1 || values.length > 2)
        fail("Usage: JSON::PP::filter_json_single_key_object(self, key, callback = undef)");
      setFilter(hashAt(fields, "cb_sk_object"), values[0], values[1]);
    }),
    boolean_values: setter((fields, values) => {
      for (const [index, name] of ["false", "true"].entries())
        if (values.length > 0) fields.set(name, values[index]);
        else fields.delete(name);
    }),
    get_boolean_values([self]) {
      const fields = hashOf(self);
      return fields.has("true") ? [fields.get("false"), fields.get("true")] : [];
    },
  });
}

export default function load(): void {
  requireFile("JSON/PP/Boolean.pm");
  for (const [number, name] of ["false", "true"].entries()) {
    const value = glob(`JSON::PP::${name}`).scalar.set(bless(temporaryCell(number).reference(), "JSON::PP::Boolean"));
    retain(value);
    defineNatives("JSON::PP", { [name]: () => value });
  }
  const plain = new Options(retain(setFlags(newFields(), ["utf8"], 1)));
  defineSettings();
  defineNatives("JSON::PP", {
    new: ([kind]) => bless(newFields(), kind),
    null: () => undefined,
    is_bool: ([value]) => isBoolean(value),
    "encode_json($)": ([value]) => encodeJson(plain, value),
    decode_json: ([text]) => decodeJson(plain, toCharacters(text ?? ""), false)[0],
    "to_json($)": () => fail("JSON::PP::to_json has been renamed to encode_json."),
    "from_json($)": () => fail("JSON::PP::from_json has been renamed to decode_json."),
    encode: ([self, value]) => encodeJson(optionsOf(self), value),
    decode: ([self, text]) => decodeJson(optionsOf(self), toCharacters(text ?? ""), false)[0],
    decode_prefix([self, text]) {
      const options = optionsOf(self);
      const [value, consumed] = decodeJson(options, toCharacters(text ?? ""), true);
      return [value, (options.has("utf8") ? consumed : encodeUtf8(consumed)).length];
    },
    incr_parse: ([self, text], context) => parseIncrement(optionsOf(self), text, context),
    incr_skip: ([self]) => skipIncrement(hashOf(self)),
    incr_reset: ([self]) => resetIncrement(hashOf(self)),
  });
  defineSub({ name: "JSON::PP::incr_text", lvalue: true }, (args) => {
    const cell = incrementalText(hashOf(args.get(0)));
    return wantsAliases() ? returnAliases([cell]) : cell.get();
  });
  declareExports("JSON::PP", { byDefault: ["encode_json", "decode_json", "from_json", "to_json"], version: "4.07" });
}
