import { arrayAt } from "../../symbols/dereference.ts";
import { glob } from "../../symbols/stash.ts";
import { ArrayValue } from "../../values/array.ts";
import { isTrue, toInteger } from "../../values/convert.ts";
import type { HashValue } from "../../values/hash.ts";
import type { Value } from "../../values/value.ts";

/** In the order of the object's `PROPS` array, which JSON.pm reads. */
export const FLAGS = [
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
  "loose",
  "allow_bignum",
  "allow_barekey",
  "allow_singlequote",
  "escape_slash",
  "as_nonblessed",
  "allow_unknown",
  "allow_tags",
] as const;

/** Those that only Cpanel::JSON::XS has. */
export const CPANEL_FLAGS = [
  "binary",
  "allow_stringify",
  "unblessed_bool",
  "allow_dupkeys",
  "dupkeys_as_arrayref",
  "require_types",
  "type_all_string",
] as const;

const ALL_FLAGS = [...FLAGS, ...CPANEL_FLAGS];

export type Flag = (typeof ALL_FLAGS)[number];

export function setFlags(fields: HashValue, flags: readonly Flag[], enable: Value): HashValue {
  for (const flag of flags) arrayAt(fields, "PROPS").set(ALL_FLAGS.indexOf(flag), isTrue(enable) ? 1 : 0);
  return fields;
}

export const TOO_DEEP = "json text or perl structure exceeds maximum nesting level (max_depth set too low?)";

/** The settings of a JSON object. JSON::PP's are all in its hash, so that it can be copied like any other. */
export class Options {
  private readonly flags: Value[];
  readonly maxDepth: number;

  constructor(readonly fields: HashValue) {
    const flags = fields.get("PROPS");
    this.flags = flags instanceof ArrayValue ? flags.values() : [];
    this.maxDepth = toInteger(fields.get("max_depth") ?? 512);
  }

  has(flag: Flag): boolean {
    return isTrue(this.flags[ALL_FLAGS.indexOf(flag)]);
  }

  /** What `true` or `false` decodes to. */
  boolean(name: "true" | "false"): Value {
    return this.fields.has(name) ? this.fields.get(name) : glob(`JSON::PP::${name}`).scalar.get();
  }
}
