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

export type Flag = (typeof FLAGS)[number];

export const TOO_DEEP = "json text or perl structure exceeds maximum nesting level (max_depth set too low?)";

/** The settings of a JSON::PP object, which are all in its hash, so that it can be copied like any other. */
export class Options {
  private readonly flags: Value[];
  readonly maxDepth: number;

  constructor(readonly fields: HashValue) {
    const flags = fields.get("PROPS");
    this.flags = flags instanceof ArrayValue ? flags.values() : [];
    this.maxDepth = toInteger(fields.get("max_depth") ?? 512);
  }

  has(flag: Flag): boolean {
    return isTrue(this.flags[FLAGS.indexOf(flag)]);
  }

  /** What `true` or `false` decodes to. */
  boolean(name: "true" | "false"): Value {
    return this.fields.has(name) ? this.fields.get(name) : glob(`JSON::PP::${name}`).scalar.get();
  }
}
