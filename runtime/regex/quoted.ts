import { stashNamed } from "../symbols/stash.ts";
import { toNumber, toText } from "../values/convert.ts";
import { release, retain } from "../values/lifetime.ts";
import { ScalarReference, temporaryCell } from "../values/scalar.ts";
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

/** What `qr//` gives: a reference to a cell with a pattern in it, which shows as that pattern. */
class QuotedRegex extends ScalarReference {
  override asText(): Text {
    const { value } = this.target;
    if (!(value instanceof RegexValue) || hasHint(HINT_NO_OVERLOADING)) return super.asText();
    const converted = this.converted('""');
    return converted === null ? value.asText() : toText(converted);
  }
}

export function quoteRegex({ regex }: Pick<Pattern, "regex">): ScalarReference {
  const { blocks } = regex;
  const quoted =
    blocks.size === 0
      ? regex
      : regex.with({ blocks: new Map([...blocks].map(([at, block]) => [at, { ...block, quoted: true }])) });
  const cell = temporaryCell(new RegexValue(quoted));
  const reference = new QuotedRegex(cell);
  cell.notes = { reference };
  reference.stash = stashNamed("Regexp");
  return reference;
}

/** The pattern that a value is or refers to, if any. */
export function regexIn(value: Value): Regex | undefined {
  const held = value instanceof ScalarReference ? value.target.value : value;
  return held instanceof RegexValue ? held.regex : undefined;
}
