/** Strings, word lists and commands. */

import type { Expression } from "../../ast/index.ts";
import { overridingCall } from "../calls/sub-calls.ts";
import { parseListSlice } from "../expressions/terms.ts";
import { builtin, list, verbatim } from "../nodes.ts";
import type { Parser } from "../parser.ts";
import { warn } from "../reports/diagnostics.ts";
import { warnings } from "../reports/messages.ts";
import { readDelimited } from "../text/delimiters.ts";
import { overrideOf } from "../text/keywords.ts";
import type { Excerpt } from "../text/source.ts";
import { interpolateString } from "./interpolation.ts";
import { overloaded } from "./overloaded-constants.ts";

export function singleQuoted(parser: Parser, start: number, { text, characters }: Excerpt): Expression {
  const value = text.includes("\\\\") ? text.replaceAll("\\\\", "\\") : text;
  return overloaded(parser, "q", text, verbatim(start, value, characters), "q");
}

export function parseSingleQuoted(parser: Parser, start: number): Expression {
  parser.noteLine();
  const quoted = readDelimited(parser, false);
  return singleQuoted(parser, start, quoted);
}

export function parseDoubleQuoted(parser: Parser, start: number): Expression {
  parser.noteLine();
  const quoted = readDelimited(parser, false);
  return interpolateString(parser, start, quoted, "qq");
}

export function parseWords(parser: Parser, start: number): Expression {
  parser.noteLine();
  const { text, offset, characters } = readDelimited(parser, false);
  if (text.includes(",")) warn(parser, warnings.commasInWords);
  if (text.includes("#")) warn(parser, warnings.commentsInWords);
  const words = Array.from(text.matchAll(/[^ \t-\r]+/g), (word) =>
    verbatim(offset + word.index, word[0].replaceAll("\\\\", "\\"), characters),
  );
  return parseListSlice(parser, list(start, words, true));
}

export function parseCommand(parser: Parser, start: number): Expression {
  parser.noteLine();
  const quoted = readDelimited(parser, false);
  const text =
    quoted.opener === "'" ? singleQuoted(parser, start, quoted) : interpolateString(parser, start, quoted, "qq");
  return command(parser, start, text);
}

export function command(parser: Parser, start: number, text: Expression): Expression {
  const override = overrideOf(parser, "readpipe");
  return override ? overridingCall(parser, start, override, [text]) : builtin(start, "readpipe", [text]);
}
