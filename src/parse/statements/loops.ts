/** `while`, `until`, and both kinds of `for`. */
import type { Block, Expression, Located, Statement, Variable } from "../../ast/index.ts";
import { refuseAwaits } from "../checks/awaits.ts";
import { loopCondition, negatedCondition } from "../checks/conditions.ts";
import { allowAliasing } from "../checks/lvalues.ts";
import { checkVoidBlock, checkVoidExpression } from "../checks/void-context.ts";
import { allowDeclaredReference, type Declarator, parseClassName, parseDeclared } from "../expressions/declarations.ts";
import { parseExpression } from "../expressions/expressions.ts";
import { named, parseReferent } from "../expressions/variables.ts";
import { topic } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { fail, warnUntilStable } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { expect, syntaxError } from "../reports/syntax-errors.ts";
import { parseContinuation } from "./compound-statements.ts";
import { eatKeyword, parseBlock } from "./statements.ts";

function parseBody(parser: Parser): Block {
  parser.scopes.introduce();
  const body = parseBlock(parser);
  checkVoidBlock(parser, body);
  return body;
}

/** An expression that may be left out, and the token that ends it. */
function parseClause(parser: Parser, terminator: string): Expression | undefined {
  const expression = parser.sees(terminator) ? undefined : parseExpression(parser);
  expect(parser, terminator);
  return expression;
}

export function parseWhile(parser: Parser, place: Located, negated: boolean): Statement {
  return parser.scoped(() => {
    expect(parser, "(");
    if (negated && parser.sees(")")) syntaxError(parser);
    const written = parseClause(parser, ")");
    const test = written && (negated ? negatedCondition : loopCondition)(parser, written);
    const body = parseBody(parser);
    const continuation = parseContinuation(parser);
    return { kind: "While", ...place, initial: undefined, test, step: undefined, body, continuation };
  });
}

export function parseFor(parser: Parser, place: Located): Statement {
  return parser.scoped(() => {
    const iterator = parser.peek() === "(" ? undefined : parseIterator(parser);
    expect(parser, "(");
    const first = !iterator && parser.sees(";") ? undefined : parseExpression(parser);
    if (!iterator && parser.eat(";")) return parseThreePartFor(parser, place, first);
    expect(parser, ")");
    const { variables, byReference } = iterator ?? { variables: [topic(place.start)], byReference: false };
    const list = first ?? syntaxError(parser);
    const body = parseBody(parser);
    const continuation = parseContinuation(parser);
    if (variables.some(({ binding }) => !binding || binding.declarator === "our"))
      refuseAwaits(parser, errors.packageLoop, body.start);
    return { kind: "Foreach", ...place, variables, byReference, list, body, continuation };
  });
}

function parseThreePartFor(parser: Parser, place: Located, initial: Expression | undefined): Statement {
  parser.scopes.introduce();
  const written = parseClause(parser, ";");
  const test = written && loopCondition(parser, written);
  parser.scopes.introduce();
  const step = parseClause(parser, ")");
  for (const clause of [initial, step]) checkVoidExpression(parser, clause, place);
  return { kind: "While", ...place, initial, test, step, body: parseBody(parser), continuation: undefined };
}

function parseIterator(parser: Parser): { variables: Variable[]; byReference: boolean } {
  const keywordAt = parser.at;
  let byReference = parser.eat("\\");
  const declarator = (["my", "our", "state"] as const).find((word) => eatKeyword(parser, word));
  if (declarator && declarator !== "state" && !parser.text.slice(keywordAt, parser.at).includes("CORE::"))
    parseClassName(parser, keywordAt);
  if (declarator && parser.eat("\\")) {
    allowDeclaredReference(parser);
    byReference = true;
  }
  if (byReference) allowAliasing(parser);
  else if (declarator === "my" && parser.eat("("))
    return { variables: parseIteratorList(parser, keywordAt), byReference };
  else if (parser.peek() !== "$")
    return parser.startsWord() || declarator ? fail(parser, errors.missingLoopSigil) : syntaxError(parser);
  return { variables: [parseLoopVariable(parser, declarator, keywordAt)], byReference };
}

function parseIteratorList(parser: Parser, keywordAt: number): Variable[] {
  const variables: Variable[] = [];
  warnUntilStable(parser, warnings.experimentalForList);
  do {
    if (parser.peek() !== "$") syntaxError(parser);
    variables.push(parseDeclared(parser, "my", keywordAt));
    if (!parser.sees(",")) break;
    while (parser.eat(","));
  } while (!parser.sees(")"));
  expect(parser, ")");
  return variables;
}

function parseLoopVariable(parser: Parser, declarator: Declarator | undefined, keywordAt: number): Variable {
  if (declarator) {
    const declared = parseDeclared(parser, declarator, keywordAt);
    if (declared.binding) declared.binding.declarator = "my";
    return declared;
  }
  const sigil = parser.peek();
  const start = parser.offset;
  if (sigil !== "$" && sigil !== "@" && sigil !== "%" && sigil !== "&") return syntaxError(parser);
  parser.at++;
  const variable = named(parser, start, sigil, parseReferent(parser, sigil, "code"));
  if (variable.kind !== "Variable") return syntaxError(parser);
  if (!variable.binding) return variable;
  // The loop has a variable of its own under the name of the outer lexical.
  const { borrows = variable.binding } = variable.binding;
  const binding = {
    ...variable.binding,
    number: parser.bindings++,
    declarator: "my" as const,
    borrows,
  };
  parser.scopes.declare(binding).borrowed = true;
  return { ...variable, binding };
}
