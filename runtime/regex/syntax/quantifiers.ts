import { NOTHING } from "../sets/posix.ts";
import { widthOf } from "./measure.ts";
import type { Scanner } from "./scanner.ts";
import { has, type Node, sequence } from "./tree.ts";

const MAX_COUNT = 65534;

export const QUANTIFIER_BRACES: RegExp = /\{[ \t]*(?=,?[ \t]*\d)(\d*)[ \t]*(?:(,)[ \t]*(\d*)[ \t]*)?\}/y;

export function seesQuantifier(scanner: Scanner): boolean {
  const next = scanner.peek();
  return next === "*" || next === "+" || next === "?" || (next === "{" && scanner.sees(QUANTIFIER_BRACES) !== null);
}

function counts(scanner: Scanner): [number, number] {
  const braces = scanner.take(QUANTIFIER_BRACES);
  if (!braces) {
    const sign = scanner.next();
    return [sign === "+" ? 1 : 0, sign === "?" ? 1 : Infinity];
  }
  const [, low, comma, high] = braces;
  for (const digits of [low, high ?? ""]) {
    const at = scanner.source.lastIndexOf(digits, scanner.index - digits.length) + digits.length;
    if (/^0./.test(digits)) scanner.fail("Invalid quantifier in {,}", at);
    if (Number(digits) > MAX_COUNT) scanner.fail(`Quantifier in {,} bigger than ${MAX_COUNT}`, at);
  }
  return [Number(low), comma ? (high ? Number(high) : Infinity) : Number(low)];
}

function checkZeroWidth(scanner: Scanner, body: Node, max: number, start: number): void {
  if (max < 2 || widthOf(body)[1] > 0) return;
  const written = scanner.source.slice(start, scanner.index);
  if (max !== Infinity) {
    if (!has(body, "group", "code")) scanner.warnUnmarked("Quantifier unexpected on zero-length expression");
  } else if (body.kind === "keep") scanner.fail(`${written} is forbidden - matches null string many times`);
  else if (!has(body, "code")) scanner.warn(`${written} matches null string many times`);
}

/** Applies the quantifier that comes next to `body`, which began at `start`. */
export function quantified(scanner: Scanner, body: Node, start: number): Node {
  const [min, max] = counts(scanner);
  if (min > max) scanner.warn("Quantifier {n,m} with n > m can't match");
  checkZeroWidth(scanner, body, max, start);
  scanner.skipIgnored();
  const lazy = scanner.eat("?");
  const possessive = !lazy && scanner.eat("+");
  if (lazy && min === max) scanner.warn("Useless use of greediness modifier '?'");
  scanner.skipIgnored();
  if (seesQuantifier(scanner)) scanner.fail("Nested quantifiers", scanner.index + 1);
  // The body stays, for its groups can still be recursed into.
  if (min > max) return sequence([{ kind: "set", set: NOTHING }, body]);
  const repeat: Node = { kind: "repeat", body, min, max, lazy };
  return possessive ? { kind: "atomic", body: repeat } : repeat;
}
