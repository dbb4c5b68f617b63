/** Strings, word lists and commands. */

import type { Expression } from "../ast/index.ts";
import { readDelimited } from "./delimiters.ts";
import { warn } from "./diagnostics.ts";
import { interpolateString } from "./interpolation.ts";
import { overrideOf } from "./keywords.ts";
import { warnings } from "./messages.ts";
import { builtin, list, verbatim } from "./nodes.ts";
import { overloaded } from "./overloaded-constants.ts";
import type { Parser } from "./parser.ts";
import type { Excerpt } from "./source.ts";
import { overridingCall } from "./sub-calls.ts";
import { parseListSlice } from "./terms.ts";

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
