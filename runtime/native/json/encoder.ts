import { encodeUtf8 } from "../../encodings/utf8.ts";
import { sortTexts, sortWith } from "../../ops/sort.ts";
import { callScalar, callValue } from "../../symbols/calls.ts";
import { findMethod, inherits } from "../../symbols/inheritance.ts";
import { glob, qualify, type Stash } from "../../symbols/stash.ts";
import { ArrayValue } from "../../values/array.ts";
import type { Code } from "../../values/code.ts";
import { isTrue, toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { listOf } from "../../values/lists.ts";
import { isNumeral } from "../../values/numerals.ts";
import { Referent } from "../../values/referent.ts";
import { ScalarReference } from "../../values/scalar.ts";
import { textFrom, utf8 } from "../../values/text.ts";
import { LIST, type Text, type Value } from "../../values/value.ts";
import { type Options, TOO_DEEP } from "./options.ts";

export const NO_REFERENCE = "hash- or arrayref expected (not a simple scalar, use allow_nonref to allow this)";

const ESCAPES: Record<string, string> = {
  '"': '\\"',
  "\\": "\\\\",
  "/": "\\/",
  "\b": "\\b",
  "\f": "\\f",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
};

export function escaped(unit: string): string {
  return ESCAPES[unit] ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** JSON::PP takes the booleans of JSON::XS and Types::Serialiser for its own. */
export function isBoolean(value: Value): boolean {
  const stash = value instanceof Referent ? (value.stash as Stash | undefined) : undefined;
  const classes = ["JSON::PP::Boolean", "Types::Serialiser::BooleanBase", "JSON::XS::Boolean"];
  return stash !== undefined && classes.some((name) => inherits(stash, name));
}

export function isBigNumber(stash: Stash): boolean {
  return inherits(stash, "Math::BigInt") || inherits(stash, "Math::BigFloat");
}

function refuseSame(object: Referent, result: Value, method: string): void {
  if (result === object)
    fail(`${object.stash?.name}::${method} method returned same object as was passed instead of a new one`);
}

export function tagged(object: Referent, freeze: Code, encode: (part: Value) => string): string {
  const parts = listOf(callValue(freeze, [object, "JSON"], LIST));
  refuseSame(object, parts[0], "FREEZE");
  return `("${object.stash?.name}")[${parts.map((part) => encode(part)).join(",")}]`;
}

export function converted(object: Referent, convert: Code): Value {
  const plain = callScalar(convert, [object]);
  refuseSame(object, plain, "TO_JSON");
  return plain;
}

export function refuseObject(object: Referent): never {
  fail(
    `encountered object '${toCharacters(object)}', but neither allow_blessed, convert_blessed nor allow_tags ` +
      "settings are enabled (or TO_JSON/FREEZE method missing)",
  );
}

export class Encoder {
  private depth = 0;
  private readonly special: RegExp;
  protected comma = ",";
  protected readonly colon: string;
  /** One level of indentation, if there are to be line breaks. */
  private readonly step: string | undefined;
  protected readonly order: (keys: Value[]) => Value[];

  constructor(protected readonly options: Options) {
    this.special = options.has("escape_slash") ? /[\0-\x1f"\\/]/g : /[\0-\x1f"\\]/g;
    this.colon = `${options.has("space_before") ? " " : ""}:${options.has("space_after") ? " " : ""}`;
    this.step = options.has("indent") ? " ".repeat(toInteger(options.fields.get("indent_length"))) : undefined;
    this.order = keyOrder(options);
  }

  value(value: Value): string {
    if (typeof value === "string") return this.string(value);
    if (value === undefined) return "null";
    if (typeof value !== "object") return value === false ? '""' : toCharacters(value);
    if (!(value instanceof Referent)) {
      const text = toCharacters(value);
      return value.isNumber && typeof value.asText() === "string" && toCharacters(value.asNumber()) === text
        ? text
        : this.string(text);
    }
    return value.stash ? this.object(value, value.stash as Stash) : this.reference(value);
  }

  protected string(characters: string): string {
    return `"${characters.search(this.special) < 0 ? characters : characters.replace(this.special, escaped)}"`;
  }

  /** Of references to scalars, only `\1` and `\0` have a JSON form. */
  private reference(referent: Referent): string {
    if (referent instanceof ArrayValue) return this.list("[", referent.values(), "]", (item) => this.value(item));
    if (referent instanceof HashValue) {
      const member = (key: Value): string =>
        this.string(toCharacters(key)) + this.colon + this.value(referent.get(key));
      return this.list("{", this.order(referent.keys()), "}", member);
    }
    const held = referent instanceof ScalarReference ? toCharacters(referent.target.get() ?? "") : undefined;
    if (held === "1" || held === "0") return held === "1" ? "true" : "false";
    if (this.options.has("allow_unknown")) return "null";
    if (held !== undefined) fail("cannot encode reference to scalar");
    fail(`encountered ${toCharacters(referent)}, but JSON can only represent references to arrays or hashes`);
  }

  protected list(open: string, items: Value[], close: string, encode: (item: Value, index: number) => string): string {
    if (++this.depth > this.options.maxDepth) fail(TOO_DEEP);
    const inner = this.lineBreak();
    let text = "";
    for (let index = 0; index < items.length; index++)
      text += (index > 0 ? this.comma : "") + inner + encode(items[index], index);
    this.depth--;
    return items.length > 0 ? open + text + this.lineBreak() + close : open + close;
  }

  private lineBreak(): string {
    return this.step === undefined ? "" : `\n${this.step.repeat(this.depth)}`;
  }

  /** Tries the options for objects in JSON::PP's order. */
  private object(object: Referent, stash: Stash): string {
    const { options } = this;
    if (object instanceof ScalarReference && isBoolean(object)) return isTrue(object.target.get()) ? "true" : "false";
    const freeze = options.has("allow_tags") && findMethod(stash, "FREEZE");
    if (freeze) return tagged(object, freeze, (part) => toCharacters(part));
    const convert = options.has("convert_blessed") && findMethod(stash, "TO_JSON");
    if (convert) return this.value(converted(object, convert));
    if (options.has("allow_bignum") && isBigNumber(stash)) return toCharacters(object);
    if (options.has("allow_blessed")) {
      const isContainer = object instanceof HashValue || object instanceof ArrayValue;
      return isContainer && options.has("as_nonblessed") ? this.reference(object) : "null";
    }
    refuseObject(object);
  }
}

/** `sort_by` takes a sub or its name, which compares `$JSON::PP::a` with `$JSON::PP::b`, or a number for plain order. */
function keyOrder(options: Options): (keys: Value[]) => Value[] {
  const sorter = options.fields.get("sort_by");
  if (!isTrue(sorter)) return options.has("canonical") ? sortTexts : (keys) => keys;
  if (!(sorter instanceof Referent) && isNumeral(toCharacters(sorter))) return sortTexts;
  const code = sorter instanceof Referent ? sorter : glob(qualify(toCharacters(sorter), "JSON::PP")).slots.code;
  return (keys) => sortWith(keys, glob("JSON::PP::a"), glob("JSON::PP::b"), () => callScalar(code, []));
}

export function encodeJson(options: Options, value: Value): Text {
  if (!(value instanceof Referent) && !options.has("allow_nonref")) fail(NO_REFERENCE);
  let text = new Encoder(options).value(value) + (options.has("indent") ? "\n" : "");
  if (options.has("ascii")) return text.replace(/[^\0-\x7f]/g, escaped);
  if (options.has("latin1")) text = text.replace(/[^\0-\xff]/g, escaped);
  if (options.has("utf8")) return encodeUtf8(text);
  return options.has("latin1") || options.has("shrink") ? textFrom(text) : utf8(text);
}
