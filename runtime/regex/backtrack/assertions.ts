import { isTrue } from "../../values/convert.ts";
import { type Folding, fold } from "../sets/folding.ts";
import { type CharacterSet, contains } from "../sets/set.ts";
import { splitsPair } from "../subject.ts";
import type { Condition, Node, Place } from "../syntax/tree.ts";
import { runBlock } from "./code-blocks.ts";
import type { Frame } from "./recursion.ts";
import { graphemeEnd, isBreak } from "./segments.ts";
import type { State } from "./state.ts";
import { FRAME, OFFSETS } from "./steps.ts";

const NEWLINE = 10;

function isAt(place: Place, { characters, anchor }: State, position: number): boolean {
  const left = characters.length - position;
  switch (place) {
    case "start":
      return position === 0;
    case "lineStart":
      return position === 0 || (left > 0 && characters.charCodeAt(position - 1) === NEWLINE);
    case "end":
      return left === 0;
    case "finalNewline":
      return left === 0 || (left === 1 && characters.charCodeAt(position) === NEWLINE);
    case "lineEnd":
      return left === 0 || characters.charCodeAt(position) === NEWLINE;
    case "position":
      return position === anchor;
  }
}

function isLetter(code: number): boolean {
  return (code | 32) >= 97 && (code | 32) <= 122;
}

function isWordAt(word: CharacterSet, characters: string, position: number): boolean {
  if (position < 0 || position >= characters.length) return false;
  const code = characters.charCodeAt(position);
  if (code < 128) return code === 95 || (code >= 48 && code <= 57) || isLetter(code);
  return contains(word, characters.codePointAt(splitsPair(characters, position) ? position - 1 : position) as number);
}

function firstSet({ registers, program }: State, groups: number[]): number {
  for (const group of groups) if (group <= program.groups && registers[OFFSETS + 2 * group] >= 0) return group;
  return -1;
}

/** Whether an assertion or a condition holds. */
export function holds(state: State, node: Node | Condition, position: number): boolean {
  const { characters } = state;
  switch (node.kind) {
    case "anchor":
      return isAt(node.place, state, position);
    case "boundary":
      return (
        (isWordAt(node.word, characters, position - 1) === isWordAt(node.word, characters, position)) === node.negated
      );
    case "break":
      return isBreak(node.type, characters, position) !== node.negated;
    case "captured":
      return firstSet(state, node.groups) >= 0;
    case "recursing":
      return state.kept<Frame>(FRAME)?.group === node.groups[0];
    case "code":
      return isTrue(runBlock(state, node, position));
    default:
      return state.registers[FRAME] >= 0;
  }
}

function foldedEnd(text: string, folding: Folding, characters: string, position: number): number {
  let same = 0;
  for (; same < text.length && position + same < characters.length; same++) {
    const left = text.charCodeAt(same);
    const right = characters.charCodeAt(position + same);
    if (left > 127 || right > 127) break;
    if (left !== right && ((left ^ right) !== 32 || !isLetter(left))) return -1;
  }
  let end = position + same;
  if (same === text.length) return end;
  let folded = "";
  for (const character of text.slice(same)) folded += fold(character.codePointAt(0) as number, folding);
  for (let matched = 0; matched < folded.length; ) {
    const code = characters.codePointAt(end);
    if (code === undefined) return -1;
    const piece = fold(code, folding);
    if (!folded.startsWith(piece, matched)) return -1;
    matched += piece.length;
    end += code > 0xffff ? 2 : 1;
  }
  return end;
}

/** Where a backreference, folded text or a grapheme ends, or -1. */
export function spanEnd(state: State, node: Node | Condition, position: number): number {
  const { characters, registers } = state;
  if (node.kind === "folded") return foldedEnd(node.text, node.folding, characters, position);
  if (node.kind !== "backreference") return graphemeEnd(characters, position);
  const group = firstSet(state, node.groups);
  if (group < 0) return -1;
  const text = characters.slice(registers[OFFSETS + 2 * group], registers[OFFSETS + 2 * group + 1]);
  if (node.folding) return foldedEnd(text, node.folding, characters, position);
  return characters.startsWith(text, position) ? position + text.length : -1;
}
