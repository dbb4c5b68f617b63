import type { Parameter } from "../ast/index.ts";
import { isOneOf } from "./characters.ts";
import { declareVariable } from "./declarations.ts";
import { throwQueued } from "./diagnostics.ts";
import { parseExpression } from "./expressions.ts";
import { errors } from "./messages.ts";
import { readWord } from "./names.ts";
import { Precedence } from "./operators.ts";
import type { Parser } from "./parser.ts";
import { expect, queueNear, syntaxError } from "./syntax-errors.ts";

export function parseSignature(parser: Parser): Parameter[] {
  const parameters: Parameter[] = [];
  expect(parser, "(");
  if (parser.sees(",")) syntaxError(parser);
  while (!parser.sees(")")) {
    const parameter = parseParameter(parser);
    checkOrder(parser, parameters.at(-1), parameter);
    parameters.push(parameter);
    parser.scopes.introduce();
    if (!parser.sees(",")) break;
    while (parser.eat(","));
  }
  expect(parser, ")");
  return parameters;
}

function refuse(parser: Parser, message: string): never {
  queueNear(parser, message);
  return throwQueued(parser);
}

function parseParameter(parser: Parser): Parameter {
  const place = parser.locate();
  const sigil = parser.look();
  if (sigil !== "$" && sigil !== "@" && sigil !== "%") return refuse(parser, errors.parameterSigil);
  parser.at++;
  if (parser.look() === "#") refuse(parser, errors.commentAfterSigil);
  if (isOneOf(parser.look(), "$:@%&*\\;{}")) refuse(parser, errors.afterSigil);
  const name = parser.peekWord() && readWord(parser);
  if (name === "_") queueNear(parser, errors.topicAsParameter(`${sigil}_`));
  const variable = name ? declareVariable(parser, place.start, "my", sigil, name) : undefined;
  const optional = parser.peek() === "=" && !isOneOf(parser.look(1), "=~>") && parser.eat("=");
  if (!optional && !isOneOf(parser.peek(), ",)")) refuse(parser, errors.afterParameter);
  const fallback =
    optional && !isOneOf(parser.peek(), ",)") ? parseExpression(parser, Precedence.assignment) : undefined;
  if (optional && sigil !== "$") queueNear(parser, errors.slurpyDefault);
  else if (optional && !fallback && variable) queueNear(parser, errors.missingDefault);
  return { ...place, sigil, variable, optional, fallback };
}

function checkOrder(parser: Parser, previous: Parameter | undefined, { sigil, optional }: Parameter): void {
  if (!previous) return;
  if (previous.sigil !== "$") queueNear(parser, sigil === "$" ? errors.slurpyNotLast : errors.multipleSlurpies);
  else if (previous.optional && sigil === "$" && !optional) queueNear(parser, errors.mandatoryAfterOptional);
}
