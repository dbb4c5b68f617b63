/** Named, lexical and anonymous subs, and phase blocks. */

import type { Span } from "../../../runtime/values/code.ts";
import type { AnonymousSub, Binding, Block, Located, PhaseBlock, Statement, Subroutine } from "../../ast/index.ts";
import { perform } from "../actions.ts";
import { checkEarlyCalls, refuseBarewords } from "../calls/barewords.ts";
import { giveLateWarnings } from "../checks/late-warnings.ts";
import type { Introducer } from "../expressions/async.ts";
import { type Declarator, declare } from "../expressions/declarations.ts";
import { implicitSub } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { fail, queueAt, warn, warnUntilStable } from "../reports/diagnostics.ts";
import { errors, warnings } from "../reports/messages.ts";
import { queueQuoting, syntaxError } from "../reports/syntax-errors.ts";
import type { SubScope } from "../scopes.ts";
import { isQualified, qualify, readName, startsName } from "../text/names.ts";
import { parseAttributes } from "./attributes.ts";
import { parsePrototype, takePrototypeAttribute } from "./declared-prototypes.ts";
import { insideMethod } from "./methods.ts";
import { parseSignature } from "./signatures.ts";
import { parseBraces } from "./statements.ts";

export function isPhase(name: string): name is PhaseBlock["phase"] {
  return name === "BEGIN" || name === "END" || name === "INIT" || name === "CHECK" || name === "UNITCHECK";
}

/** Runs `read`, which gives the tree, as the inside of a sub. `prototyped` is its name, if it has a prototype. */
export function insideSub<T>(parser: Parser, kind: SubScope["kind"], read: () => T, prototyped?: string): T {
  const { scopes, strictBarewords, earlyCalls, lateWarnings } = parser;
  const parent = scopes.sub;
  const isDebugger = kind !== "once" && parser.pragmas.package === "DB";
  scopes.sub = { kind, parent, hasArguments: kind !== "once", hasSignature: false, isDebugger };
  parser.strictBarewords = new Map();
  parser.earlyCalls = [];
  parser.lateWarnings = new Map();
  const result = parser.scoped(read);
  checkEarlyCalls(parser, prototyped);
  parser.earlyCalls = earlyCalls;
  giveLateWarnings(parser, result);
  parser.lateWarnings = lateWarnings;
  refuseBarewords(parser);
  parser.strictBarewords = strictBarewords;
  scopes.sub = parent;
  parser.statementLine = -1;
  return result;
}

/** Everything after the name. */
function parseSub(parser: Parser, place: Located, name: string, kind: SubScope["kind"], by: Introducer): Subroutine {
  const { home, isAsync } = by;
  const shown = name.endsWith("::__ANON__") ? "?" : name;
  const hasSignatures = home !== undefined || parser.hasFeature("signatures");
  const written = !hasSignatures && parser.peek() === "(" ? parsePrototype(parser, shown) : undefined;
  const attributes = parseAttributes(parser, false);
  const prototype = takePrototypeAttribute(parser, attributes, written, name);
  if (attributes.includes("const")) {
    warnUntilStable(parser, warnings.experimentalConst);
    if (shown !== "?") queueAt(parser, errors.constOnNamedSub, "at end of line");
  }
  const sub: Subroutine = {
    kind: "Subroutine",
    start: place.start,
    line: place.line,
    pragmas: place.pragmas,
    name,
    prototype,
    attributes,
    signature: undefined,
    body: undefined,
    endLine: parser.line,
  };
  if (isAsync) sub.isAsync = true;
  if (parser.peek() !== "{" && !(hasSignatures && parser.look() === "(")) return sub;
  const read = (): void => parseBody(parser, sub);
  const readAll = (): unknown[] => {
    if (isAsync) parser.scopes.sub.awaits = [];
    if (home === undefined) read();
    else insideMethod(parser, sub, home, read);
    return [sub.signature, sub.body];
  };
  insideSub(parser, kind, readAll, prototype === undefined ? undefined : name);
  sub.endLine = parser.line;
  return sub;
}

/** Of a sub that ends here. */
function spanOf(parser: Parser, from: number, { statements }: Block): Span {
  const { line, offset } = parser;
  return [from, offset, statements[0]?.line ?? line, statements.at(-1)?.line ?? line];
}

function parseBody(parser: Parser, sub: Subroutine): void {
  const { offset } = parser;
  if (parser.look() === "(") {
    sub.signature = parseSignature(parser);
    parser.scopes.sub.hasSignature = true;
    if (parser.peek() === ":") fail(parser, errors.attributesAfterSignature);
  }
  if (parser.sees("{") && parser.line !== sub.line) sub.braceLine = parser.line;
  sub.body = parseBraces(parser, false);
  sub.span = spanOf(parser, offset, sub.body);
}

export function parseAnonymousSub(parser: Parser, start: number, by: Introducer = {}): AnonymousSub {
  const place = { start, line: parser.line, pragmas: parser.pragmas };
  if (parser.peekWord()) syntaxError(parser);
  const sub = parseSub(parser, place, qualify(parser, "__ANON__"), "closure", by);
  if (!sub.body) fail(parser, errors.anonymousSubWithoutBody);
  return { kind: "AnonymousSub", start, sub };
}

/** A block that stands for `sub { ... }`, under a `&` prototype or in a pattern. */
export function parseBlockAsSub(parser: Parser): AnonymousSub {
  const place = parser.locate();
  const body: Block = insideSub(parser, "closure", () => parseBraces(parser, false));
  return {
    kind: "AnonymousSub",
    start: place.start,
    sub: {
      ...implicitSub(place, qualify(parser, "__ANON__"), body, parser.line),
      span: spanOf(parser, body.start, body),
    },
  };
}

function endDeclaration(parser: Parser, sub: Subroutine): void {
  if (sub.body || parser.eat(";") || parser.look() === "}" || parser.look() === "") return;
  if (sub.prototype !== undefined) syntaxError(parser);
  fail(parser, errors.subWithoutBody(sub.name));
}

/** What follows `sub` at the start of a statement. Without a name it is an anonymous sub, and nothing is read. */
export function parseNamedSub(parser: Parser, place: Located, by: Introducer = {}): Statement | undefined {
  parser.peek();
  if (!startsName(parser) && parser.look() !== "'") return undefined;
  const written = readName(parser);
  const declared = parser.scopes.find("&", written);
  if (!declared) return definePackageSub(parser, place, qualify(parser, written), by);
  const { binding } = declared;
  if (binding.declarator === "our") return definePackageSub(parser, place, `${binding.package}::${written}`, by);
  const definition = parser.scopes.define(declared, () => defineLexicalSub(parser, place, binding, by));
  return definition ?? { kind: "EmptyStatement", ...place };
}

/** A definition keeps the `:lvalue` of its declaration. A body that is compiled already cannot be given it. */
function reconcileLvalue(parser: Parser, sub: Subroutine): void {
  const earlier = parser.compileTime.sub(sub.name);
  const marked = sub.attributes.includes("lvalue");
  if (sub.body && !marked && earlier?.lvalue && !earlier.defined) sub.attributes.push("lvalue");
  else if (!sub.body && marked && earlier?.defined && !earlier.lvalue) warn(parser, warnings.lvalueTooLate);
}

function definePackageSub(parser: Parser, place: Located, name: string, by: Introducer = {}): Statement {
  const phase = name.slice(name.lastIndexOf(":") + 1);
  const sub = parseSub(parser, place, name, isPhase(phase) ? "once" : "named", by);
  endDeclaration(parser, sub);
  reconcileLvalue(parser, sub);
  // A `#line` within the block names the file that it ends in.
  const { file } = parser.pragmas;
  const pragmas = file === place.pragmas.file ? place.pragmas : { ...place.pragmas, file };
  if (isPhase(phase) && sub.body) return perform(parser, { kind: "PhaseBlock", ...place, pragmas, phase, sub });
  return perform(parser, { kind: "SubDefinition", ...place, sub });
}

function defineLexicalSub(parser: Parser, place: Located, binding: Binding, by: Introducer = {}): Statement {
  const madeOnce = binding.declarator === "state" && parser.scopes.sub.kind !== "closure";
  const sub = parseSub(parser, place, binding.name, madeOnce ? "named" : "closure", by);
  endDeclaration(parser, sub);
  if (sub.prototype !== undefined || sub.body) binding.prototype = sub.prototype;
  return { kind: "LexicalSub", ...place, binding, sub };
}

/** What follows `my sub`, `state sub` or `our sub`. The name is not visible in its own body. */
export function parseLexicalSub(
  parser: Parser,
  place: Located,
  declarator: Declarator,
  by: Introducer = {},
): Statement {
  parser.peek();
  if (!startsName(parser)) fail(parser, errors.missingSubName(declarator));
  const name = readName(parser);
  if (isQualified(name)) {
    queueQuoting(parser, errors.packageInDeclaration(`&${name}`, declarator), place.start - parser.source.offset);
  }
  const binding = declare(parser, declarator, "&", name);
  const statement =
    declarator === "our"
      ? definePackageSub(parser, place, qualify(parser, name), by)
      : defineLexicalSub(parser, place, binding, by);
  parser.scopes.introduce();
  return statement;
}
