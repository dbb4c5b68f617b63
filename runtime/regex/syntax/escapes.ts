import { fail } from "../../values/errors.ts";
import { NOT_NEWLINE, posixClass, VERTICAL_SPACE } from "../sets/posix.ts";
import type { CharacterSet } from "../sets/set.ts";
import { braced, escapedCode, escapedSet, namedCodes } from "./characters.ts";
import { QUANTIFIER_BRACES } from "./quantifiers.ts";
import { generalReference, namedReference, numberedReference } from "./references.ts";
import type { Scanner } from "./scanner.ts";
import { alternation, type BreakType, type Node, type Place } from "./tree.ts";

const ANCHORS: Readonly<Record<string, Place>> = { A: "start", Z: "finalNewline", z: "end", G: "position" };

function boundary(scanner: Scanner, letter: string): Node {
  const negated = letter === "B";
  if (scanner.sees(QUANTIFIER_BRACES) || !scanner.eat("{"))
    return { kind: "boundary", negated, word: posixClass("word", scanner.rules()) as CharacterSet };
  const type = braced(scanner, letter);
  if (type === "") scanner.fail(`Empty \\${letter}{}`);
  if (!/^(g|gcb|wb|sb|lb)$/.test(type)) scanner.fail(`'${type}' is an unknown bound type`, scanner.index - 1);
  scanner.requireUnicode();
  return { kind: "break", negated, type: (type === "g" ? "gcb" : type) as BreakType };
}

function afterN(scanner: Scanner): Node | number[] {
  if (!scanner.sees(QUANTIFIER_BRACES) && scanner.eat("{")) return namedCodes(scanner);
  const { index } = scanner;
  scanner.skipIgnored();
  if (scanner.peek() === "{" && !scanner.sees(QUANTIFIER_BRACES)) scanner.fail("Missing braces on \\N{}", index);
  return { kind: "set", set: NOT_NEWLINE };
}

function lineBreak(): Node {
  return {
    kind: "atomic",
    body: alternation([
      { kind: "text", text: "\r\n" },
      { kind: "set", set: VERTICAL_SPACE },
    ]),
  };
}

/** What follows a backslash outside brackets: a node, or literal characters. */
export function escaped(scanner: Scanner): Node | number[] {
  const reference = scanner.sees(/[1-9]/y) && numberedReference(scanner);
  if (reference) return reference;
  const letter = scanner.next();
  if (ANCHORS[letter]) return { kind: "anchor", place: ANCHORS[letter] };
  switch (letter) {
    case "":
      return fail(`Trailing \\ in regex m/${scanner.source}/`);
    case "b":
    case "B":
      return boundary(scanner, letter);
    case "C":
      return scanner.fail("\\C no longer supported", scanner.index - 1);
    case "g":
      return generalReference(scanner);
    case "k":
      return namedReference(scanner);
    case "K":
      if (scanner.lookDepth > 0) scanner.fail("\\K not permitted in lookahead/lookbehind");
      return { kind: "keep" };
    case "N":
      return afterN(scanner);
    case "R":
      return lineBreak();
    case "X":
      return { kind: "grapheme" };
  }
  const set = escapedSet(scanner, letter);
  if (set) return { kind: "set", set };
  const code = escapedCode(scanner, letter);
  if (code === undefined && /[a-z]/i.test(letter) && scanner.peek() !== "{")
    scanner.warn(`Unrecognized escape \\${letter} passed through`);
  return [code ?? (letter.codePointAt(0) as number)];
}
