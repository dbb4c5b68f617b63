import { expect, test } from "vitest";
import { utf8 } from "../values/text.ts";
import { BacktrackingEngine } from "./backtrack/engine.ts";
import { analyzePattern } from "./compile/analyze.ts";
import { compileRegex } from "./compile/compile.ts";
import { NativeEngine } from "./native.ts";
import { Regex } from "./regex.ts";
import { translate } from "./translate/translate.ts";

function generator(seed) {
  let state = seed;
  const below = (limit) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return (state >>> 8) % limit;
  };
  return { below, pick: (choices) => choices[below(choices.length)] };
}

const ATOMS = String.raw`a a b b ab ss K \n \xe9 \x{1F600} . [ab] [^a] [^\W\d] \w \W \s \d \R \1 \2 \p{Lu}`.split(" ");
const ASSERTIONS = String.raw`^ $ \b \B \z \Z \K \G`.split(" ");
const OPENINGS = "( ( ( (?: (?: (?> (?= (?! (?<= (?<! (?i: (?|".split(" ");
const QUANTIFIERS = "* + ? *? +? ?? *+ ++ ?+ {2} {2} {0,2} {1,2}?".split(" ");
const CHARACTERS = [..."aaabbb AsSkK1\n\r\xe9\xc9\xdf\xa0"];
const WIDE = [..."\u212a\u017f\u{1F600}\u0663"];

function randomPattern(random, depth) {
  const item = () => {
    if (random.below(8) === 0) return random.pick(ASSERTIONS);
    const grouped = depth > 0 && random.below(5) < 2;
    const atom = grouped ? `${random.pick(OPENINGS)}${randomPattern(random, depth - 1)})` : random.pick(ATOMS);
    return random.below(5) < 2 ? atom + random.pick(QUANTIFIERS) : atom;
  };
  const branch = () => Array.from({ length: random.below(4) }, item).join("");
  return random.below(4) === 0 ? `${branch()}|${branch()}` : branch();
}

function allMatches(engine, regex, subject) {
  const seen = [];
  let found = engine.search(regex, subject, 0, 0, false);
  for (; found; found = engine.search(regex, subject, found.end, found.end, found.isEmpty()))
    seen.push(
      [
        found.start(),
        found.capture(1),
        found.capture(2),
        ...found.offsets(),
        found.lastClosed(),
        found.highestClosed(),
      ].join(),
    );
  return seen.join(" ");
}

function analyzed(source, flags) {
  try {
    return analyzePattern(source, flags, { home: "main" });
  } catch {
    return undefined;
  }
}

test("the two engines agree wherever both apply", () => {
  const random = generator(536);
  let compared = 0;
  for (let round = 0; round < Number(process.env.PATTERN_ROUNDS ?? 3000); round++) {
    const source = random.pick(["", "", "", "", "^", "\\G"]) + randomPattern(random, random.below(4));
    const flags = random.pick(["", "", "i", "m", "s", "iu", "iaa"]);
    const flagged = random.below(3) === 0;
    const analysis = analyzed(source, flags);
    const translation = analysis && translate(analysis.tree(flagged), flagged);
    if (!translation) continue;
    const regex = new Regex(source, flags, analysis.outline);
    const own = new BacktrackingEngine(analysis.tree(flagged), regex.groups);
    for (let trial = 0; trial < 6; trial++) {
      const native = new NativeEngine(translation.source, flagged, translation.layout, translation.byteSets);
      if (!flagged) native.makeTables();
      const alphabet = flagged ? [...CHARACTERS, ...WIDE] : CHARACTERS;
      const text = Array.from({ length: random.below(8) }, () => random.pick(alphabet)).join("");
      const subject = flagged ? utf8(text) : text;
      const label = `/${source}/${flags} on ${JSON.stringify(subject)} as /${translation.source}/`;
      expect(allMatches(native, regex, subject), label).toBe(allMatches(own, regex, subject));
    }
    compared++;
  }
  expect(compared).toBeGreaterThan(1200);
}, 120_000);

test.each([
  String.raw`^\s*(\w+)\s*=\s*(.*?)\s*$`,
  String.raw`\G"((?:[^"\\]|\\.)*)"`,
  String.raw`(["'])(.*?)\1`,
  String.raw`^(?:\w+::)*(\w+)$`,
  String.raw`(?i)^(yes|no|class)\b`,
  String.raw`(?<=\d)(?=(?:\d{3})+\b)`,
  String.raw`foo\K\s++(?>a|ab)\R`,
])("%s runs on the host's RegExp", (source) => {
  for (const flagged of [false, true]) expect(compileRegex(source, "").engineFor(flagged)).toBeInstanceOf(NativeEngine);
});

test.each(["^(a+)+[bc]", "^(?:a*)*[bc]", "(?:a|aa)+[bc]", String.raw`^(\w+\s*)*[;,]`])(
  "%s fails without blowing up",
  (source) => {
    expect(compileRegex(source, "").search("a".repeat(300), 0, 0, false)).toBeUndefined();
  },
);

test("a quoted string of ten megabytes overflows no stack", () => {
  const quoted = compileRegex(String.raw`^"((?:[^"\\]|\\.)*)"$`, "");
  expect(quoted.search(`"${"a".repeat(10_000_000)}\\""`, 0, 0, false).capture(1).length).toBe(10_000_002);
});
