/** List operators that take a handle, a block or a sub before their list, with no comma between. */

import { isNamed } from "../../ast/forms.ts";
import type { Block, Expression, ListTransform } from "../../ast/index.ts";
import { refuseAwaits } from "../checks/awaits.ts";
import { seesAnonymousHash } from "../expressions/braces.ts";
import { parseItems, parseItemsUntil, startsTerm } from "../expressions/expressions.ts";
import { peekOperator } from "../expressions/operators.ts";
import { blockValue, parseVariable } from "../expressions/variables.ts";
import { builtin, topic } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { fail, throwQueued, warn, warnOfLaterExperiment, warns } from "../reports/diagnostics.ts";
import { errors, laterExperiments, warnings } from "../reports/messages.ts";
import { queueNear } from "../reports/syntax-errors.ts";
import { resolveVariable } from "../resolution.ts";
import { parseOperandBlock } from "../statements/statements.ts";
import { isSpace } from "../text/characters.ts";
import { isCoreKeyword, isKeyword } from "../text/keywords.ts";
import { readName, startsName } from "../text/names.ts";
import { parseHandleWord } from "./barewords.ts";

/** After `print $x` and a space, these start the list, though they could be operators. */
const TERM_LIKE = /[&*<%][A-Za-z_]|\.\d|[-+][^\s=>]|\/[^\s=/]|<<[^\s=]/y;
/** A bareword before an operator that no list can start with is no handle. */
const WORD_AS_OPERAND = /\s*\w+\s*(?:\.(?!\d)|\?|[=!]=|\|\||&&)/y;
/** `print (...) . "x"` prints only what is in the parentheses. */
const HARMLESS_AFTER_PARENTHESES = /\s*(?:[;&|})\]/!=]|[oaiuwef]|$)/y;

function parseList(parser: Parser, parenthesized: boolean): Expression[] {
  return parenthesized ? parseItemsUntil(parser, ")") : parseItems(parser);
}

/** A block or a scalar variable before the list. A scalar that turns out to start the list is left pending. */
function parseIndirect(parser: Parser): Block | Expression | undefined {
  const first = parser.peek();
  if (first === "{") return seesAnonymousHash(parser) ? undefined : parseOperandBlock(parser);
  if (first !== "$") return undefined;
  const variable = parseVariable(parser, "code");
  if (isNamed(variable, "$") && startsList(parser)) return variable;
  parser.pendingTerm = variable;
  return undefined;
}

function startsList(parser: Parser): boolean {
  if (!startsTerm(parser)) return false;
  if (parser.match(/\+\+\s*[^\s$]|--\s*[^\s$]/y)) return false;
  if (isSpace(parser.code(-1)) && parser.match(TERM_LIKE)) return true;
  return !peekOperator(parser);
}

/** `print`, `printf` and `say`, and `exec` and `system`, whose indirect object is the program. */
export function parsePrint(parser: Parser, start: number, name: string): Expression {
  parser.noteLine();
  const prints = name !== "exec" && name !== "system";
  const spaced = parser.look() === " " && parser.look(1) === "(";
  const parenthesized = parser.eat("(");
  const handle = prints && !parser.match(WORD_AS_OPERAND) ? parseHandleWord(parser) : undefined;
  if (handle && parser.peek() === ",") fail(parser, errors.commaAfter("filehandle"));
  const indirect = handle ?? parseIndirect(parser);
  const node = builtin(start, name, parseList(parser, parenthesized), parenthesized);
  if (indirect) node.indirect = indirect.kind === "Block" ? blockValue(indirect) : indirect;
  if (prints && node.arguments.length === 0) node.arguments.push(topic(start));
  if (prints && spaced && !parser.match(HARMLESS_AFTER_PARENTHESES)) warn(parser, warnings.interpretedAsFunction(name));
  return node;
}

export function parseListTransform(parser: Parser, start: number, name: ListTransform["name"]): Expression {
  if (name === "any" || name === "all") warnOfLaterExperiment(parser, laterExperiments.keyword(name));
  parser.noteLine();
  const parenthesized = parser.eat("(");
  const block = parser.peek() === "{" && !seesAnonymousHash(parser) ? parseOperandBlock(parser) : undefined;
  if (block) refuseAwaits(parser, name, start);
  if (!block && parser.match(/\$\w+\s+[(@]/y)) {
    queueNear(parser, errors.missingComma(name));
    throwQueued(parser);
  }
  const items = parseList(parser, parenthesized);
  const body = block ?? items.shift();
  if (!body) queueNear(parser, errors.notEnoughArguments(name));
  return { kind: "ListTransform", start, name, body: body ?? topic(start), items };
}

export function parseSort(parser: Parser, start: number): Expression {
  parser.noteLine();
  const spaced = parser.look() === " " && parser.look(1) === "(";
  const parenthesized = parser.eat("(");
  const comparator = parseComparatorName(parser, parenthesized) ?? parseIndirect(parser);
  refuseAwaits(parser, "sort", start);
  if (comparator?.kind === "Block" && warns(parser, "syntax")) checkComparator(parser, comparator);
  const items = parseList(parser, parenthesized);
  if (spaced && !parser.match(HARMLESS_AFTER_PARENTHESES)) warn(parser, warnings.interpretedAsFunction("sort"));
  if (items.length === 0 && !comparator) queueNear(parser, errors.notEnoughArguments("sort"));
  return { kind: "Sort", start, comparator, items };
}

/** Any word but a keyword names the comparator, except in `sort(name(...))`. */
function parseComparatorName(parser: Parser, parenthesized: boolean): Expression | undefined {
  const word = parser.peekWord();
  const { at, offset } = parser;
  if (!startsName(parser)) return undefined;
  const name = readName(parser);
  const isBuiltin =
    (name === word && isKeyword(parser, word)) || (word === "CORE" && isCoreKeyword(name.slice("CORE::".length)));
  if (!isBuiltin && !(parenthesized && parser.look() === "(")) {
    if (startsTerm(parser)) return resolveVariable(parser, offset, "&", name);
    if (parser.look() === "," && !parser.compileTime.sub(resolveVariable(parser, offset, "&", name).name)) {
      fail(parser, errors.commaAfter("subroutine name"));
    }
  }
  parser.at = at;
  return undefined;
}

function checkComparator(parser: Parser, { statements }: Block): void {
  const [only] = statements;
  if (statements.length !== 1 || only.kind !== "ExpressionStatement") return;
  const comparison = only.expression;
  if (comparison.kind !== "Binary" || (comparison.operator !== "<=>" && comparison.operator !== "cmp")) return;
  for (const operand of [comparison.left, comparison.right]) {
    if (operand.kind !== "Variable" || !operand.binding || operand.sigil !== "$") continue;
    if (operand.name === "a" || operand.name === "b")
      warn(parser, warnings.sortVariable(operand.binding.declarator, operand.name));
  }
}
