/** Statements made of blocks, other than loops. */
import type { Block, Branch, Declaration, Expression, Located, Statement } from "../../ast/index.ts";
import { refuseAwaits } from "../checks/awaits.ts";
import { checkCondition, checkGuard, pardonIfConstant, whenCondition } from "../checks/conditions.ts";
import { checkVoidBlock } from "../checks/void-context.ts";
import { parseDeclared } from "../expressions/declarations.ts";
import { parseExpression } from "../expressions/expressions.ts";
import type { Parser } from "../parser.ts";
import { warn, warnUntilStable } from "../reports/diagnostics.ts";
import { warnings } from "../reports/messages.ts";
import { expect, syntaxError } from "../reports/syntax-errors.ts";
import { eatKeyword, parseBlock } from "./statements.ts";

/** `( EXPR )`, whose declarations are visible in the blocks that follow. */
function parseCondition(parser: Parser): Expression {
  expect(parser, "(");
  const test = parseExpression(parser);
  expect(parser, ")");
  parser.scopes.introduce();
  return test;
}

function parseBranch(parser: Parser, { start, line, pragmas }: Located, negated: boolean): Branch {
  return { start, line, pragmas, test: parseCondition(parser), negated, body: parseBlock(parser) };
}

export function parseIf(parser: Parser, place: Located, negated: boolean): Statement {
  return parser.scoped(() => {
    const branches: Branch[] = [parseBranch(parser, place, negated)];
    for (let next = parser.locate(); eatKeyword(parser, "elsif"); next = parser.locate()) {
      branches.push(parseBranch(parser, next, false));
    }
    if (parser.seesWord("elseif")) warn(parser, warnings.elseif);
    const otherwise = eatKeyword(parser, "else") ? parseBlock(parser) : undefined;
    for (const branch of branches) {
      pardonIfConstant(parser, branch.test, branch.start);
      (branch === branches.at(-1) && !otherwise ? checkGuard : checkCondition)(parser, branch.test, branch.line);
    }
    return { kind: "If", ...place, branches, otherwise };
  });
}

export function parseContinuation(parser: Parser): Block | undefined {
  parser.peek();
  const { at } = parser;
  if (eatKeyword(parser, "continue") && parser.sees("{")) return parseBlock(parser);
  parser.at = at;
  return undefined;
}

export function parseBareBlock(parser: Parser, place: Located): Statement {
  return { kind: "BareBlock", ...place, body: parseBlock(parser), continuation: parseContinuation(parser) };
}

export function parseTry(parser: Parser, place: Located): Statement {
  warnUntilStable(parser, warnings.experimentalTry);
  const body = parseBlock(parser);
  if (!eatKeyword(parser, "catch")) syntaxError(parser);
  warnUntilStable(parser, warnings.experimentalTry);
  const [variable, handler] = parser.scoped((): [Declaration, Block] => {
    expect(parser, "(");
    if (parser.peek() !== "$") syntaxError(parser);
    const target = parseDeclared(parser, "my", parser.at);
    expect(parser, ")");
    parser.scopes.introduce();
    return [{ kind: "Declaration", start: target.start, declarator: "my", target, attributes: [] }, parseBlock(parser)];
  });
  const hasFinalizer = eatKeyword(parser, "finally");
  if (hasFinalizer) warn(parser, warnings.experimentalFinally);
  return { kind: "Try", ...place, body, variable, handler, finalizer: hasFinalizer ? parseBlock(parser) : undefined };
}

export function parseDefer(parser: Parser, place: Located): Statement {
  warn(parser, warnings.experimentalDefer);
  const body = parseBlock(parser);
  checkVoidBlock(parser, body);
  return { kind: "Defer", ...place, body };
}

export function parseGiven(parser: Parser, place: Located): Statement {
  warnUntilStable(parser, warnings.experimentalSwitch("given"));
  return parser.scoped(() => {
    const [topic, body] = [parseCondition(parser), parseBlock(parser)];
    refuseAwaits(parser, "given", body.start);
    return { kind: "Given", ...place, topic, body };
  });
}

/** `when (...) { }`, or `default { }`. */
export function parseWhen(parser: Parser, place: Located, hasTest: boolean): Statement {
  if (hasTest) warnUntilStable(parser, warnings.experimentalSwitch("when"));
  return parser.scoped(() => {
    const test = hasTest ? whenCondition(parseCondition(parser)) : undefined;
    return { kind: "When", ...place, test, body: parseBlock(parser) };
  });
}
