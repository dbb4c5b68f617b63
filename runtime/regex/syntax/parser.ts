import { ANYTHING, NOT_NEWLINE } from "../sets/posix.ts";
import { bracketed } from "./brackets.ts";
import { escaped } from "./escapes.ts";
import { type Grammar, parenthesized } from "./groups.ts";
import { literal } from "./literals.ts";
import { quantified, seesQuantifier } from "./quantifiers.ts";
import { modifiersFrom, type Options, Scanner } from "./scanner.ts";
import { alternation, type Node, sequence } from "./tree.ts";

function literalBrace(scanner: Scanner, afterLiteral: boolean): void {
  if (
    /\\[a-z]\{$/i.test(scanner.source.slice(Math.max(0, scanner.index - 3), scanner.index)) &&
    scanner.peek(-4) !== "\\"
  )
    scanner.fail("Unescaped left brace in regex is illegal here");
  if (afterLiteral) scanner.warn("Unescaped left brace in regex is passed through");
}

/** A node, literal characters, or nothing for `(?i)`. */
function atom(scanner: Scanner, afterLiteral: boolean): Node | number[] | undefined {
  const character = scanner.next();
  const { multiline, singleLine } = scanner.modifiers;
  switch (character) {
    case "^":
      return { kind: "anchor", place: multiline ? "lineStart" : "start" };
    case "$":
      return { kind: "anchor", place: multiline ? "lineEnd" : "finalNewline" };
    case ".":
      return { kind: "set", set: singleLine ? ANYTHING : NOT_NEWLINE };
    case "[":
      return loneLetter(scanner) ?? bracketed(scanner);
    case "(":
      return parenthesized(scanner, GRAMMAR);
    case "\\":
      return escaped(scanner);
    case "*":
    case "+":
    case "?":
      return scanner.fail("Quantifier follows nothing");
    case "{":
      literalBrace(scanner, afterLiteral);
  }
  return [character.codePointAt(0) as number];
}

/** Under `/i`, a class of one letter is that letter, and so can be part of a longer fold. */
function loneLetter(scanner: Scanner): number[] | undefined {
  const [, letter] =
    (scanner.folding() && /^([\p{L}\p{M}])\]/u.exec(scanner.source.slice(scanner.index, scanner.index + 3))) || [];
  if (letter === undefined) return undefined;
  scanner.index += letter.length + 1;
  return [letter.codePointAt(0) as number];
}

function branch(scanner: Scanner): Node {
  const items: Node[] = [];
  // Literal characters are gathered, since a case fold can span several.
  let run: number[] = [];
  let folding = scanner.folding();
  const endRun = (): void => {
    if (run.length > 0) items.push(literal(run, folding));
    run = [];
  };
  scanner.skipIgnored();
  while (!scanner.done && scanner.peek() !== "|" && scanner.peek() !== ")") {
    const start = scanner.index;
    const item = atom(scanner, run.length > 0);
    scanner.skipIgnored();
    const isLiteral = Array.isArray(item);
    if (isLiteral && item.some((code) => code > 255)) {
      scanner.requireUnicode();
      scanner.showsUnicode = true;
    }
    if (isLiteral && !seesQuantifier(scanner)) {
      run.push(...item);
      continue;
    }
    endRun();
    folding = scanner.folding();
    const node = isLiteral ? literal(item, folding) : item;
    if (node) items.push(seesQuantifier(scanner) ? quantified(scanner, node, start) : node);
  }
  endRun();
  return sequence(items);
}

/** With `reset`, as in `(?|...)`, each branch numbers its groups from the same start. */
function branches(scanner: Scanner, reset = false): Node[] {
  const first = scanner.opened;
  const found: Node[] = [];
  let highest = first;
  do {
    if (reset) scanner.opened = first;
    found.push(branch(scanner));
    highest = Math.max(highest, scanner.opened);
  } while (scanner.eat("|"));
  scanner.opened = highest;
  return found;
}

const GRAMMAR: Grammar = { branch, branches };

/** A pattern's tree, and the scanner that has learned the rest about it. */
export interface Parsed {
  readonly root: Node;
  readonly facts: Readonly<Scanner>;
}

export function parsePattern(source: string, flags: string, options: Options): Parsed {
  const scanner = new Scanner(source, modifiersFrom(flags), options);
  const root = alternation(branches(scanner));
  if (scanner.eat(")")) scanner.fail("Unmatched )");
  for (const check of scanner.pending) check();
  for (const check of scanner.lookbehinds) check(root);
  return { root, facts: scanner };
}
