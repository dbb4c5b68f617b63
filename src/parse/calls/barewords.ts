/** Words that are no keywords: calls, indirect method calls, handles, class names and plain strings. */

import { HINT_STRICT_SUBS } from "../../../runtime/values/site.ts";
import { unwrap } from "../../ast/forms.ts";
import type { Expression, StringLiteral, Variable } from "../../ast/index.ts";
import { parseItems, parseItemsUntil } from "../expressions/expressions.ts";
import { blockValue, parsePlainScalar } from "../expressions/variables.ts";
import { beforeFatComma } from "../expressions/words.ts";
import { bareword, isBareword, verbatim } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { fail, queue, warn, warns } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { resolveVariable, subName } from "../resolution.ts";
import { parseOperandBlock } from "../statements/statements.ts";
import { isOneOf } from "../text/characters.ts";
import { isKeyword } from "../text/keywords.ts";
import { isAlwaysMain, nameEnd, qualify, readName, startsName } from "../text/names.ts";
import { parseSubCall } from "./sub-calls.ts";

/** The sub that a word names here, if one is declared. */
export function findSub(parser: Parser, name: string): { prototype?: string | undefined } | undefined {
  const binding = parser.scopes.find("&", name)?.binding;
  if (binding && binding.declarator !== "our") return binding;
  const qualified = binding ? `${binding.package}::${name}` : subName(parser, name);
  return parser.compileTime.sub(qualified) ?? parser.abandoned.get(qualified) ?? binding;
}

export function parseBareword(parser: Parser): Expression {
  const start = parser.offset;
  parser.noteLine();
  const name = readName(parser);
  if (parser.look() === "$" && name.endsWith("::")) fail(parser, errors.badName(name));
  if (parser.look() === "'" && !findSub(parser, name)) fail(parser, errors.badName(`${name}'`));
  if (name.endsWith("::") && name.length > 2) return packageName(parser, start, name);
  const sub = findSub(parser, name);
  const { line } = parser;
  if (parser.peek() !== "(") {
    const indirect = parseIndirectCall(parser, start, name, sub);
    if (indirect) return indirect;
    if (!sub) return plainWord(parser, bareword(start, name), line);
  }
  const callee = resolveVariable(parser, start, "&", name);
  if (!sub && warns(parser, "prototype")) parser.earlyCalls.push({ name: callee.name, line, pragmas: parser.pragmas });
  return parseSubCall(parser, callee, sub?.prototype);
}

/** `Name::` is always a string. */
function packageName(parser: Parser, start: number, written: string): Expression {
  const name = written.slice(0, -2);
  if (!parser.compileTime.hasPackage(name)) warn(parser, warnings.nonexistentPackage(written));
  return { ...verbatim(start, name, true), bareword: true };
}

function plainWord(parser: Parser, word: StringLiteral, line: number): Expression {
  if (parser.sees("->")) return word;
  if (parser.hasHint(HINT_STRICT_SUBS)) parser.strictBarewords.set(word, { file: parser.pragmas.file, line });
  else if (parser.characterAt(word.start - parser.source.offset - 1) !== "-") checkReserved(parser, word.value);
  return word;
}

function checkReserved(parser: Parser, word: string): void {
  if (/^[a-z]+$/.test(word) && !parser.compileTime.hasPackage(word)) warn(parser, warnings.reservedWord(word));
}

/** Lets a bareword stand under `strict subs`, where the syntax asks for a name. */
export function acceptBareword(parser: Parser, node: Expression): void {
  if (node.kind === "String") parser.strictBarewords.delete(node);
}

/** Perl refuses barewords only once the sub or unit around them is complete, and free of other errors. */
export function refuseBarewords(parser: Parser): void {
  if (parser.errors.length === 0) {
    for (const [word, { file, line }] of parser.strictBarewords)
      queue(parser, errors.strictBareword(word.value), line, file);
  }
  parser.strictBarewords.clear();
}

/** At the end of a sub or unit. `own` is the sub itself, when it has a prototype that is not in force yet. */
export function checkEarlyCalls(parser: Parser, own: string | undefined): void {
  for (const call of parser.earlyCalls) {
    if (call.name === own || parser.compileTime.sub(call.name)?.prototype !== undefined) {
      warn(parser, warnings.tooEarlyForPrototype(call.name), call);
    }
  }
}

export function handleNamed(parser: Parser, start: number, name: string): Variable {
  const qualified = qualify(parser, name);
  if (
    !isAlwaysMain(qualified.replace(/^main::/, "")) &&
    name !== "DATA" &&
    !parser.hasFeature("bareword_filehandles")
  ) {
    queue(parser, errors.barewordHandle(name));
  }
  parser.compileTime.mention("*", qualified, parser.line);
  parser.handles.add(qualified);
  return { kind: "Variable", start, sigil: "*", name: qualified, bareword: true };
}

/** Where a handle is wanted, a bareword is its glob. */
export function asHandle(parser: Parser, node: Expression): Expression {
  const inner = unwrap(node);
  if (!isBareword(inner)) return node;
  acceptBareword(parser, inner);
  return handleNamed(parser, inner.start, inner.value);
}

/** Reads a word that stands where a handle may, unless it starts a call, a method call or a pair. */
export function parseHandleWord(parser: Parser): Variable | undefined {
  const word = parser.peekWord();
  if (!startsName(parser)) return undefined;
  const { at, offset } = parser;
  const end = parser.at + word.length;
  const isBuiltin = parser.text.startsWith("::", end) ? word === "CORE" : isKeyword(parser, word);
  if (isBuiltin || /^v\d+$/.test(word)) return undefined;
  const name = readName(parser);
  const isCall = parser.look() === "(" || (name !== "_" && findSub(parser, name) !== undefined);
  if (
    !isCall &&
    !name.endsWith("::") &&
    !parser.sees("->") &&
    !parser.sees("=>") &&
    !seesClassName(parser, name, false)
  ) {
    if (!parser.hasHint(HINT_STRICT_SUBS)) checkReserved(parser, name);
    return handleNamed(parser, offset, name);
  }
  parser.at = at;
  return undefined;
}

/** Whether the word that comes next is the class in `method Class ...`. */
function seesClassName(parser: Parser, method: string, methodIsSub: boolean): boolean {
  const word = parser.peekWord();
  const { at, compileTime } = parser;
  if (!startsName(parser) || !parser.hasFeature("indirect")) return false;
  if (isHandle(parser, method)) return false;
  const end = nameEnd(parser);
  if (!parser.text.startsWith("::", at + word.length) && (isKeyword(parser, word) || /^x\d+$/.test(word))) return false;
  if (word === "CORE" || /^v\d+$/.test(word)) return false;
  const name = readName(parser);
  parser.at = at;
  if (name.endsWith("::")) return true;
  if (findSub(parser, name) || beforeFatComma(parser, end)) return false;
  return !methodIsSub || compileTime.hasPackage(name) || isHandle(parser, name);
}

function isHandle(parser: Parser, name: string): boolean {
  const qualified = qualify(parser, name);
  return (
    parser.handles.has(qualified) || parser.compileTime.hasSlot("*", qualified) || /^STD(?:IN|OUT|ERR)$/.test(name)
  );
}

/** `method Class ARGUMENTS`, `method $object ARGUMENTS`, `method { ... } ARGUMENTS` */
function parseIndirectCall(
  parser: Parser,
  start: number,
  method: string,
  sub: ReturnType<typeof findSub>,
): Expression | undefined {
  let invocant: Expression;
  const listed = parser.look() === "{";
  if (isOneOf(parser.look(), "${")) {
    if (sub || !parser.hasFeature("indirect") || parser.sees("$#")) return undefined;
    invocant = parser.look() === "$" ? parsePlainScalar(parser) : blockValue(parseOperandBlock(parser));
  } else {
    const isLexical = (parser.scopes.find("&", method)?.binding.declarator ?? "our") !== "our";
    if (isLexical || /^[;\s]*\*/.test(sub?.prototype ?? "") || !seesClassName(parser, method, sub !== undefined)) {
      return undefined;
    }
    invocant = bareword(parser.offset, readName(parser).replace(/::$/, ""));
  }
  const operands = parser.eat("(") ? parseItemsUntil(parser, ")") : parseItems(parser);
  return { kind: "MethodCall", start, invocant, method, arguments: operands, listed };
}
