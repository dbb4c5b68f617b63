import { decodeXs } from "../../../native/json/xs/decoder.ts";
import { encodeXs } from "../../../native/json/xs/encoder.ts";
import { XsClass } from "../../../native/json/xs/methods.ts";
import { defineNatives } from "../../../symbols/subs.ts";
import { toCharacters } from "../../../values/convert.ts";
import { retain } from "../../../values/lifetime.ts";

export default function load(): void {
  const json = new XsClass("JSON::XS", ["allow_nonref"]);
  const plain = json.optionsWith("utf8");
  retain(plain.fields);
  json.define();
  defineNatives("JSON::XS", {
    "encode_json($)": ([value]) => encodeXs(plain, value),
    "decode_json($)": ([text]) => decodeXs(plain, toCharacters(text), false)[0],
    boolean_values: json.setter((fields, values) => {
      for (const [index, name] of ["false", "true"].entries())
        if (values.length > 0) fields.set(name, values[index]);
        else fields.delete(name);
    }),
    get_boolean_values([self]) {
      const fields = json.fieldsOf(self);
      return fields.has("true") ? [fields.get("false"), fields.get("true")] : [];
    },
  });
}
