import { codePointIn } from "../../values/code-points.ts";
import { fold, withOtherCases } from "../sets/folding.ts";
import { NOTHING, posixClass } from "../sets/posix.ts";
import { boundsBetween, type CharacterSet, not, ranges, union } from "../sets/set.ts";
import { escapedCode, escapedSet, namedCodes } from "./characters.ts";
import { literal } from "./literals.ts";
import type { Scanner } from "./scanner.ts";
import { alternation, type Node } from "./tree.ts";

/** A character, a sequence of them from `\N{...}`, or a class. */
type Member = number | number[] | CharacterSet;

/** `[:name:]`, from its first bracket. */
export function posixMember(scanner: Scanner): CharacterSet | undefined {
  const reserved = scanner.take(/\[([=.])(?:[\w-]*|.)\1\]/y);
  if (reserved) scanner.fail(`POSIX syntax [${reserved[1]} ${reserved[1]}] is reserved for future extensions`);
  const found = scanner.take(/\[:(\^?)([a-z\d_]{3,}):\]/y);
  if (!found) return undefined;
  const [whole, negated, name] = found;
  const set = posixClass(name, scanner.rules(), scanner.modifiers.ignoreCase);
  if (!set) scanner.fail(`POSIX class ${whole} unknown`);
  return negated ? not(set) : set;
}

/** What follows a backslash inside brackets. */
export function escapedMember(scanner: Scanner): Member {
  const letter = scanner.next();
  if (letter === "b") return 8;
  if (letter === "N") {
    if (!scanner.sees(/\{(?![\d,\s]+\})/y))
      scanner.fail("\\N in a character class must be a named character: \\N{...}");
    scanner.index++;
    const codes = namedCodes(scanner);
    if (codes.length === 0) {
      if (scanner.strict) scanner.fail("Zero length \\N{}");
      scanner.warn("Ignoring zero length \\N{} in character class");
      return NOTHING;
    }
    return codes.length === 1 ? codes[0] : codes;
  }
  const member = escapedSet(scanner, letter) ?? escapedCode(scanner, letter);
  if (member !== undefined) return member;
  if (/[a-z\d]/i.test(letter)) {
    if (scanner.strict) scanner.fail(`Unrecognized escape \\${letter} in character class`);
    scanner.warn(`Unrecognized escape \\${letter} in character class passed through`);
  }
  return letter.codePointAt(0) ?? 0;
}

function member(scanner: Scanner): Member {
  if (scanner.eat("\\")) return escapedMember(scanner);
  return (scanner.peek() === "[" && posixMember(scanner)) || (scanner.next().codePointAt(0) ?? 0);
}

export function firstOfSequence(scanner: Scanner, codes: number[]): number {
  if (scanner.strict) scanner.fail("\\N{} here is restricted to one character", scanner.index - 1);
  scanner.warn("Using just the first character returned by \\N{} in character class");
  return codes[0];
}

class Brackets {
  private readonly bounds: number[] = [];
  private readonly classes: CharacterSet[] = [];
  /** What it matches besides single characters. */
  readonly sequences: number[][] = [];
  private readonly negated: boolean;

  constructor(private readonly scanner: Scanner) {
    const start = scanner.index;
    this.skipBlanks();
    this.negated = scanner.eat("^");
    this.skipBlanks();
    do {
      if (scanner.done)
        scanner.fail(
          scanner.strict ? "Syntax error in (?[...])" : "Unmatched [",
          scanner.strict ? scanner.index : start,
        );
      this.readRange();
      this.skipBlanks();
    } while (!scanner.eat("]"));
  }

  private skipBlanks(): void {
    if (this.scanner.modifiers.extended > 1) this.scanner.take(/[ \t]*/y);
  }

  private add(item: Member): void {
    if (typeof item === "number") {
      this.bounds.push(item, item);
      if (item > 255) this.scanner.requireUnicode();
      if (item < 128 || this.negated) return;
      const folding = this.scanner.folding();
      if (folding && [...fold(item, folding)].length > 1) this.sequences.push([item]);
    } else if (!Array.isArray(item)) this.classes.push(item);
    else if (this.negated || this.scanner.strict) this.add(firstOfSequence(this.scanner, item));
    else this.sequences.push(item);
  }

  private readRange(): void {
    const { scanner } = this;
    const start = scanner.index;
    const written = (): string => scanner.source.slice(start, scanner.index);
    const single = (item: Member): number | CharacterSet =>
      Array.isArray(item) ? firstOfSequence(scanner, item) : item;
    const first = member(scanner);
    this.skipBlanks();
    if (!scanner.sees(scanner.modifiers.extended > 1 ? /-[ \t]*[^\] \t]/y : /-(?!\])/y)) {
      this.add(first);
      return;
    }
    const low = single(first);
    scanner.index++;
    this.skipBlanks();
    const high = typeof low === "number" ? single(member(scanner)) : undefined;
    if (typeof low === "number" && typeof high === "number") {
      const [from, to] = [low, high].map((code) => codePointIn(String.fromCodePoint(code)));
      if (from > to) scanner.fail(`Invalid [] range "${written()}"`);
      if (high > 255) scanner.requireUnicode();
      if (low === high) this.add(low);
      else this.bounds.push(...boundsBetween(from, to));
      return;
    }
    if (scanner.strict) scanner.fail(`False [] range "${written()}"`);
    scanner.warn(`False [] range "${written()}"`);
    for (const item of [low, 45, high]) if (item !== undefined) this.add(item);
  }

  toSet(): CharacterSet {
    const { bounds, classes } = this;
    const folding = this.scanner.folding();
    const listed = bounds.length === 0 ? [] : [folding ? withOtherCases(bounds, folding) : ranges(bounds)];
    if (bounds.length === 2 && bounds[0] === bounds[1] && bounds[0] > 255 && !classes.length)
      this.scanner.showsUnicode = true;
    const set = union([...listed, ...classes]);
    return this.negated ? not(set) : set;
  }
}

/** `[...]` as an operand of `(?[ ])`, from after its bracket. */
export function bracketedSet(scanner: Scanner): CharacterSet {
  return new Brackets(scanner).toSet();
}

/** `[...]`, from after its bracket. */
export function bracketed(scanner: Scanner): Node {
  const start = scanner.index;
  const misplaced = scanner.take(/([:=.])\^?\w+\1\]/y);
  if (misplaced) scanner.warn(`POSIX syntax [${misplaced[1]} ${misplaced[1]}] belongs inside character classes`);
  scanner.index = start;
  const brackets = new Brackets(scanner);
  const folding = scanner.folding();
  const lengthOf = (codes: number[]): number =>
    (folding ? codes.map((code) => fold(code, folding)).join("") : codes).length;
  const longestFirst = brackets.sequences.sort((left, right) => lengthOf(right) - lengthOf(left));
  return alternation([...longestFirst.map((codes) => literal(codes, folding)), { kind: "set", set: brackets.toSet() }]);
}
