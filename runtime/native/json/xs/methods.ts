import { returnAliases, wantsAliases } from "../../../ops/lvalue-subs.ts";
import { bless } from "../../../ops/objects.ts";
import { hashAt } from "../../../symbols/dereference.ts";
import { defineNatives, defineSub, type Native } from "../../../symbols/subs.ts";
import type { ArrayValue } from "../../../values/array.ts";
import { codePointsOf } from "../../../values/code-points.ts";
import { toCharacters } from "../../../values/convert.ts";
import { fail } from "../../../values/errors.ts";
import { anonymousHash, HashValue } from "../../../values/hash.ts";
import { Referent } from "../../../values/referent.ts";
import { READ_ONLY, Scalar, ScalarReference, temporaryCell } from "../../../values/scalar.ts";
import type { Value } from "../../../values/value.ts";
import { incrementalText, parseIncrement, resetIncrement, skipIncrement } from "../incremental.ts";
import { type Flag, setFlags } from "../options.ts";
import { decodeXs } from "./decoder.ts";
import { encodeXs } from "./encoder.ts";
import { type Dialect, XsOptions } from "./options.ts";
import { BOOL } from "./types.ts";

const COMMON_FLAGS = [
  "ascii",
  "latin1",
  "utf8",
  "indent",
  "canonical",
  "space_before",
  "space_after",
  "allow_nonref",
  "shrink",
  "allow_blessed",
  "convert_blessed",
  "relaxed",
  "allow_unknown",
  "allow_tags",
] as const;

/** What JSON::XS and Cpanel::JSON::XS have in common. An object is a scalar that refers to its settings. */
export class XsClass {
  constructor(
    private readonly home: Dialect,
    private readonly initialFlags: readonly Flag[],
  ) {}

  fieldsOf(self: Value): HashValue {
    const fields = self instanceof ScalarReference ? self.target.get() : undefined;
    if (fields instanceof HashValue) return fields;
    if (self instanceof Referent || this.home === "JSON::XS") fail(`object is not of type ${this.home}`);
    fail(`string is not of type ${this.home}. You need to create the object with new`);
  }

  optionsOf(self: Value): XsOptions {
    return new XsOptions(this.fieldsOf(self), this.home);
  }

  /** Those of a new object with these flags set. */
  optionsWith(...flags: Flag[]): XsOptions {
    const fields = anonymousHash(["max_depth", 512, "max_size", 0, "indent_length", 3, "stringify_infnan", 0]);
    return new XsOptions(setFlags(fields, [...this.initialFlags, ...flags], 1), this.home);
  }

  /** A method that changes the object and returns it. */
  setter(change: (fields: HashValue, values: Value[]) => void): Native {
    return ([self, ...values]) => {
      change(this.fieldsOf(self), values);
      return self;
    };
  }

  /** A method that sets these flags, unless it is given something false. */
  flagSetter(...flags: Flag[]): Native {
    return this.setter((fields, values) => setFlags(fields, flags, values.length === 0 || values[0]));
  }

  defineFlags(flags: readonly Flag[]): void {
    for (const flag of flags)
      defineNatives(this.home, {
        [flag]: this.flagSetter(flag),
        [`get_${flag}`]: ([self]) => this.optionsOf(self).has(flag),
      });
  }

  /** `check` gives the number to keep. */
  defineNumber(name: string, byDefault: number, check: (given: Value) => number): void {
    defineNatives(this.home, {
      [name]: this.setter((fields, values) => fields.set(name, values.length > 0 ? check(values[0]) : byDefault)),
      [`get_${name}`]: ([self]) => this.fieldsOf(self).get(name),
    });
  }

  /** The variable in which a caller of `decode` wants the types. */
  typesCell(args: ArrayValue, index: number): Scalar | undefined {
    return args.size() > index ? args.cell(index) : undefined;
  }

  private checkOperands(values: Value[], usage: string): void {
    const isCpanel = this.home !== "JSON::XS";
    if (values.length < 2 || values.length > (isCpanel ? 3 : 2))
      fail(`Usage: ${this.home}::${usage}${isCpanel ? ", typesv= &PL_sv_undef" : ""})`);
  }

  private decode(values: Value[], args: ArrayValue, method: "decode" | "decode_prefix"): [Value, string] {
    this.checkOperands(values, `${method}(self, jsonstr`);
    return decodeXs(this.optionsOf(values[0]), toCharacters(values[1]), method !== "decode", this.typesCell(args, 2));
  }

  define(): void {
    const setFilter = (filters: HashValue, key: Value, filter: Value): Value =>
      filter === undefined ? filters.delete(key) : filters.set(key, filter);
    this.defineFlags(COMMON_FLAGS);
    this.defineNumber("max_depth", 2 ** 31, (limit) => +toCharacters(limit) >>> 0);
    this.defineNumber("max_size", 0, (limit) => +toCharacters(limit) >>> 0);
    defineNatives(this.home, {
      new: ([kind]) => bless(temporaryCell(this.optionsWith().fields).reference(), kind),
      pretty: this.flagSetter("indent", "space_before", "space_after"),
      filter_json_object: this.setter((fields, [filter]) => setFilter(fields, "cb_object", filter)),
      filter_json_single_key_object: this.setter((fields, [key, filter]) =>
        setFilter(hashAt(fields, "cb_sk_object"), key, filter),
      ),
      encode: (values, _context, args) => {
        this.checkOperands(values, "encode(self, scalar");
        const options = this.optionsOf(values[0]);
        // Cpanel::JSON::XS knows perl's own true and false, but not their copies.
        const item = args.aliases()[1];
        const isOwn = !(item instanceof Scalar) || item.magic === READ_ONLY;
        const isTruth = options.isCpanel && isOwn && typeof values[1] === "boolean";
        return encodeXs(options, values[1], values[2] ?? (isTruth ? BOOL : undefined));
      },
      decode: (values, _context, args) => this.decode(values, args, "decode")[0],
      decode_prefix: (values, _context, args) => {
        const [value, consumed] = this.decode(values, args, "decode_prefix");
        return [value, codePointsOf(consumed).length];
      },
      incr_parse: ([self, text], context) => {
        const options = this.optionsOf(self);
        return parseIncrement(options, text, context, (_options, buffered) => decodeXs(options, buffered, true));
      },
      incr_skip: ([self]) => skipIncrement(this.fieldsOf(self)),
      incr_reset: ([self]) => resetIncrement(this.fieldsOf(self)),
    });
    defineSub({ name: `${this.home}::incr_text`, lvalue: true }, (args) => {
      const cell = incrementalText(this.fieldsOf(args.get(0)), "can not");
      return wantsAliases() ? returnAliases([cell]) : cell.get();
    });
  }
}
