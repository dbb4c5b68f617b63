import { defineNatives } from "../symbols/subs.ts";
import { isTrue } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { LIST } from "../values/value.ts";
import { matches } from "./last-match.ts";
import { regexIn, regexText } from "./quoted.ts";
import { NamedCaptures } from "./variables.ts";

/** The subs of `re::` that exist without `use re`. */
export function defineRe(): void {
  defineNatives("re", {
    "is_regexp($)": (values) =>
      values.length === 1 ? regexIn(values[0]) !== undefined : fail("Usage: re::is_regexp(sv)"),
    "regexp_pattern($)": (values, context) => {
      if (values.length !== 1) fail("Usage: re::regexp_pattern(sv)");
      const regex = regexIn(values[0]);
      if (context === LIST) return regex ? [regex.source, regex.modifiers] : [];
      return regex ? regexText(regex) : false;
    },
    "regname(;$$)": (values) => {
      if (values.length < 1 || values.length > 2) fail("Usage: re::regname(name[, all ])");
      return new NamedCaptures(isTrue(values[1])).get(values[0]);
    },
    "regnames(;$)": ([all]) => new NamedCaptures(isTrue(all)).keys(),
    "regnames_count()": () => matches.last?.regex.outline.names?.length,
  });
}
