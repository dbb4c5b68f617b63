import { md5 } from "@noble/hashes/legacy.js";
import { fileno } from "../../io/handles/control.ts";
import { feed, hashingMethods, hashingOf, readPieces, SPELLINGS, startHashing } from "../../native/digest/hashing.ts";
import { declareExports } from "../../native/exporting.ts";
import { requireNative } from "../../program/require.ts";
import { globOf } from "../../symbols/dereference.ts";
import { Glob, GlobValue } from "../../symbols/glob.ts";
import { parentList } from "../../symbols/inheritance.ts";
import { findGlob, glob, qualify } from "../../symbols/stash.ts";
import { defineNatives, type Native } from "../../symbols/subs.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { isBlessed, Referent } from "../../values/referent.ts";
import type { Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import loadBase from "./base.ts";

const HOME = "Digest::MD5";

/** How a function seems to have been mistaken for a method. */
function misuse([first, ...rest]: Value[]): string | undefined {
  const isOurs = isBlessed(first) && first.stash.name === HOME;
  if (isOurs) return "probably called as method";
  if (rest.length === 0) return first instanceof Referent ? "called with reference argument" : undefined;
  return first === HOME ? "probably called as class method" : undefined;
}

function addfile([object, handle]: Value[]): Value {
  const { hash } = hashingOf(object, HOME);
  if (handle instanceof Glob || handle instanceof GlobValue || !(handle instanceof Referent)) {
    const symbol = typeof handle === "string" ? findGlob(qualify(handle)) : globOf(handle);
    if (!symbol?.slots.io) fail(`Bad filehandle: ${symbol?.name ?? toCharacters(handle)}`);
  }
  if (fileno(handle) === undefined) fail("No filehandle passed");
  return readPieces(handle, (piece) => feed(hash, [piece])) ? object : fail("Reading from filehandle failed");
}

export default function load(): void {
  const functions: Record<string, Native> = {};
  for (const [suffix, spell] of Object.entries(SPELLINGS)) {
    functions[`md5${suffix}`] = (values) => {
      const mistake = misuse(values);
      if (mistake) warnIf("syntax", `&${HOME}::md5${suffix} function ${mistake}`);
      return spell(feed(md5.create(), values).digest());
    };
  }
  declareExports(HOME, { version: "2.58", onRequest: Object.keys(functions) });
  const restart: Native = ([invocant]) => startHashing(invocant, md5);
  defineNatives(HOME, { ...functions, ...hashingMethods(HOME), new: restart, reset: restart, addfile });
  requireNative("Digest/base.pm", loadBase);
  parentList(glob(`${HOME}::ISA`)).append(["Digest::base"]);
}
