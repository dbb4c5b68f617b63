import { glob } from "../../../symbols/stash.ts";
import type { HashValue } from "../../../values/hash.ts";
import type { Value } from "../../../values/value.ts";
import { Options } from "../options.ts";

export type Dialect = "JSON::XS" | "Cpanel::JSON::XS";

/** The settings of an object of JSON::XS or of its fork. */
export class XsOptions extends Options {
  readonly isCpanel: boolean;

  constructor(
    fields: HashValue,
    private readonly dialect: Dialect,
  ) {
    super(fields);
    this.isCpanel = dialect !== "JSON::XS";
  }

  override boolean(name: "true" | "false"): Value {
    if (this.has("unblessed_bool")) return name === "true";
    return this.fields.has(name) ? this.fields.get(name) : glob(`${this.dialect}::${name}`).scalar.get();
  }
}
