/** Perl source to an AST, with names resolved and compile-time actions performed along the way. */

import { HINT_UTF8 } from "../../runtime/values/site.ts";
import type { Block, Unit } from "../ast/index.ts";
import { checkEarlyCalls, refuseBarewords } from "./calls/barewords.ts";
import { giveLateWarnings } from "./checks/late-warnings.ts";
import { checkScalarSlice, checkVoidBlock } from "./checks/void-context.ts";
import type { CompileTime, ParseOptions } from "./compile-time.ts";
import { Parser } from "./parser.ts";
import { fail, throwQueued } from "./reports/diagnostics.ts";
import { errors } from "./reports/messages.ts";
import { parseStatementsToEnd } from "./statements/statements.ts";
import { transcodeUtf16 } from "./text/characters.ts";
import { Source } from "./text/source.ts";

export { CompileError, type CompileTime, type ParseOptions, type SubFacts } from "./compile-time.ts";

const DEEP = 200;

/** `text` is bytes unless `options.characters` is set. The file and package start as `compileTime.pragmas` has them. */
export function parse(text: string, compileTime: CompileTime, options: ParseOptions = {}): Unit {
  const transcoded = options.characters || options.outer ? undefined : transcodeUtf16(text);
  // A file may start with the `:` that has csh hand a script to sh.
  const code = options.outer ? text : text.replace(/^([ \t]*):(?!:)/, "$1 ");
  const parser = new Parser(transcoded ?? code, compileTime, options);
  const { source } = parser;
  if (options.prose) parser.prose = new Map();
  const [body, isTrue] = parser.scoped(() => {
    if (transcoded) compileTime.pragmas = { ...compileTime.pragmas, hints: compileTime.pragmas.hints | HINT_UTF8 };
    return [parseBody(parser), !options.program && !options.outer && parser.hasFeature("module_true")] as const;
  });
  checkEarlyCalls(parser, undefined);
  if (options.program) checkVoidBlock(parser, body);
  const last = body.statements.at(-1);
  if (options.scalar && last?.kind === "ExpressionStatement") checkScalarSlice(parser, last.expression);
  giveLateWarnings(parser, body);
  refuseBarewords(parser);
  if (parser.errors.length > 0) throwQueued(parser);
  return { body, text: source.text, data: parser.data, prose: parser.prose, isTrue };
}

function parseBody(parser: Parser): Block {
  const { prologue: text, epilogue = "" } = parser.options;
  parser.epilogue = epilogue;
  parser.upcoming = text ? parser.source : undefined;
  parser.enter(text ? new Source({ text, offset: 0, line: 0, characters: false }, undefined, "code") : parser.source);
  try {
    return parseStatementsToEnd(parser);
  } catch (error) {
    // A host with a small stack runs out of it before the parser reaches its own limit.
    if (error instanceof RangeError && parser.depth > DEEP) fail(parser, errors.tooDeep);
    throw error;
  }
}
