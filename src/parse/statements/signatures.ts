import type { Expression, Parameter } from "../../ast/index.ts";
import { declareVariable } from "../expressions/declarations.ts";
import { parseExpression } from "../expressions/expressions.ts";
import { Precedence } from "../expressions/operators.ts";
import type { Parser } from "../parser.ts";
import { throwQueued, warn, warnOfLaterExperiment } from "../reports/diagnostics.ts";
import { errors, laterExperiments, warnings } from "../reports/messages.ts";
import { expect, queueNear, queueQuoting, syntaxError } from "../reports/syntax-errors.ts";
import { isOneOf } from "../text/characters.ts";
import { readWord } from "../text/names.ts";

export function parseSignature(parser: Parser): Parameter[] {
  const parameters: Parameter[] = [];
  expect(parser, "(");
  if (parser.sees(",")) syntaxError(parser);
  while (!parser.sees(")")) {
    const parameter = parseParameter(parser);
    if (parameter.isNamed && !parameters.some(({ isNamed }) => isNamed))
      warnOfLaterExperiment(parser, laterExperiments.namedParameters);
    checkOrder(parser, parameters, parameter);
    parameters.push(parameter);
    parser.scopes.introduce();
    if (!parser.sees(",")) break;
    while (parser.eat(","));
  }
  expect(parser, ")");
  return parameters;
}

/** Perl quotes the source from the token before the parameter: first as far as `end`, then to the next parameter. */
function refuse(parser: Parser, message: string, from: number, end?: number): never {
  const rest = parser.at + (parser.match(/[^,)]*/y)?.[0].length ?? 0);
  const previous = parser.text.slice(0, from).trimEnd().length - 1;
  parser.at = end ?? rest;
  queueQuoting(parser, message, previous);
  parser.at = rest;
  queueQuoting(parser, errors.syntax, previous);
  return throwQueued(parser);
}

function parseParameter(parser: Parser): Parameter {
  const place = parser.locate();
  const { at } = parser;
  const isNamed = parser.match(/:\s*[$@%]/y) !== null && parser.eat(":");
  const sigil = parser.peek();
  if (isNamed && sigil !== "$") refuse(parser, errors.namedParameterSigil, at, at + 2);
  if (sigil !== "$" && sigil !== "@" && sigil !== "%") return refuse(parser, errors.parameterSigil, at, at + 1);
  parser.at++;
  if (parser.look() === "#") refuse(parser, errors.commentAfterSigil, at, at + 1);
  if (isOneOf(parser.look(), "$:@%&*\\;{}")) refuse(parser, errors.afterSigil, at, at + 1);
  const name = parser.peekWord() && readWord(parser);
  if (name === "_") queueNear(parser, errors.topicAsParameter(`${sigil}_`));
  const variable = name ? declareVariable(parser, place.start, "my", sigil, name) : undefined;
  if (isNamed && !variable) queueNear(parser, errors.namelessParameter);
  const replaces = parser.eat("//=") ? "//" : parser.eat("||=") ? "||" : undefined;
  const optional =
    replaces !== undefined || (parser.peek() === "=" && !isOneOf(parser.look(1), "=~>") && parser.eat("="));
  if (!optional && !isOneOf(parser.peek(), ",)")) refuse(parser, errors.afterParameter, at);
  const fallback =
    optional && !isOneOf(parser.peek(), ",)") ? parseExpression(parser, Precedence.assignment) : undefined;
  if (optional && sigil !== "$") queueNear(parser, errors.slurpyDefault);
  else if (optional && !fallback && variable) queueNear(parser, errors.missingDefault);
  return { sigil, variable, optional, fallback, ...(replaces && { replaces }), ...(isNamed && { isNamed }), ...place };
}

function checkOrder(parser: Parser, earlier: Parameter[], { sigil, optional, isNamed, variable }: Parameter): void {
  if (earlier.some((parameter) => parameter.sigil !== "$")) {
    queueNear(parser, sigil === "$" ? errors.slurpyNotLast : errors.multipleSlurpies);
  } else if (sigil === "$" && !isNamed && earlier.some((parameter) => parameter.isNamed)) {
    queueNear(parser, errors.positionalAfterNamed);
  } else if (isNamed && earlier.some((other) => other.isNamed && other.variable?.name === variable?.name)) {
    queueNear(parser, errors.duplicateParameter);
  } else if (sigil === "$" && !optional && earlier.some((parameter) => parameter.optional && !parameter.isNamed)) {
    queueNear(parser, errors.mandatoryAfterOptional);
  }
}

/** Warns if `operand` is `@_` in a sub with a signature. Without an operand, the operation uses `@_` unasked. */
export function checkArgumentsUse(parser: Parser, operation: string, operand?: Expression): void {
  if (!parser.scopes.sub.hasSignature) return;
  if (operand && (operand.kind !== "Variable" || operand.sigil !== "@" || operand.name !== "main::_")) return;
  warn(parser, warnings.argumentsWithSignature(operand ? "Use" : "Implicit use", operation));
}
