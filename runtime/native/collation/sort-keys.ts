// A collation element is nine bytes: whether it is variable, and a weight of 16 bits for each of four levels.

export interface Settings {
  revision: number;
  levels: number;
  /** `non-ignorable`, `blanked`, `shifted` or `shift-trimmed`. */
  variable: string;
  /** A bit for each level that is compared from its end, starting at 2 for the first. */
  backwards: number;
  upperFirst: boolean;
  katakanaFirst: boolean;
  ignoresAccents: boolean;
}

function packed(weights: number[]): string {
  return weights.map((weight) => String.fromCharCode((weight >> 8) & 255, weight & 255)).join("");
}

function unpacked(bytes: string): number[] {
  return Array.from(
    { length: bytes.length >> 1 },
    (_, at) => (bytes.charCodeAt(2 * at) << 8) | bytes.charCodeAt(2 * at + 1),
  );
}

export function element(isVariable: boolean, weights: number[]): string {
  return (isVariable ? "\x01" : "\0") + packed(weights);
}

/** An element with the weights that the treatment of variable ones gives it. */
export function weighted(bytes: string, { variable, revision, ignoresAccents }: Settings): string {
  const isVariable = bytes[0] !== "\0";
  let [first, second, third, fourth] = unpacked(bytes.slice(1));
  if (ignoresAccents && first === 0 && second !== 0) second = third = 0;
  if (variable === "non-ignorable") return element(isVariable, [first, second, third, fourth]);
  if (isVariable) return element(true, [0, 0, 0, variable === "blanked" ? fourth : first]);
  const counts = revision >= 36 ? second + third > 0 : first + second + third > 0;
  if (variable !== "blanked") fourth = variable === "shifted" && counts ? 0xffff : 0;
  return element(false, [first, second, third, fourth]);
}

/** The third level tells case and the kinds of kana. */
function reordered(weight: number, { upperFirst, katakanaFirst, revision }: Settings): number {
  const within = (low: number, high: number): boolean => weight >= low && weight <= high;
  if (upperFirst && (within(2, 6) || within(8, 12))) return weight < 8 ? weight + 6 : weight - 6;
  if (upperFirst && revision >= 22 && within(28, 29)) return 57 - weight;
  if (katakanaFirst && within(13, 19)) return weight < 15 ? weight + 5 : weight - 2;
  return weight;
}

export function sortKey(elements: string[], settings: Settings): string {
  const levels: number[][] = [[], [], [], []];
  const dropsMarks = settings.revision >= 9 && settings.variable !== "non-ignorable";
  let followsVariable = false;
  for (const bytes of elements) {
    const weights = unpacked(bytes.slice(1));
    // What is ignorable at the first level is ignored altogether after a variable element.
    if (bytes[0] !== "\0" || weights[0] !== 0) followsVariable = bytes[0] !== "\0";
    else if (dropsMarks && followsVariable) continue;
    for (let level = 0; level < settings.levels; level++)
      if (weights[level]) levels[level].push(level === 2 ? reordered(weights[level], settings) : weights[level]);
  }
  return levels
    .map((weights, level) => packed(settings.backwards & (2 << level) ? weights.reverse() : weights))
    .join("\0\0");
}

/** The first four zeros part the levels. */
export function shownKey(key: string, { revision }: Settings): string {
  let separators = 4;
  const words = unpacked(key).map((weight) =>
    weight === 0 && separators-- > 0 ? "|" : weight.toString(16).toUpperCase().padStart(4, "0"),
  );
  const text = `[${words.join(" ")}]`;
  return revision < 9 ? text.replace(/ ?\| ?/g, "|") : text;
}
