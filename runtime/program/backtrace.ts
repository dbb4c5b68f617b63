import { errno } from "../host/errno.ts";
import { nameForCaller } from "../ops/caller.ts";
import { callScalar } from "../symbols/calls.ts";
import type { Frame } from "../symbols/frames.ts";
import { findMethod } from "../symbols/inheritance.ts";
import type { Stash } from "../symbols/stash.ts";
import { isTrue, toCharacters, toInteger } from "../values/convert.ts";
import { hooks } from "../values/hooks.ts";
import { Referent } from "../values/referent.ts";
import { valuesIn } from "../values/scalar.ts";
import { charactersOf } from "../values/text.ts";
import type { Value } from "../values/value.ts";
import { backtraceLevel, blamedLevel, carpSetting } from "./blame.ts";
import { carpFrames } from "./overridden-caller.ts";

// The texts of Carp's messages. The innermost frame is that of the sub which makes one.

let formattingReference = false;

function limit(name: string, otherwise: number): number {
  return toInteger(carpSetting(name) ?? otherwise);
}

/** The part of `text` that fits in `$Carp::MaxArgLen`, and the dots that stand for the rest. */
function withinArgumentLimit(text: string): [string, string] {
  const most = limit("MaxArgLen", 64);
  const characters = [...text];
  return most > 2 && characters.length > most ? [characters.slice(0, most - 3).join(""), "..."] : [text, ""];
}

function printable(text: string): string {
  return text.replace(/[^ -~]/gu, (character) => `\\x{${character.codePointAt(0)?.toString(16)}}`);
}

export function formatPattern(pattern: Value): string {
  const text = printable(toCharacters(pattern));
  const [, flags = "", source = text] = /^\(\?\^?([a-z]*)(?:-[a-z]*)?:(.*)\)$/s.exec(text) ?? [];
  const [shown, dots] = withinArgumentLimit(source);
  return `qr(${shown})${dots}${flags}`;
}

function formatReference(reference: Referent): string {
  const method = reference.stash && findMethod(reference.stash as Stash, "CARP_TRACE");
  const formatter = formattingReference ? undefined : (method ?? carpSetting("RefArgFormatter"));
  if (formatter === undefined) return charactersOf(reference.describe());
  const { number } = errno;
  formattingReference = true;
  try {
    return toCharacters(callScalar(formatter, [reference]));
  } finally {
    formattingReference = false;
    errno.number = number;
  }
}

export function formatArgument(value: Value): string {
  if (value === undefined) return "undef";
  if (value instanceof Referent) return formatReference(value);
  const text = toCharacters(value);
  if (/^-?\d+(\.\d*)?(e[-+]?\d+)?$/i.test(text)) return text;
  const [shown, dots] = withinArgumentLimit(text);
  return `"${printable(shown.replace(/["\\$@]/g, "\\$&"))}"${dots}`;
}

/** The arguments that a sub was called with, those that it has shifted too. */
export function argumentsOf({ args }: Frame): Value[] {
  return args ? valuesIn(args.items, args.owning ? args.offset : 0) : [];
}

export function describeCall(frame: Frame): string {
  const { code, evaluating } = frame;
  if (code) {
    if (!frame.args) return nameForCaller(code);
    const values = argumentsOf(frame);
    const most = limit("MaxArgNums", 8);
    // "0 but true" shows no argument, and a plain 0 all.
    const cut = isTrue(carpSetting("MaxArgNums") ?? true) && values.length > most;
    const shown = (cut ? values.slice(0, Math.max(most, 0)) : values).map(formatArgument);
    return `${nameForCaller(code)}(${(cut ? [...shown, "..."] : shown).join(", ")})`;
  }
  if (!evaluating || !("text" in evaluating)) return "eval {...}";
  const text = toCharacters(evaluating.text);
  if (evaluating.kind !== "string") return `require ${text}`;
  const quoted = text.replace(/['\\]/g, "\\$&");
  const most = limit("MaxEvalLen", 0);
  return `eval '${most > 2 && quoted.length > most ? `${quoted.slice(0, most - 3)}...` : quoted}'`;
}

export function placeOf(frame: Frame): string {
  return ` at ${frame.pragmas.file} line ${frame.line}`;
}

export function backtraceFrom(frames: Frame[], level: number): string {
  const calls = frames.slice(level + 1).map((frame) => `\t${describeCall(frame)} called${placeOf(frame)}\n`);
  return `${placeOf(frames[level] ?? frames[0])}${hooks.inputPosition?.() ?? ""}.\n${calls.join("")}`;
}

/** What follows the message of `confess`. */
export function longLocation(skipCaller = false): string {
  const frames = carpFrames();
  return backtraceFrom(frames, backtraceLevel(frames, skipCaller));
}

/** What follows the message of `croak`. */
export function shortLocation(): string {
  const frames = carpFrames();
  const level = isTrue(carpSetting("Verbose")) ? -1 : blamedLevel(frames);
  return level < 0 ? longLocation() : `${placeOf(frames[level])}.\n`;
}
