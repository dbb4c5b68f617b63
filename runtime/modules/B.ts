import { declareExports } from "../native/exporting.ts";
import { FLAGS, UNSET_FLAGS } from "../native/introspection/flags.ts";
import { defineClasses, describe, special } from "../native/introspection/objects.ts";
import { glob, symbols } from "../symbols/stash.ts";
import { defineConstants, defineNatives, type Native } from "../symbols/subs.ts";
import { toCharacters, toInteger, toText } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { isBlessed, Referent } from "../values/referent.ts";
import { charactersOf } from "../values/text.ts";
import type { Value } from "../values/value.ts";

// The parts of B that describe data and name subs. There is no op tree to show.

const ESCAPES: Record<string, string> = { "\n": "n", "\r": "r", "\t": "t", "\x07": "a", "\b": "b", "\f": "f" };

function escapeCharacter(character: string, asUnicode: boolean): string {
  const code = character.codePointAt(0) as number;
  if (code >= 32 && code < 127) return `\\${character}`;
  if (character in ESCAPES) return `\\${ESCAPES[character]}`;
  return asUnicode && code > 127 ? `\\x{${code.toString(16)}}` : `\\${code.toString(8).padStart(3, "0")}`;
}

/** A string literal, in which what `special` matches is escaped. */
function literal(value: Value, special: RegExp): string {
  if (value === undefined) return "0";
  const text = toText(value);
  return `"${charactersOf(text).replace(special, (character) => escapeCharacter(character, typeof text !== "string"))}"`;
}

export default function load(): void {
  const natives: Record<string, Native> = {
    svref_2object: ([value]) => (value instanceof Referent ? describe(value) : fail("argument is not a reference")),
    perlstring: ([value]) => literal(value, /[^ -~]|["\\$@]/gu),
    cstring: ([value]) => literal(value, /[^ -~]|["\\]/gu),
    cchar: ([value]) =>
      `'${toCharacters(value)
        .slice(0, 1)
        .replace(/[^ -~]|['\\]/, (character) => escapeCharacter(character, false))}'`,
    class: ([object]) => (isBlessed(object) ? object.stash.name.replace(/.*::/, "") : ""),
    sub_generation: () => symbols.generation,
    amagic_generation: () => 0,
    cast_I32: ([value]) => toInteger(value) | 0,
    safename: ([name]) =>
      toCharacters(name).replace(/^[\0-\x1f\x7f]/, (control) => `^${String.fromCharCode(control.charCodeAt(0) ^ 64)}`),
    inc_gv: () => describe(glob("main::INC")),
    sv_undef: () => special(1),
    sv_yes: () => special(2),
    sv_no: () => special(3),
  };
  defineNatives("B", natives);
  const constants = { ...FLAGS, ...UNSET_FLAGS };
  defineConstants("B", constants);
  defineClasses();
  glob("B::specialsv_name").array.assign(["Nullsv", "&PL_sv_undef", "&PL_sv_yes", "&PL_sv_no"]);
  const onRequest = [...Object.keys(natives), ...Object.keys(constants), "@specialsv_name"];
  declareExports("B", { onRequest, version: "1.83" });
}
