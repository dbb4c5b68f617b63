import { stashNamed } from "../symbols/stash.ts";
import { toNumber, toText } from "../values/convert.ts";
import { release, retain, temporary } from "../values/lifetime.ts";
import { Referent } from "../values/referent.ts";
import { Scalar, ScalarReference } from "../values/scalar.ts";
import { HINT_NO_OVERLOADING, hasHint } from "../values/site.ts";
import { charactersOf, textLike } from "../values/text.ts";
import { Boxed, type Numeric, type Text, type Value } from "../values/value.ts";
import type { Pattern, Regex } from "./regex.ts";

/** `(?^flags:source)`, which means the same wherever it is interpolated. */
export function regexText({ source, modifiers, outline }: Regex): Text {
  const caret = /^[alu].*msixxn$/.test(modifiers) ? "" : "^";
  return textLike(source, `(?${caret}${modifiers}:${charactersOf(source)}${outline.openComment ? "\n" : ""})`);
}

/** `$$qr`: a pattern as a scalar holds it. */
export class RegexValue extends Boxed {
  count = 0;

  constructor(readonly regex: Regex) {
    super();
    for (const { code } of regex.blocks.values()) retain(code);
  }

  override get cellType(): string {
    return "REGEXP";
  }

  asText(): Text {
    return regexText(this.regex);
  }
  asNumber(operation?: string): Numeric {
    return toNumber(this.asText(), operation);
  }
  asBoolean(): boolean {
    return true;
  }

  override free(): void {
    for (const { code } of this.regex.blocks.values()) release(code);
  }
}

/** What `qr//` gives a reference to. */
export class QuotedRegex extends Referent {
  count = 0;
  private readonly cell: Scalar;

  constructor(regex: Regex) {
    super();
    this.cell = new Scalar(new RegexValue(regex));
    this.stash = stashNamed("Regexp");
  }

  get type(): string {
    return this.cell.value instanceof RegexValue ? "REGEXP" : "SCALAR";
  }

  override scalarView(): Scalar {
    return this.cell;
  }

  override asText(): Text {
    const { value } = this.cell;
    if (!(value instanceof RegexValue) || hasHint(HINT_NO_OVERLOADING)) return super.asText();
    const converted = this.converted('""');
    return converted === null ? value.asText() : toText(converted);
  }

  override free(): void {
    if (this.expire()) release(this.cell);
  }
}

export function quoteRegex(pattern: Pattern): QuotedRegex {
  return temporary(new QuotedRegex(pattern.regex));
}

/** The pattern that a value is or refers to, if any. */
export function regexIn(value: Value): Regex | undefined {
  if (value instanceof RegexValue) return value.regex;
  if (!(value instanceof Referent) || value.type !== "REGEXP") return undefined;
  const held = (value instanceof ScalarReference ? value.target : value.scalarView?.())?.value;
  return held instanceof RegexValue ? held.regex : undefined;
}
