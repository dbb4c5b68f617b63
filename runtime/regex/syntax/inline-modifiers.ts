import { type Modifiers, modifiersFrom, type Scanner } from "./scanner.ts";

const SWITCHES = { i: "ignoreCase", m: "multiline", s: "singleLine", n: "noCapture" } as const;

function checkCharset(scanner: Scanner, letter: string, earlier: string, negated: boolean): void {
  if (negated) scanner.fail(`Regexp modifier "${letter}" may not appear after the "-"`);
  if (earlier === "" || earlier + letter === "aa") return;
  if (earlier[0] !== letter) scanner.fail(`Regexp modifiers "${earlier[0]}" and "${letter}" are mutually exclusive`);
  scanner.fail(`Regexp modifier "${letter}" may ${letter === "a" ? "appear a maximum of" : "not appear"} twice`);
}

/** `c` implies `g`, so one warning does for both. */
function warnUseless(scanner: Scanner, letter: string, negated: boolean, earlier: string): void {
  const sameSide = earlier.slice(earlier.indexOf("-") + 1);
  if (sameSide.includes(letter) || (letter === "g" && sameSide.includes("c"))) return;
  const advice = `${negated ? "don't " : ""}use /${letter.replace("c", "gc")} modifier`;
  scanner.warn(`Useless (?${negated ? "-" : ""}${letter}) - ${advice}`);
}

/** Reads the `^i-x` of `(?^i-x:...)` or `(?i)`, up to the colon or parenthesis. */
export function inlineModifiers(scanner: Scanner): Modifiers {
  const start = scanner.index;
  const caret = scanner.eat("^");
  const modifiers = caret ? modifiersFrom("") : { ...scanner.modifiers };
  let negated = false;
  let charset = "";
  let extended = 0;
  while (!scanner.sees(/[:)]/y)) {
    const letter = scanner.next();
    if (letter === "") scanner.fail("Sequence (?... not terminated");
    if (letter in SWITCHES) modifiers[SWITCHES[letter as keyof typeof SWITCHES]] = !negated;
    else if (letter === "x") modifiers.extended = negated ? 0 : ++extended;
    else if (letter === "-" && !negated && !caret) negated = true;
    else if (letter === "p" && negated) scanner.warn("Useless use of (?-p)");
    else if (letter === "p") scanner.preserves = true;
    else if ("ogc".includes(letter))
      warnUseless(scanner, letter, negated, scanner.source.slice(start, scanner.index - 1));
    else if ("alu".includes(letter) || (letter === "d" && !caret)) {
      checkCharset(scanner, letter, charset, negated);
      charset += letter;
      modifiers.charset = modifiersFrom(charset).charset;
    } else scanner.fail(`Sequence (?${scanner.source.slice(start, scanner.index)}...) not recognized`);
  }
  return modifiers;
}
