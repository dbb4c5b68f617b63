/** `class`, `field` and `ADJUST`. */

import type { ClassPart } from "../../../runtime/ops/classes.ts";
import { usePart } from "../../../runtime/values/optional-parts.ts";
import type { Binding, Block, Located, Statement, Subroutine } from "../../ast/index.ts";
import { perform } from "../actions.ts";
import { parseDeclared } from "../expressions/declarations.ts";
import { parseExpression } from "../expressions/expressions.ts";
import { Precedence } from "../expressions/operators.ts";
import { blockOf, implicitSub } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { fail, reportedLine, warnOfLaterExperiment } from "../reports/diagnostics.ts";
import { errors, laterExperiments } from "../reports/messages.ts";
import type { Declared } from "../scopes.ts";
import { qualify } from "../text/names.ts";
import { parseAttributes } from "./attributes.ts";
import { enclosingClass, insideMethod } from "./methods.ts";
import { parsePackage } from "./modules.ts";
import { endStatement, parseBraces } from "./statements.ts";
import { insideSub } from "./subroutines.ts";

function define(parser: Parser, place: Located, name: string, part: ClassPart, sub?: Subroutine): Statement {
  return perform(parser, { kind: "Class", ...place, pragmas: parser.pragmas, name, part, sub });
}

/** Each with its text in parentheses, if it has any. */
function parseNamedAttributes(parser: Parser, afterVariable: boolean): [name: string, value: string | undefined][] {
  return parseAttributes(parser, afterVariable).map((attribute) => {
    const [, name, value] = /^([^(]*)(?:\((.*)\))?$/s.exec(attribute) as RegExpExecArray;
    return [name, value?.trim() || undefined];
  });
}

function parseParent(parser: Parser): { parent?: string; parentVersion?: string } {
  const attributes = parseNamedAttributes(parser, false);
  for (const [name] of attributes) if (name !== "isa") fail(parser, errors.unknownAttribute("class", name));
  if (attributes.length === 0) return {};
  if (attributes.length > 1) fail(parser, errors.secondSuperclass);
  const [parent, parentVersion, ...rest] = (attributes[0][1] ?? fail(parser, errors.isaWithoutValue)).split(/\s+/);
  return rest.length > 0 ? fail(parser, errors.isaTrailer(rest.join(" "))) : { parent, parentVersion };
}

export function parseClass(parser: Parser, place: Located): Statement {
  usePart("class");
  warnOfLaterExperiment(parser, laterExperiments.class("class"));
  return parsePackage(parser, place, (name) => {
    const inheritance = parseParent(parser);
    const { parent: module } = inheritance;
    if (module !== undefined && !parser.compileTime.sub(`${module}::new`))
      perform(parser, {
        kind: "Use",
        ...place,
        enable: true,
        module,
        version: undefined,
        imports: false,
        list: undefined,
      });
    return (depth) => {
      define(parser, place, name, { is: "start", ...inheritance });
      parser.classes.push({ name, depth, fields: 0 });
    };
  });
}

/** Ends the class that the current block has open, if it has one. */
export function endClass(parser: Parser): void {
  const open = parser.classes.at(-1);
  if (open?.depth !== parser.depth) return;
  parser.classes.pop();
  define(parser, { start: parser.offset, line: reportedLine(parser), pragmas: parser.pragmas }, open.name, {
    is: "end",
  });
}

/** A method that the source does not spell as one. */
function implicitMethod(
  parser: Parser,
  place: Located,
  home: string,
  read: () => Block,
  seesSelf: boolean,
): Subroutine {
  const sub = implicitSub(place, qualify(parser, "__ANON__"), { kind: "Block", start: place.start, statements: [] }, 0);
  const readBody = (): void => {
    sub.body = read();
  };
  insideSub(parser, "named", () => {
    insideMethod(parser, sub, home, readBody, seesSelf);
    return sub.body;
  });
  sub.endLine = parser.line;
  return sub;
}

export function parseAdjust(parser: Parser, place: Located): Statement {
  const { name } = enclosingClass(parser, "ADJUST");
  const sub = implicitMethod(parser, place, name, () => parseBraces(parser, false), true);
  return define(parser, place, name, { is: "ADJUST" }, sub);
}

type FieldPart = ClassPart & { is: "field" };

function applyAttribute(parser: Parser, field: FieldPart, attribute: string, value: string | undefined): void {
  const isScalar = field.sigil === "$";
  if (attribute === "param") {
    if (!isScalar) fail(parser, errors.paramOnAggregate);
    if (field.param !== undefined) fail(parser, errors.secondParameterName);
    field.param = value ?? field.name;
    return;
  }
  if (attribute !== "reader" && attribute !== "writer") fail(parser, errors.unknownAttribute("field", attribute));
  if (attribute === "writer" && !isScalar) fail(parser, errors.writerOnAggregate);
  if (value !== undefined && !/^[_\p{XIDS}]\p{XIDC}*$/u.test(value)) fail(parser, errors.invalidAccessorName(value));
  field[attribute] = value ?? (attribute === "reader" ? field.name : `set_${field.name}`);
}

export function parseField(parser: Parser, place: Located): Statement {
  const home = enclosingClass(parser, "field");
  if (parser.scopes.sub.method) fail(parser, errors.fieldInMethod);
  const { sigil, name } = parseDeclared(parser, "my", place.start - parser.source.offset).binding as Binding;
  const declared = parser.scopes.latest(sigil, name) as Declared;
  declared.field = { class: home.name, index: home.fields++ };
  const field: FieldPart = { is: "field", sigil: sigil as FieldPart["sigil"], name };
  for (const [attribute, value] of parseNamedAttributes(parser, true)) applyAttribute(parser, field, attribute, value);
  if (sigil === "$") field.replaces = parser.eat("//=") ? "//" : parser.eat("||=") ? "||" : undefined;
  const read = (): Block => blockOf(parser.locate(), parseExpression(parser, Precedence.assignment));
  const sub = field.replaces || parser.eat("=") ? implicitMethod(parser, place, home.name, read, false) : undefined;
  endStatement(parser);
  parser.scopes.introduce();
  return define(parser, place, home.name, field, sub);
}
