/** `my`, `our` and `state`. */

import type { Binding, Declaration, Expression, List, Variable } from "../../ast/index.ts";
import { perform } from "../actions.ts";
import { blockOf, builtin, dereference, global, implicitSub, list, reference } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { describe, describeOperator } from "../reports/descriptions.ts";
import { fail, warn, warns } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { expect, queueNear, queueQuoting, syntaxError } from "../reports/syntax-errors.ts";
import { parseAttributes } from "../statements/attributes.ts";
import { isOneOf } from "../text/characters.ts";
import { displayName, isAlwaysMain, isQualified, qualify, readName, startsName } from "../text/names.ts";
import { parseExpression } from "./expressions.ts";
import { Precedence } from "./operators.ts";
import { parseReferent } from "./variables.ts";

export type Declarator = Binding["declarator"];

/** `my $a, $b = ...` */
const UNPARENTHESIZED_LIST = /(?:,\s*[$@%*]\w+\s*)+[;=]/y;

export function isDeclarator(word: string): word is Declarator {
  return word === "my" || word === "our" || word === "state";
}

/** Adds a name to the current scope. It is visible from the next `introduce`. */
export function declare(parser: Parser, declarator: Declarator, sigil: Binding["sigil"], name: string): Binding {
  const binding: Binding = { number: parser.bindings++, sigil, name, declarator };
  if (declarator === "our") binding.package = isAlwaysMain(name) ? "main" : parser.pragmas.package;
  if (warns(parser, "shadow")) checkShadowing(parser, binding);
  parser.scopes.declare(binding);
  return binding;
}

function checkShadowing(parser: Parser, { sigil, name, declarator, package: home }: Binding): void {
  const earlier = parser.scopes.latest(sigil, name);
  if (!earlier) return;
  const sameScope = parser.scopes.isInnermost(earlier);
  if (declarator !== "our" || earlier.binding.declarator !== "our") {
    if (sameScope) warn(parser, warnings.masks(declarator, sigil + name, earlier.visible ? "scope" : "statement"));
  } else if (
    earlier.binding.package === home &&
    !parser.options.outer?.includes(earlier.binding) &&
    earlier.owner === parser.scopes.sub
  ) {
    warn(parser, warnings.redeclared(sigil + name));
    if (!sameScope) warn(parser, warnings.meantLocal);
  }
}

export function declareVariable(
  parser: Parser,
  start: number,
  declarator: Declarator,
  sigil: Binding["sigil"],
  name: string,
): Variable {
  const binding = declare(parser, declarator, sigil, name);
  if (declarator !== "our") return { kind: "Variable", start, sigil, name, binding };
  const qualified = qualify(parser, name);
  parser.compileTime.mention(sigil, qualified);
  return global(start, sigil, qualified);
}

/** One variable after a declarator, whose keyword starts at `keywordAt`. */
export function parseDeclared(parser: Parser, declarator: Declarator, keywordAt: number): Variable {
  const sigil = parser.peek();
  const start = parser.offset;
  if (sigil !== "$" && sigil !== "@" && sigil !== "%") return syntaxError(parser);
  parser.noteLine();
  parser.at++;
  const name = parseReferent(parser, sigil, "code");
  if (typeof name !== "string") {
    queueNear(parser, errors.cannotDeclare(describe(dereference(start, sigil, name)), declarator));
    return global(start, sigil, "main::_");
  }
  if (isQualified(name)) queueQuoting(parser, errors.packageInDeclaration(sigil + name, declarator), keywordAt);
  else if (declarator !== "our" && (name === "_" || (isAlwaysMain(name) && !/^[A-Z]/.test(name)))) {
    const shown = sigil + displayName(name).replace(/^\{(.+)\}$/, "$1");
    queueQuoting(parser, errors.globalInDeclaration(shown, declarator), keywordAt);
  }
  return declareVariable(parser, start, declarator, sigil, name);
}

/** The class in `my Dog $spot`, which must exist. */
export function parseClassName(parser: Parser, keywordAt: number): string | undefined {
  parser.peek();
  if (!startsName(parser)) return undefined;
  const name = readName(parser);
  const { compileTime } = parser;
  if (name === "__PACKAGE__") return parser.pragmas.package;
  const kind = compileTime.sub(qualify(parser, name))?.word ?? name.replace(/::$/, "");
  if (!compileTime.hasPackage(kind)) queueQuoting(parser, errors.noSuchClass(name), keywordAt);
  return kind;
}

export function parseDeclaration(parser: Parser, start: number, declarator: Declarator): Expression {
  const keywordAt = start - parser.source.offset;
  const kind = parseClassName(parser, keywordAt);
  if (parser.eat("\\")) {
    allowDeclaredReference(parser);
    const declaration = parseDeclaration(parser, start, declarator);
    if (parser.sees("**")) queueNear(parser, errors.cannotDeclare(describeOperator("**"), declarator));
    return reference(declaration);
  }
  const parenthesized = parser.look() === "(";
  const target = parenthesized
    ? parseDeclaredList(parser, declarator, keywordAt)
    : parseDeclared(parser, declarator, keywordAt);
  if (kind && target.kind === "Variable" && target.binding) target.binding.class = kind;
  if (parser.sees(":=")) fail(parser, errors.emptyAttributeList);
  const attributes = parseAttributes(parser, true);
  if (!parenthesized) checkMissingParentheses(parser, declarator);
  const declaration: Declaration = { kind: "Declaration", start, declarator, target, attributes };
  if (declarator === "our" && attributes.length > 0) return appliedAtOnce(parser, declaration);
  return target.kind === "List" && target.items.some(({ kind }) => kind === "Reference")
    ? distribute(declaration, target)
    : declaration;
}

/** The attributes of a package variable are applied as it is compiled. */
function appliedAtOnce(parser: Parser, declaration: Declaration): Declaration {
  const place = { start: declaration.start, line: parser.line, pragmas: parser.pragmas };
  const sub = implicitSub(place, `${place.pragmas.package}::BEGIN`, blockOf(place, declaration), place.line);
  perform(parser, { kind: "PhaseBlock", ...place, phase: "BEGIN", sub });
  return { ...declaration, attributes: [] };
}

/** `my ($a, \@b)` is `(my $a, \my @b)`. */
function distribute(declaration: Declaration, item: Expression): Expression {
  if (item.kind === "Variable") return { ...declaration, target: item };
  if (item.kind === "Reference") return reference(distribute(declaration, item.operand));
  if (item.kind !== "List") return item;
  const items = item.items.map((inner) => distribute(declaration, inner));
  return list(item.start, items, true);
}

export function allowDeclaredReference(parser: Parser): void {
  if (!parser.hasFeature("declared_refs")) fail(parser, errors.declaredReferencesOff);
  warn(parser, warnings.experimentalDeclaredReferences);
}

function parseDeclaredList(parser: Parser, declarator: Declarator, keywordAt: number): List {
  const start = parser.offset;
  const items: Expression[] = [];
  parser.noteLine();
  parser.at++;
  while (parser.peek() !== ")") {
    const item = parseDeclaredItem(parser, declarator, keywordAt);
    items.push(...(item.kind === "List" ? item.items : [item]));
    if (!parser.eat(",") && !parser.eat("=>")) break;
    while (parser.peek() === ",") parser.at++;
  }
  expect(parser, ")");
  return list(start, items, true);
}

function parseDeclaredItem(parser: Parser, declarator: Declarator, keywordAt: number): Expression {
  const first = parser.peek();
  const start = parser.offset;
  if (first === "(") return parseDeclaredList(parser, declarator, keywordAt);
  if (parser.eatWord("undef")) {
    parser.at += parser.match(/\s*\(\s*\)/y)?.[0].length ?? 0;
    return builtin(start, "undef", []);
  }
  if (parser.eat("\\")) {
    allowDeclaredReference(parser);
    return reference(parseDeclaredItem(parser, declarator, keywordAt));
  }
  if (isOneOf(first, "$@%") && !parser.match(/.\w+\s*(?:[[{?.+*]|->|=(?!>))/y))
    return parseDeclared(parser, declarator, keywordAt);
  const word = parser.peekWord();
  if (isDeclarator(word)) queueNear(parser, errors.redeclaration(word, declarator));
  const item = parseExpression(parser, Precedence.assignment);
  if (!isDeclarator(word)) queueNear(parser, errors.cannotDeclare(describe(item), declarator));
  return item;
}

export function checkMissingParentheses(parser: Parser, word: string): void {
  const rest = parser.peek() === "," ? parser.match(UNPARENTHESIZED_LIST)?.[0] : undefined;
  if (rest && (word === "local" || !rest.includes("*"))) warn(parser, warnings.missingParentheses(word));
}
