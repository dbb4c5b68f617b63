/** `use`, `no` and `package`. */

import type { Located, Statement, Subroutine, Use } from "../../ast/index.ts";
import { perform } from "../actions.ts";
import { changeVersion } from "../checks/later-versions.ts";
import { parseExpression } from "../expressions/expressions.ts";
import { readNumber } from "../literals/numbers.ts";
import { blockOf, implicitSub } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { reportedLine } from "../reports/diagnostics.ts";
import { errors } from "../reports/messages.ts";
import { queueNear, syntaxError } from "../reports/syntax-errors.ts";
import { isOneOf } from "../text/characters.ts";
import { qualify, readName, startsName } from "../text/names.ts";
import { endClass } from "./classes.ts";
import { parseContinuation } from "./compound-statements.ts";
import { endStatement, parseBraces } from "./statements.ts";
import { insideSub } from "./subroutines.ts";

/** A number is the version only when space or the end of the statement follows: in `use M 1, 2` it is an import. */
const VERSION = /v?\d[\d._]*(?=[\s;{}]|$)/y;

function parseVersion(parser: Parser): Use["version"] {
  parser.peek();
  return parser.match(VERSION) ? readNumber(parser) : undefined;
}

export function parseUse(parser: Parser, place: Located, enable: boolean): Statement {
  const perlVersion = parseVersion(parser);
  if (!perlVersion && !startsName(parser)) syntaxError(parser);
  const module = perlVersion ? undefined : readName(parser);
  const version = perlVersion ?? parseVersion(parser);
  let list: Subroutine | undefined;
  let imports = true;
  if (module !== undefined && !isOneOf(parser.peek(), ";}") && parser.look() !== "") {
    const listPlace = parser.locate();
    const items = insideSub(parser, "once", () => parseExpression(parser));
    imports = items.kind !== "List" || items.items.length > 0;
    if (imports) list = implicitSub(place, qualify(parser, "BEGIN"), blockOf(listPlace, items), parser.line);
  }
  const line = reportedLine(parser);
  endStatement(parser);
  if (perlVersion && enable) changeVersion(parser, perlVersion);
  parser.hasLeftUtf8 ||= module === "utf8" && !enable;
  return perform(parser, { kind: "Use", ...place, line, enable, module, version, imports, list });
}

/** What makes a package a class: given its name, it reads the attributes, and gives what is to follow `package`. */
export type ClassHead = (name: string) => (depth: number) => void;

export function parsePackage(parser: Parser, place: Located, head?: ClassHead): Statement {
  parser.peek();
  if (!startsName(parser) && parser.look() !== "'") syntaxError(parser);
  const name = readName(parser).replace(/^(?:::)?(?:main::)*(?=.)/, "");
  const version = parsePackageVersion(parser);
  const startClass = head?.(name);
  const enter = (depth: number): Statement => {
    parser.compileTime.pragmas = { ...parser.pragmas, package: name };
    const declaration = perform(parser, { kind: "Package", ...place, pragmas: parser.pragmas, name, version });
    startClass?.(depth);
    return declaration;
  };
  if (parser.peek() !== "{") {
    endClass(parser);
    const declaration = enter(parser.depth);
    endStatement(parser);
    return declaration;
  }
  const body = parser.scoped(() => {
    const declaration = enter(parser.depth + 1);
    const block = parseBraces(parser, false);
    block.statements.unshift(declaration);
    return block;
  });
  return { kind: "BareBlock", ...place, body, continuation: parseContinuation(parser) };
}

function parsePackageVersion(parser: Parser): string | undefined {
  parser.peek();
  const text = parser.match(/[\w.](?:[^\s;{}:]|:(?!isa\b))*/y)?.[0];
  if (text === undefined) return undefined;
  const problem = STRICT_VERSION_RULES.find(([broken]) => broken.test(text));
  if (problem) queueNear(parser, errors.invalidVersion(problem[1]));
  parser.at += text.length;
  return text;
}

/** What a version in a `package` statement must not look like. */
const STRICT_VERSION_RULES: [RegExp, string][] = [
  [/^[^v\d.]/, "non-numeric data"],
  [/^v(?!\d)/, "dotted-decimal versions require at least three parts"],
  [/^v?0\d/, "no leading zeros"],
  [/^\./, "0 before decimal required"],
  [/^\d+\.\d+\./, "dotted-decimal versions must begin with 'v'"],
  [/^\d+\.(?!\d)/, "fractional part required"],
  [/_/, "no underscores"],
  [/[^\d.v]|.v/, "non-numeric data"],
  [/^v.*\.\d{4}/, "maximum 3 digits between decimals"],
  [/^v(?!\d+\.\d+\.\d)/, "dotted-decimal versions require at least three parts"],
  [/\.$/, "trailing decimal"],
];
