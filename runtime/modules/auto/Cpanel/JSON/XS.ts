import { CPANEL_FLAGS, setFlags } from "../../../../native/json/options.ts";
import { decodeXs } from "../../../../native/json/xs/decoder.ts";
import { encodeXs } from "../../../../native/json/xs/encoder.ts";
import { XsClass } from "../../../../native/json/xs/methods.ts";
import { TYPE_HOME, typeConstants } from "../../../../native/json/xs/types.ts";
import { warnAlways } from "../../../../native/pragma-warnings.ts";
import { defineConstants, defineNatives } from "../../../../symbols/subs.ts";
import { isTrue, toCharacters, toInteger } from "../../../../values/convert.ts";
import { fail } from "../../../../values/errors.ts";
import { retain } from "../../../../values/lifetime.ts";

const HOME = "Cpanel::JSON::XS";

export default function load(): void {
  const json = new XsClass(HOME, []);
  const [plain, lenient] = [json.optionsWith("utf8"), json.optionsWith("utf8", "allow_nonref")];
  retain(plain.fields);
  retain(lenient.fields);
  json.define();
  json.defineFlags([...CPANEL_FLAGS, "allow_barekey", "allow_singlequote", "allow_bignum", "escape_slash"]);
  json.defineNumber("stringify_infnan", 1, (given) => {
    const mode = toInteger(given);
    return mode >= 0 && mode <= 3 ? mode : fail(`invalid stringify_infnan mode ${mode}. Must be 0, 1, 2 or 3`);
  });
  json.defineNumber("indent_length", 3, toInteger);
  defineConstants(TYPE_HOME, typeConstants());
  defineNatives(HOME, {
    "encode_json($;$)": ([value, type]) => encodeXs(plain, value, type),
    "decode_json($;$$)": ([text, nonref], _context, args) =>
      decodeXs(isTrue(nonref) ? lenient : plain, toCharacters(text), false, json.typesCell(args, 2))[0],
    indent_length: json.setter((fields, [given]) => {
      const length = toInteger(given ?? 3);
      if (length >= 0 && length <= 15) fields.set("indent_length", length);
      else warnAlways("The acceptable range of indent_length() is 0 to 15.");
    }),
    relaxed: json.flagSetter("relaxed", "allow_barekey", "allow_singlequote", "allow_dupkeys"),
    sort_by: json.flagSetter("canonical"),
    type_all_string: json.flagSetter("type_all_string", "allow_blessed", "convert_blessed"),
    dupkeys_as_arrayref: json.setter((fields, [enable = 1]) =>
      setFlags(fields, isTrue(enable) ? ["dupkeys_as_arrayref", "allow_dupkeys"] : ["dupkeys_as_arrayref"], enable),
    ),
  });
}
