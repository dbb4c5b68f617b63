import type { Action } from "../ast/index.ts";
import { checkAscii } from "./checks/later-versions.ts";
import type { Parser } from "./parser.ts";
import { fail } from "./reports/diagnostics.ts";
import { errors } from "./reports/messages.ts";
import { endOfLine } from "./text/characters.ts";

/** Lets a statement take effect now. After an error nothing is defined, and nothing may run. */
export function perform<T extends Action>(parser: Parser, action: T): T {
  const runs = action.kind === "Use" || (action.kind === "PhaseBlock" && action.phase === "BEGIN");
  if (runs) checkAscii(parser);
  if (parser.errors.length === 0) parser.compileTime.perform(action);
  else if (runs) fail(parser, errors.beginAfterErrors);
  else if (action.kind === "SubDefinition") parser.abandoned.set(action.sub.name, action.sub);
  if (runs && !parser.source.parent) applySourceFilters(parser);
  return action;
}

function applySourceFilters(parser: Parser): void {
  const { source, text } = parser;
  let from = 0;
  const filtered = parser.compileTime.filterSource(() => {
    from = Math.min(source.afterNewline(endOfLine(text, parser.at)), text.length);
    return text.slice(from);
  });
  if (filtered === undefined) return;
  source.replaceFrom(from || Math.min(endOfLine(text, parser.at) + 1, text.length), filtered);
  parser.text = source.text;
}
