import type { Scanner } from "./scanner.ts";
import type { Node } from "./tree.ts";

const NONEXISTENT = "Reference to nonexistent group";

export function groupName(scanner: Scanner): string {
  const name =
    scanner.take(/[A-Za-z_]\w*(?![\x80-\uffff])/y) ??
    scanner.take(/(?=[\p{Alpha}_])[\p{XIDS}_][\p{Alpha}\p{M}\p{Nd}\p{Pc}\p{Join_C}]*/uy);
  if (name || scanner.done) return name?.[0] ?? "";
  return scanner.fail("Group name must start with a non-digit word character", scanner.index + 1);
}

/** Reads a name and what closes it. The list is filled in once every group is known. */
export function namedGroups(scanner: Scanner, close: string, opening: string): number[] {
  const padded = close === "}";
  if (padded) scanner.take(/[ \t]*/y);
  const name = groupName(scanner);
  const at = scanner.index;
  if (padded) scanner.take(/[ \t]*/y);
  if (!scanner.eat(close)) scanner.fail(`Sequence ${opening}... not terminated`);
  const groups: number[] = [];
  scanner.pending.push(() =>
    groups.push(...(scanner.names.get(name) ?? scanner.fail("Reference to nonexistent named group", at))),
  );
  return groups;
}

function existing(scanner: Scanner, number: number): number[] {
  const at = scanner.index;
  scanner.pending.push(() => number > scanner.groups && scanner.fail(NONEXISTENT, at));
  return [number];
}

export function backreference(scanner: Scanner, groups: number[]): Node {
  return { kind: "backreference", groups, folding: scanner.folding() };
}

/** `\1`, from its first digit, unless it is an octal escape. */
export function numberedReference(scanner: Scanner): Node | undefined {
  const [digits] = scanner.sees(/\d+/y) as RegExpExecArray;
  const number = Number(digits);
  if (number > 9 && number > scanner.opened && digits[0] < "8") return undefined;
  scanner.index += digits.length;
  return backreference(scanner, existing(scanner, number));
}

/** After `\g`. */
export function generalReference(scanner: Scanner): Node {
  const braced = scanner.eat("{");
  const found = scanner.take(braced ? /[ \t]*(-?)(\d+)[ \t]*/y : /(-?)(\d+)/y);
  if (!found && braced) return backreference(scanner, namedGroups(scanner, "}", "\\g{"));
  if (!found) scanner.fail("Unterminated \\g... pattern");
  if (braced && !scanner.eat("}")) scanner.fail("Unterminated \\g{...} pattern");
  const [, relative, digits] = found;
  const at = found.index + found[0].indexOf(digits);
  if (Number(digits) === 0) scanner.fail("Reference to invalid group 0", at);
  if (digits[0] === "0" || Number(digits) >= 2 ** 31) scanner.fail(NONEXISTENT, at);
  const number = relative ? scanner.opened + 1 - Number(digits) : Number(digits);
  if (number < 1) scanner.fail("Reference to nonexistent or unclosed group", at);
  return backreference(scanner, existing(scanner, number));
}

/** After `\k`. */
export function namedReference(scanner: Scanner): Node {
  const [open] = scanner.take(/[<'{]/y) ?? scanner.fail("Sequence \\k... not terminated");
  return backreference(scanner, namedGroups(scanner, open === "<" ? ">" : open === "{" ? "}" : open, `\\k${open}`));
}

/** `(?1)`, `(?-1)`, `(?+1)` and `(?R)`, from after the question mark. */
export function numberedRecursion(scanner: Scanner): Node | undefined {
  if (scanner.take(/[R0]/y)) {
    if (!scanner.eat(")")) scanner.failUnmarked("Sequence (?R) not terminated");
    return { kind: "recursion", groups: [0] };
  }
  const found = scanner.take(/([-+]?)([1-9]\d*)/y);
  if (!found) return scanner.eat("+") ? scanner.fail("Illegal pattern", scanner.index + 1) : undefined;
  const [, sign, digits] = found;
  if (Number(digits) >= 2 ** 31) scanner.fail("Invalid reference to group");
  if (!scanner.eat(")")) scanner.fail("Expecting close bracket");
  const number = sign === "-" ? scanner.opened + 1 - Number(digits) : Number(digits) + (sign ? scanner.opened : 0);
  if (number < 1) scanner.fail(NONEXISTENT);
  return { kind: "recursion", groups: existing(scanner, number) };
}
