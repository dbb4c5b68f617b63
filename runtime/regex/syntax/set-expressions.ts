import { usePart } from "../../values/optional-parts.ts";
import { withOtherCases } from "../sets/folding.ts";
import { type CharacterSet, intersection, not, setOf, union } from "../sets/set.ts";
import { bracketedSet, escapedMember, firstOfSequence, posixMember } from "./brackets.ts";
import { inlineModifiers } from "./inline-modifiers.ts";
import type { Scanner } from "./scanner.ts";

function difference(left: CharacterSet, right: CharacterSet): CharacterSet {
  return intersection([left, not(right)]);
}

function operator(scanner: Scanner, operators: RegExp): string | undefined {
  scanner.skipIgnored();
  return scanner.take(operators)?.[0];
}

const MODIFIED_GROUP = /\(\?(?=[-^a-z]+:)/y;

/** A `qr/(?[ ])/` that was interpolated, from its flags. */
function interpolated(scanner: Scanner): CharacterSet {
  const outer = scanner.modifiers;
  scanner.modifiers = inlineModifiers(scanner);
  scanner.index++;
  scanner.skipIgnored();
  const nested = scanner.take(MODIFIED_GROUP);
  if (!nested && !scanner.eat("(?[")) scanner.fail("Expecting interpolated extended charclass");
  const set = nested ? interpolated(scanner) : setExpression(scanner);
  scanner.skipIgnored();
  if (!scanner.eat(")")) scanner.fail("Expecting interpolated extended charclass");
  scanner.modifiers = outer;
  return set;
}

function escaped(scanner: Scanner): CharacterSet {
  const member = escapedMember(scanner);
  if (typeof member !== "number" && !Array.isArray(member)) return member;
  const code = Array.isArray(member) ? firstOfSequence(scanner, member) : member;
  const folding = scanner.folding();
  return folding ? withOtherCases([code, code], folding) : setOf([code]);
}

function operand(scanner: Scanner): CharacterSet {
  if (operator(scanner, /!/y)) return not(operand(scanner));
  if (scanner.take(MODIFIED_GROUP)) return interpolated(scanner);
  const posix = posixMember(scanner);
  if (posix) return posix;
  const character = scanner.next();
  if (character === "[") return bracketedSet(scanner);
  if (character === "\\") return escaped(scanner);
  if (character === "(") {
    const set = sum(scanner);
    return scanner.eat(")") ? set : scanner.peek() === "]" ? scanner.fail("Unmatched (") : failAfterOperand(scanner);
  }
  if (character === "") scanner.fail("Syntax error in (?[...])");
  if (character === "]") scanner.fail("Incomplete expression within '(?[ ])'", scanner.index - 1);
  if (character === ")") scanner.fail("Unexpected ')'");
  if ("&+|-^".includes(character)) scanner.fail(`Unexpected binary operator '${character}' with no preceding operand`);
  return scanner.fail("Unexpected character");
}

function failAfterOperand(scanner: Scanner): never {
  if (scanner.eat("(")) scanner.fail("Unexpected '(' with no preceding operator");
  operand(scanner);
  scanner.fail("Operand with no preceding operator", scanner.index - Number(scanner.peek(-1) === "]"));
}

function product(scanner: Scanner): CharacterSet {
  let set = operand(scanner);
  while (operator(scanner, /&/y)) set = intersection([set, operand(scanner)]);
  return set;
}

function sum(scanner: Scanner): CharacterSet {
  let set = product(scanner);
  for (let sign = operator(scanner, /[-+|^]/y); sign; sign = operator(scanner, /[-+|^]/y)) {
    const right = product(scanner);
    if (sign === "-") set = difference(set, right);
    else set = union(sign === "^" ? [difference(set, right), difference(right, set)] : [set, right]);
  }
  return set;
}

/** `(?[ ... ])`, from after its bracket. It always has Unicode rules and `/xx`. */
export function setExpression(scanner: Scanner): CharacterSet {
  usePart("set-expressions");
  const { modifiers, strict } = scanner;
  scanner.requireUnicode();
  scanner.modifiers = {
    ...modifiers,
    extended: 2,
    charset: modifiers.charset.startsWith("a") ? modifiers.charset : "u",
  };
  scanner.strict = true;
  const set = sum(scanner);
  if (!scanner.eat("]")) failAfterOperand(scanner);
  if (!scanner.eat(")")) scanner.fail("Unexpected ']' with no following ')' in (?[...");
  scanner.modifiers = modifiers;
  scanner.strict = strict;
  return set;
}
