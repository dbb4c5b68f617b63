import { originOf } from "../../../native/introspection/origins.ts";
import { codeInfo } from "../../../native/stand-ins/sub-names.ts";
import { defineNatives } from "../../../symbols/subs.ts";
import { Code } from "../../../values/code.ts";
import { textFrom } from "../../../values/text.ts";

export default function load(): void {
  defineNatives("Sub::Identify", {
    "get_code_info($)": ([code]) => codeInfo(code),
    "get_code_location($)"([code]) {
      if (!(code instanceof Code) || !code.body) return [];
      const origin = originOf(code);
      return origin ? [textFrom(origin.file), code.traits.span?.[2] ?? code.traits.line ?? 1] : [];
    },
    "is_sub_constant($)": ([code]) => code instanceof Code && code.traits.constant !== undefined,
  });
}
