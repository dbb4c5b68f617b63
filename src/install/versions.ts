// Versions and their ranges, as CPAN::Meta::Spec describes them.

/** A version with a `v` or two dots is a list of integers. Any other is a decimal, whose fraction counts in threes. */
function partsOf(version: string): number[] {
  const text = version.trim().replaceAll("_", "");
  const [, prefix, numeral] = /^(v?)(\d*(?:\.\d*)*)/.exec(text) as RegExpExecArray;
  const parts = numeral.split(".");
  if (prefix || parts.length > 2) return parts.map(Number);
  const thousandths = parts[1]?.match(/\d{1,3}/g) ?? [];
  return [Number(parts[0]), ...thousandths.map((digits) => Number(digits.padEnd(3, "0")))];
}

export function compareVersions(left: string, right: string): number {
  const [first, second] = [partsOf(left), partsOf(right)];
  for (let index = 0; index < Math.max(first.length, second.length); index++) {
    const difference = (first[index] ?? 0) - (second[index] ?? 0);
    if (difference !== 0) return Math.sign(difference);
  }
  return 0;
}

/** The outcomes of a comparison that each operator accepts. */
const ACCEPTED: Record<string, number[]> = {
  ">=": [0, 1],
  ">": [1],
  "<=": [-1, 0],
  "<": [-1],
  "==": [0],
  "!=": [-1, 1],
};

/** A range is a least version, or comparisons joined by commas: `>= 1.2, != 1.5`. */
export function satisfies(version: string, range: string): boolean {
  return range.split(",").every((term) => {
    const [, operator = ">=", bound] = /^\s*([<>]=?|[=!]=)?\s*(v?[\d._]+|undef|)\s*$/.exec(term) ?? [];
    if (bound === undefined) throw new Error(`"${range}" is no version or range of versions`);
    return ACCEPTED[operator].includes(compareVersions(version, bound));
  });
}
