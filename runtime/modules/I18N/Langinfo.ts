import { EINVAL, failing } from "../../host/errno.ts";
import { isUtf8Locale } from "../../io/system/locales.ts";
import { DAYS, MONTHS } from "../../native/c-library.ts";
import { declareExports } from "../../native/exporting.ts";
import { glob } from "../../symbols/stash.ts";
import { defineConstants, defineNatives } from "../../symbols/subs.ts";
import { toInteger } from "../../values/convert.ts";

const CODESET = 14;

function numbered(prefix: string, names: string[], length?: number): Record<string, string> {
  return Object.fromEntries(names.map((name, index) => [`${prefix}_${index + 1}`, name.slice(0, length)]));
}

/** The items of the C locale, in runs with consecutive numbers. */
// biome-ignore format: a table
const RUNS: [first: number, items: Record<string, string>][] = [
  [0x10000, { RADIXCHAR: ".", THOUSEP: "" }],
  [0x20000, {
    ...numbered("ABDAY", DAYS, 3), ...numbered("DAY", DAYS), ...numbered("ABMON", MONTHS, 3), ...numbered("MON", MONTHS),
    AM_STR: "AM", PM_STR: "PM", D_T_FMT: "%a %b %e %H:%M:%S %Y", D_FMT: "%m/%d/%y", T_FMT: "%H:%M:%S",
    T_FMT_AMPM: "%I:%M:%S %p", ERA: "",
  }],
  [0x2002e, { ERA_D_FMT: "", ALT_DIGITS: "", ERA_D_T_FMT: "", ERA_T_FMT: "" }],
  [0x4000f, { CRNCYSTR: "-" }],
  [0x50000, { YESEXPR: "^[yY]", NOEXPR: "^[nN]", YESSTR: "yes", NOSTR: "no" }],
];

export default function load(): void {
  const numbers: Record<string, number> = { CODESET };
  const texts = new Map<number, string>();
  for (const [first, items] of RUNS) {
    for (const [index, [name, text]] of Object.entries(items).entries())
      texts.set((numbers[name] = first + index), text);
  }
  defineConstants("I18N::Langinfo", numbers);
  defineNatives("I18N::Langinfo", {
    "langinfo(_)"([item = glob("_").scalar.get()]) {
      const number = toInteger(item);
      if (number === CODESET) return isUtf8Locale() ? "UTF-8" : "ANSI_X3.4-1968";
      return texts.get(number) ?? failing(EINVAL, "");
    },
  });
  declareExports("I18N::Langinfo", { version: "0.21", byDefault: ["langinfo"], onRequest: Object.keys(numbers) });
}
