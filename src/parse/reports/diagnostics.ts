/** Reporting: fatal errors, errors that perl queues and goes on from, and warnings. */
import { categoryNames } from "../../../runtime/program/warning-bits.ts";
import { LATER_VERSION } from "../../../runtime/symbols/features.ts";
import type { Pragmas } from "../../../runtime/values/site.ts";
import { CATEGORIES, type Category, levelIn, type WarningLevel } from "../../../runtime/values/warning-categories.ts";
import { CompileError } from "../compile-time.ts";
import type { Parser } from "../parser.ts";
import { errors, type Warning } from "./messages.ts";

const MAX_ERRORS = 10;
/** The time to compile nested blocks grows with the square of their depth. */
const MAX_DEPTH = { statement: 5000, expression: 50_000 };

export interface Place {
  line: number;
  pragmas: Pragmas;
}

/** At the end of a file, perl is still on its last line. */
export function reportedLine(parser: Parser): number {
  const pastLastLine = parser.at >= parser.source.text.length && parser.look(-1) === "\n";
  return pastLastLine && !parser.isEval && !parser.source.parent ? parser.line - 1 : parser.line;
}

function placeEnding(parser: Parser): string {
  return `${parser.compileTime.inputPosition ?? ""}.\n`;
}

function queuedText(parser: Parser): string {
  return parser.errors.map(({ text }) => text).join("");
}

export function fail(parser: Parser, message: string, line = reportedLine(parser)): never {
  const { file } = parser.pragmas;
  // An eval queues its errors in `$@`, which a fatal one replaces.
  const earlier = parser.isEval && message !== errors.beginAfterErrors ? "" : queuedText(parser);
  throw new CompileError(`${earlier}${message} at ${file} line ${line}${placeEnding(parser)}`, file, line, false);
}

export function throwQueued(parser: Parser): never {
  const { file, line } = parser.errors[0];
  throw new CompileError(queuedText(parser), file, line, true);
}

export function queue(parser: Parser, message: string, line = reportedLine(parser), file = parser.pragmas.file): void {
  parser.errors.push({ text: `${message} at ${file} line ${line}${placeEnding(parser)}`, file, line });
}

/** Queues an error that goes on to say `where` on the line it is. */
export function queueAt(parser: Parser, message: string, where: string, line = reportedLine(parser)): void {
  const { file } = parser.pragmas;
  parser.errors.push({
    text: `${message} at ${file} line ${line}, ${where}\n${runawayNote(parser, line)}`,
    file,
    line,
  });
  if (parser.errors.length < MAX_ERRORS) return;
  throw new CompileError(queuedText(parser) + errors.tooManyErrors(file), file, line, false);
}

export function runawayNote(parser: Parser, line: number): string {
  const quote = parser.longQuote;
  if (!quote || line < quote.lastLine || line > quote.lastLine + 1) return "";
  parser.longQuote = undefined;
  return errors.runaway(quote.delimiters, quote.firstLine);
}

/** Queues an error in the text of a string or pattern. */
export function queueInQuote(parser: Parser, message: string): void {
  queueAt(parser, message, parser.source.inside === "pattern" ? "within pattern" : "within string");
}

/** Counts one more level of nesting, so that absurd input ends in a message. The caller counts it off again. */
export function descend(parser: Parser, into: keyof typeof MAX_DEPTH): void {
  if (++parser.depth > MAX_DEPTH[into]) fail(parser, errors.tooDeep);
}

const CATEGORY_INDEXES = new Map(CATEGORIES.map((category, index) => [category, index]));

function levelOf(parser: Parser, category: Category, byDefault: boolean, { warnings }: Pragmas): WarningLevel {
  if (warnings !== undefined) return levelIn(warnings, CATEGORY_INDEXES.get(category) ?? 0);
  return byDefault || parser.compileTime.warnsEverywhere ? "on" : "off";
}

/** Whether it is worth looking for something that only an optional warning would come of. */
export function warns(parser: Parser, category: Category, pragmas = parser.pragmas): boolean {
  return levelOf(parser, category, false, pragmas) !== "off";
}

/** A text that ends in a newline is an afterthought to the warning before it, and gets no place. */
export function warn(parser: Parser, warning: Warning, place?: Place, ending?: string): void {
  const pragmas = place?.pragmas ?? parser.pragmas;
  const level = levelOf(parser, warning.category, warning.byDefault, pragmas);
  if (level === "off") return;
  const { file } = pragmas;
  const line = place?.line ?? reportedLine(parser);
  const text = warning.text.endsWith("\n")
    ? warning.text
    : `${warning.text} at ${file} line ${line}${ending ?? placeEnding(parser)}`;
  if (level === "on") parser.compileTime.warn(text);
  else if (parser.errors.length > 0) parser.errors.push({ text, file, line });
  else throw new CompileError(text, file, line, false);
}

/** Of an experiment that has succeeded since 5.36, and so is none to a program that asks for a later version. */
export function warnUntilStable(parser: Parser, warning: Warning): void {
  if (!parser.pragmas.hintHash?.has(LATER_VERSION)) warn(parser, warning);
}

/** Of an experiment that came after 5.36. Where nothing has named its category, it goes as the older experiments do. */
export function warnOfLaterExperiment(parser: Parser, { name, text }: { name: string; text: string }): void {
  const index = categoryNames.indexOf(`experimental::${name}`);
  const { warnings: bits = "" } = parser.pragmas;
  if (index >= 0 && index >> 2 < bits.length && levelIn(bits, index) === "off") return;
  warn(parser, { category: "experimental::private_use", text, byDefault: true });
}
