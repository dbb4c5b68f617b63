import type { Code } from "../../values/code.ts";
import { toText } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { hooks } from "../../values/hooks.ts";
import { formatNumber } from "../../values/numerals.ts";
import { isBlessed, mayOverload, type Referent } from "../../values/referent.ts";
import { charactersOf, joinTexts, Utf8String } from "../../values/text.ts";
import type { Text, Value } from "../../values/value.ts";
import { regexIn, regexText } from "../quoted.ts";
import { type CodeBlock, Regex } from "../regex.ts";

const OPERATION = "regexp compilation";

/** A code block that was written in the pattern, and so compiled with the program. */
export class PatternCode {
  constructor(
    readonly text: Text,
    readonly code: Code,
  ) {}
}

export type Part = Value | PatternCode;
export type Piece = Text | Regex | PatternCode;

function quotedByOverloading(value: Value): Regex | undefined {
  const quoted = isBlessed(value) ? (hooks.overloading?.convert(value, "qr") ?? null) : null;
  return quoted === null ? undefined : (regexIn(quoted) ?? fail("Overloaded qr did not return a REGEXP"));
}

/** An interpolated value as the pattern or the text that it stands for. */
export function resolve(value: Value): Regex | Text {
  if (typeof value !== "object") return toText(value, OPERATION);
  if (isBlessed(value) && mayOverload(value)) {
    const quoted = quotedByOverloading(value);
    if (quoted) return quoted;
    const converted = value.converted('""');
    if (converted !== null) return resolve(converted);
  }
  return regexIn(value) ?? toText(value, OPERATION);
}

function pieceText(piece: Piece): Text {
  return piece instanceof PatternCode ? piece.text : piece instanceof Regex ? regexText(piece) : piece;
}

/** An object that overloads `.` is joined to its neighbours by that, and code blocks so far become mere text. */
function joinOverloaded(parts: Part[]): Piece[] {
  let pieces: Piece[] = [];
  let object: Value;
  for (const part of parts) {
    const value = part instanceof PatternCode ? part.text : part;
    const quoted = quotedByOverloading(value);
    const joins = object !== undefined || (!quoted && isBlessed(value));
    const joined = joins
      ? (hooks.overloading?.binary(".", object ?? pieces.map(pieceText).reduce(joinTexts, ""), value, true) ?? null)
      : null;
    if (joined !== null) pieces = isBlessed(joined) ? [] : [resolve(joined)];
    else
      pieces.push(
        ...(object ? [resolve(object)] : []),
        part instanceof PatternCode ? part : (quoted ?? resolve(value)),
      );
    object = joined !== null && isBlessed(joined) ? joined : undefined;
  }
  return object ? [resolve(object)] : pieces;
}

function isOverloadable(part: Part): boolean {
  return typeof part === "object" && mayOverload(part as Referent);
}

/** Whether the parts stand for these pieces, as far as that shows without running any Perl. */
export function standFor(parts: readonly Part[], pieces: readonly Piece[]): boolean {
  if (parts.length !== pieces.length) return false;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    const piece = pieces[index];
    if (typeof part === "string" ? part !== piece : !standsFor(part, piece)) return false;
  }
  return true;
}

function standsFor(part: Part, piece: Piece): boolean {
  if (typeof part !== "object") return typeof part === "number" && formatNumber(part) === piece;
  if (part instanceof Utf8String) return piece instanceof Utf8String && part.characters === piece.characters;
  return part === piece || (!isOverloadable(part) && regexIn(part as Value) === piece);
}

export function piecesOf(parts: Part[]): Piece[] {
  if (parts.length > 1 && parts.some(isOverloadable)) return joinOverloaded(parts);
  return parts.map((part) => (typeof part === "string" || part instanceof PatternCode ? part : resolve(part)));
}

/** Joins a pattern's pieces, and notes in `blocks` where their code blocks land. */
export function joinPieces(pieces: Piece[], blocks: Map<number, CodeBlock>): Text {
  let source: Text = "";
  for (const piece of pieces) {
    const offset = charactersOf(source).length;
    const text = pieceText(piece);
    if (piece instanceof PatternCode) blocks.set(offset, { length: charactersOf(text).length, code: piece.code });
    else if (piece instanceof Regex)
      for (const [start, block] of piece.blocks)
        blocks.set(offset + charactersOf(text).indexOf(":") + 1 + start, block);
    source = joinTexts(source, text);
  }
  return source;
}
