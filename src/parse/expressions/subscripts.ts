/** Subscripts, arrows and postfix dereference, in code and inside strings. */

import { isNumeral, notNumeric, numberIn } from "../../../runtime/values/numerals.ts";
import { isAggregate, isLiteral, isNamed } from "../../ast/forms.ts";
import type { Expression, Named, Sigil, Slice, Variable } from "../../ast/index.ts";
import { acceptBareword } from "../calls/barewords.ts";
import { checkFields } from "../checks/fields.ts";
import { checkScalarOperand } from "../checks/void-context.ts";
import { bareword, builtin, call, dereference, isBareword } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { subscriptText } from "../reports/descriptions.ts";
import { fail, warn, warns } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { expect, queueBefore, syntaxError } from "../reports/syntax-errors.ts";
import { impliedVariable, resolveVariable } from "../resolution.ts";
import { checkArgumentsUse } from "../statements/signatures.ts";
import { afterBlanks, isOneOf } from "../text/characters.ts";
import { qualify, readName, readWord, startsName } from "../text/names.ts";
import { parseExpression, parseItemsUntil } from "./expressions.ts";
import { type Mode, parsePlainScalar } from "./variables.ts";

const QUANTIFIER = /\{[ \t]*(?:\d+[ \t]*(?:,[ \t]*\d*)?|,[ \t]*\d+)[ \t]*\}/y;
const BRACKETED = /\[([^\]]*)\]/y;
const SIMPLE_SUBSCRIPT = /.[\w \t$#+\-'"]*[\]}]/y;
const POSTFIX_IN_STRING = /->(?:\$#?\*|@[*[{])/y;

/** The bracket that opens a subscript here, or the empty string. */
export function nextSubscript(parser: Parser, mode: Mode): string {
  const bracket = mode === "code" ? parser.peek() : parser.look();
  if (bracket !== "[" && bracket !== "{") return "";
  if (mode !== "pattern") return bracket;
  if (bracket === "{") return parser.match(QUANTIFIER) ? "" : bracket;
  return looksLikeIndex(parser.match(BRACKETED)?.[1] ?? "") ? bracket : "";
}

/** In a pattern, `$name[...]` may be an element or a variable before a character class. Perl guesses. */
function looksLikeIndex(inside: string): boolean {
  if (/^(?:\d\d?|-[0-68]\d*)$/.test(inside)) return true;
  if (/^\^|\\[wdsrnftbxcav\d]|\\$|[aA01! ]-[zZ79~]/.test(inside)) return false;
  return /^-?\$|[$@]\w|(?:^|\W)(?:rand|int|scalar|length|shift|pop|ord)\b/.test(inside);
}

export function parseElement(parser: Parser, start: number, container: Named): Expression {
  checkArgumentsUse(parser, "array element", container);
  let key = parseSubscript(parser);
  if (key.kind === "String") checkFields(parser, container, key);
  if (
    key.kind === "String" &&
    container.kind === "Variable" &&
    container.sigil === "@" &&
    !key.bareword &&
    !isNumeral(key.value)
  ) {
    // Perl converts a constant index as it compiles.
    warn(parser, warnings.notNumeric(notNumeric(key.value, "array element", key.utf8)));
    key = { kind: "Number", start: key.start, value: numberIn(key.value, null) };
  }
  if (key.kind === "List" && key.items.length > 1) {
    const written = parser.text.slice(start - parser.source.offset, parser.at);
    if (container.sigil !== "%") {
      if (/^\$\w+\[[\w\s$]*,/.test(written)) warn(parser, warnings.multidimensional(written));
      checkScalarOperand(parser, key);
      return { kind: "Element", start, container, key };
    }
    if (!parser.hasFeature("multidimensional")) queueBefore(parser, errors.multidimensional);
    key = builtin(key.start, "join", [impliedVariable(parser, key.start, "$", ";"), ...key.items]);
  }
  return { kind: "Element", start, container, key };
}

export function parseSlice(parser: Parser, start: number, container: Named, pairs: boolean): Expression {
  const looksSingle = warns(parser, "syntax") && parser.match(SIMPLE_SUBSCRIPT) !== null;
  const keys = parseSubscript(parser);
  checkFields(parser, container, keys);
  const slice: Slice = { kind: "Slice", start, container, keys, pairs };
  if (looksSingle && !pairs && container.kind === "Variable") checkSingleKey(parser, slice, container);
  return slice;
}

function checkSingleKey(parser: Parser, slice: Slice, container: Variable): void {
  const key = slice.keys;
  if (!isOneValue(key) || (parser.source.inside === "code" && parser.match(/[\s)]*=(?![=~>])/y))) return;
  parser.lateWarnings.set(
    slice,
    warnings.scalarSlice(container.name.replace(/^main::/, ""), subscriptText(container, key)),
  );
}

function isOneValue(key: Expression): boolean {
  if (key.kind === "Binary") return key.operator !== "x";
  return (
    isLiteral(key) ||
    isNamed(key, "$") ||
    ["Increment", "Element", "LastIndex", "Unary", "Interpolation"].includes(key.kind)
  );
}

function parseSubscript(parser: Parser): Expression {
  const closer = parser.look() === "[" ? "]" : "}";
  parser.at++;
  if (closer === "}") parser.statementLine = -1;
  if (parser.look() === "") expect(parser, closer);
  const key = (closer === "}" ? parseBareKey(parser) : undefined) ?? parseExpression(parser);
  expect(parser, closer);
  return key;
}

/** A word alone in braces, perhaps after a minus sign, is a string. */
function parseBareKey(parser: Parser): Expression | undefined {
  const { text } = parser;
  const from = afterBlanks(text, parser.at);
  const minus = parser.characterAt(from) === "-";
  const wordStart = minus ? afterBlanks(text, from + 1) : from;
  if (!parser.startsWord(wordStart) || parser.characterAt(afterBlanks(text, parser.wordEnd(wordStart))) !== "}") {
    return undefined;
  }
  parser.at = wordStart;
  return bareword(parser.offset, (minus ? "-" : "") + readWord(parser));
}

/** Everything that can follow a term before an infix operator does. */
export function parsePostfix(parser: Parser, term: Expression, mode: Mode): Expression {
  let node = term;
  // Between subscripts the arrow may be left out.
  let subscripted = term.kind === "Element" || term.kind === "ListSlice";
  for (;;) {
    let next = mode === "code" ? parser.peek() : parser.look();
    if (next === "-" && parser.look(1) === ">") {
      if (mode !== "code" && !arrowInterpolates(parser)) return node;
      parser.at += 2;
      next = parser.peek();
      if (isAggregate(node) && isOneOf(next, "[{")) fail(parser, errors.containerAsReference(node.sigil));
    } else if (!subscripted || !isOneOf(next, mode === "code" ? "[{(" : "[{")) return node;
    subscripted = isOneOf(next, "[{(");
    if (next === "(") {
      parser.at++;
      node = call(node.start, symbolThrough(parser, "&", node), parseItemsUntil(parser, ")"));
    } else if (subscripted) {
      node = parseElement(parser, node.start, symbolThrough(parser, next === "[" ? "@" : "%", node));
    } else {
      node = parsePostfixDereference(parser, node) ?? parseMethodCall(parser, node);
      subscripted = node.kind === "Element";
      if (mode !== "code") return node;
    }
  }
}

function arrowInterpolates(parser: Parser): boolean {
  return (
    isOneOf(parser.look(2), "[{") || (parser.match(POSTFIX_IN_STRING) !== null && parser.hasFeature("postderef_qq"))
  );
}

function parsePostfixDereference(parser: Parser, reference: Expression): Expression | undefined {
  const { start } = reference;
  const sigil = parser.look() as Sigil;
  if (!isOneOf(sigil, "$@%&*")) return undefined;
  if (parser.eat("$#*")) return { kind: "LastIndex", start, array: dereference(start, "@", reference) };
  const next = parser.look(1);
  if (next === "*") {
    parser.at += 2;
    const whole =
      sigil === "*" || sigil === "&" ? symbolThrough(parser, sigil, reference) : dereference(start, sigil, reference);
    return sigil === "&" ? call(start, whole, undefined, true) : whole;
  }
  if (sigil === "$") return undefined;
  parser.at++;
  if (sigil === "&" && parser.eat("(")) {
    return call(start, dereference(start, "&", reference), parseItemsUntil(parser, ")"), true);
  }
  if (sigil === "&" && startsName(parser)) {
    // `$object->&name(...)` calls a sub as a method, with no look-up.
    const callee = resolveVariable(parser, parser.offset, "&", readName(parser));
    const operands = parser.eat("(") ? parseItemsUntil(parser, ")") : [];
    return call(start, callee, [{ ...builtin(start, "scalar", [reference]), implied: true }, ...operands], true);
  }
  if (sigil === "*" && next === "{") return parseElement(parser, start, dereference(start, "*", reference));
  if (!isOneOf(sigil, "@%") || !isOneOf(next, "[{")) return syntaxError(parser);
  return parseSlice(parser, start, dereference(start, next === "[" ? "@" : "%", reference), sigil === "%");
}

function parseMethodCall(parser: Parser, invocant: Expression): Expression {
  if (isBareword(invocant)) acceptBareword(parser, invocant);
  if (parser.look() !== "$" && !startsName(parser)) syntaxError(parser);
  const method = parser.look() === "$" ? parsePlainScalar(parser) : readName(parser);
  const operands = parser.eat("(") ? parseItemsUntil(parser, ")") : [];
  return { kind: "MethodCall", start: invocant.start, invocant, method, arguments: operands };
}

/** A literal name before an arrow is looked up at once, so `strict refs` does not see it. */
function symbolThrough(parser: Parser, sigil: Sigil, reference: Expression): Named {
  return reference.kind === "String" && !reference.bareword && /^[A-Za-z_]\w*(?:::\w+)*$/.test(reference.value)
    ? resolveVariable(parser, reference.start, sigil, qualify(parser, reference.value))
    : dereference(reference.start, sigil, reference);
}
