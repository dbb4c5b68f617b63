import { files } from "../host/platform.ts";
import { hasFields, inheritFields } from "../native/field-tables.ts";
import { setVersion, wordsOf } from "../native/pragma.ts";
import { caught, enterTry, leaveEval } from "../ops/eval.ts";
import { requireFile } from "../program/require.ts";
import { STANDARD_FOLDER, standardModules } from "../program/standard-modules.ts";
import { linkedFiles } from "../program/units.ts";
import { inherits, parentList } from "../symbols/inheritance.ts";
import { findStash, glob, stashNamed } from "../symbols/stash.ts";
import { defineNatives } from "../symbols/subs.ts";
import { toCharacters } from "../values/convert.ts";
import { fail, raise } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { hasPart } from "../values/optional-parts.ts";
import { site } from "../values/site.ts";
import { textFrom } from "../values/text.ts";
import { type Value, VOID } from "../values/value.ts";

/** What `require` dies with, unseen by `$SIG{__DIE__}`. */
function failureToLoad(file: string): Value {
  const { die } = hooks;
  const depth = enterTry(VOID);
  hooks.die = undefined;
  try {
    requireFile(textFrom(file));
    return undefined;
  } catch (thrown) {
    return caught(depth, thrown);
  } finally {
    hooks.die = die;
    leaveEval(depth);
  }
}

function hasContents(name: string): boolean {
  const stash = findStash(name);
  return stash !== undefined && stash.globs.size + stash.children.size > 0;
}

/** The file of a class that exists already is optional, and so is not taken from a `.` that ends `@INC`. */
function refuseCurrentFolder(name: string, file: string): void {
  const { array, hash } = glob("main::INC");
  const folders = array.values();
  if (folders.pop() !== "." || hash.has(file) || linkedFiles.has(file) || !hasContents(name)) return;
  const isIn = (folder: Value): boolean =>
    folder === STANDARD_FOLDER
      ? standardModules.has(file)
      : Boolean(files.status(`${toCharacters(folder)}/${file}`, true));
  if (!isIn(".") || folders.some(isIn)) return;
  fail(
    `Base class package "${name}" is not empty but "${file}" exists in the current directory.\n    An optional module is not loaded from a "." at the end of @INC. Name its folder with "use lib".\n`,
  );
}

/** A class needs no file, if its package has something in it. */
function loadClass(name: string): void {
  const file = `${name.replace(/::|'/g, "/")}.pm`;
  if (hasPart("tooling")) refuseCurrentFolder(name, file);
  const failure = failureToLoad(file);
  if (failure === undefined) return;
  if (!toCharacters(failure).startsWith(`Can't locate ${file} in @INC`)) raise(failure);
  if (hasContents(name)) return;
  fail(
    `Base class package "${name}" is empty.\n    (Perhaps you need to 'use' the module which defines that package first,\n    or make that module available in @INC (@INC contains: ${wordsOf(glob("main::INC").array.values()).join(" ")}).\n`,
  );
}

function inherit(heir: string, names: string[]): void {
  const parents: string[] = [];
  for (const name of names) {
    if (name === heir) hooks.warn?.(textFrom(`Class '${heir}' tried to inherit from itself\n`));
    if ([heir, ...parents].some((known) => inherits(stashNamed(known), name))) continue;
    loadClass(name);
    parents.push(name);
  }
  const withFields = parents.filter(hasFields);
  if (withFields.length > 1) fail("Can't multiply inherit fields");
  parentList(glob(`${heir}::ISA`)).append(parents.map(textFrom));
  if (withFields.length > 0) inheritFields(heir, withFields[0]);
}

export default function load(): void {
  setVersion("base", "2.27");
  defineNatives("base", { import: ([, ...names]) => inherit(site.pragmas.package, wordsOf(names)) });
}
