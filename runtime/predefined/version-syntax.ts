import { fail } from "../values/errors.ts";
import { warnIf } from "../values/warnings.ts";

export interface ParsedVersion {
  parts: number[];
  original: string;
  dotted: boolean;
  alpha: boolean;
  /** How many decimals stand before the underscore. */
  width?: number;
  overflowed: boolean;
}

const MOST = 0x7fffffff;

/** What a version must not look like, in the order in which perl would notice. */
const DECIMAL_FAULTS: [RegExp, string][] = [
  [/^$/, "version required"],
  [/^-/, "negative version number"],
  [/^_/, "non-numeric data"],
  [/^\d+_\d/, "alpha without decimal"],
  [/^\d+_/, "misplaced underscore"],
  [/^\d*\.[^\d\s;{}]/, "fractional part required"],
  [/^[\d.]*_\d+_/, "multiple underscores"],
  [/^[\d.]*_(?!\d)/, "misplaced underscore"],
  [/^[\d.]*_\d+\./, "underscores before decimal"],
];
const DOTTED_FAULTS: [RegExp, string][] = [
  [/^v(?!\d)/, "dotted-decimal versions require at least three parts"],
  [/^v?\d+_/, "non-numeric data"],
  [/^v?[\d.]*_\d*_/, "multiple underscores"],
  [/^v?[\d.]*_\d*\./, "underscores before decimal"],
  [/^v?\d*(\.\d+)+\.(?![\d_])/, "trailing decimal"],
];

function decimalParts(digits: string): number[] {
  const [whole, fraction] = digits.split(".");
  const groups = fraction === undefined ? [] : (fraction.match(/.{1,3}/g) ?? ["0"]);
  return [Number(whole), ...groups.map((group) => Number(group.padEnd(3, "0")))];
}

/** With `declared`, a single dot makes a dotted-decimal version too. */
export function parseVersion(given: string, declared: boolean): ParsedVersion {
  const text = given === "undef" ? "0" : given.trimStart();
  const dotted = /^v|^\d*\.\d+\./.test(text) || (declared && /^\d/.test(text));
  const [, written, rest] = /^(v?[\d._]*)(.*)/s.exec(text) as RegExpExecArray;
  const fault = (dotted ? DOTTED_FAULTS : DECIMAL_FAULTS).find(([pattern]) => pattern.test(text))?.[1];
  if (fault || written === "" || !/^\s*([\d;{}]|$)/.test(rest))
    fail(`Invalid version format (${fault ?? "non-numeric data"})`);
  if (rest !== "") warnIf("misc", `Version string '${given}' contains invalid data; ignoring: '${rest}'`);
  const digits = written.replace(/[v_]/g, "");
  const parts = dotted ? digits.split(".").map(Number) : decimalParts(digits);
  const overflow = parts.findIndex((part) => part > MOST);
  if (overflow >= 0) {
    warnIf("overflow", `Integer overflow in ${dotted || overflow === 0 ? "" : "decimal "}version`);
    parts.splice(overflow, parts.length, MOST);
  }
  while (dotted && parts.length < 3) parts.push(0);
  const needsPrefix = dotted && /^\d+\.[\d_]*$/.test(written);
  return {
    parts,
    original: overflow >= 0 ? "v.Inf" : needsPrefix ? `v${written}` : written,
    dotted,
    alpha: written.includes("_"),
    width: dotted ? undefined : /\.(\d{1,2})_/.exec(written)?.[1].length,
    overflowed: overflow >= 0,
  };
}
