import { withOtherCases } from "../sets/folding.ts";
import { type CharacterSet, intersection, not, setOf, union } from "../sets/set.ts";
import { bracketedSet, escapedMember, firstOfSequence, posixMember } from "./brackets.ts";
import { modifiersFrom, type Scanner } from "./scanner.ts";

function difference(left: CharacterSet, right: CharacterSet): CharacterSet {
  return intersection([left, not(right)]);
}

function operator(scanner: Scanner, operators: RegExp): string | undefined {
  scanner.skipIgnored();
  return scanner.take(operators)?.[0];
}

/** A `qr/(?[ ])/` that was interpolated, from after its flags. */
function interpolated(scanner: Scanner, flags: string): CharacterSet {
  const outer = scanner.modifiers;
  scanner.modifiers = modifiersFrom(flags);
  const nested = scanner.take(/\(\?\^([a-z]*):/y);
  if (!nested && !scanner.eat("(?[")) scanner.fail("Expecting interpolated extended charclass");
  const set = nested ? interpolated(scanner, nested[1]) : setExpression(scanner);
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
  const flags = scanner.take(/\(\?\^([a-z]*):/y);
  if (flags) return interpolated(scanner, flags[1]);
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
