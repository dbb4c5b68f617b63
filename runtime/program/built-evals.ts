// String evals that a build has compiled, and what a program without the compiler can do about the others.

import { findGlob } from "../symbols/stash.ts";
import { array } from "../values/array.ts";
import type { Body } from "../values/code.ts";
import { toCharacters } from "../values/convert.ts";
import { PerlException } from "../values/errors.ts";
import { hash } from "../values/hash.ts";
import { hooks } from "../values/hooks.ts";
import { resumeAt } from "../values/lifetime.ts";
import { ADDRESS_STEP, FIRST_ADDRESS } from "../values/referent.ts";
import { scalar } from "../values/scalar.ts";
import type { Pragmas } from "../values/site.ts";
import { charactersOf, textFrom } from "../values/text.ts";
import type { Item, Text, Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import type { Lexicals } from "./compiler-hook.ts";
import type { Loader } from "./units.ts";

export type StoredPragmas = Omit<Pragmas, "hintHash"> & { hintHash?: [string, Value][] };

/** An eval as a build stores it. */
export interface BuiltEval {
  key: string;
  /** What `serialsOf` gave in the build. With `exact`, its code fits only the same addresses. */
  serials: string[];
  exact?: boolean;
  /** What its code is handed: a lexical by its name, pragmas, or with null those of the eval itself. */
  links: (string | StoredPragmas | null)[];
  /** The subs that its parse depended on, as `subSignature` gave them. */
  subs?: Record<string, string>;
  /** What compiling it died with. */
  error?: string;
}

/** The first link puts the serials of this run into a string. */
type BuiltCode = (links: unknown[]) => Body;

const SERIAL = /\(eval \d+\)|0x[\da-f]+|\d+/g;

function isSerial(word: string): boolean {
  const offset = Number(word) - FIRST_ADDRESS;
  return word[0] === "(" || (offset > 0 && offset < FIRST_ADDRESS && offset % ADDRESS_STEP === 0);
}

/** What generated code often holds, and differs from run to run: the names of evals, and addresses. */
export function serialsIn(text: string): string[] {
  return text.match(SERIAL)?.filter(isSerial) ?? [];
}

const built = new Map<string, [BuiltEval, BuiltCode][]>();

/** The eval's own name, and the serials in its text and in the names of its lexicals. */
export function serialsOf(source: Text, { file }: Pragmas, lexicals: Lexicals): string[] {
  return [file, ...new Set(serialsIn(`${charactersOf(source)} ${Object.keys(lexicals)}`))];
}

/** A digest of 64 bits of an eval's text and surroundings, whatever its serials are. */
export function evalKey(source: Text, pragmas: Pragmas, lexicals: Lexicals): string {
  const { package: home, hints, warnings, hintHash = [] } = pragmas;
  // Built code has the references in `%^H` as text, with the addresses of the build.
  const hinted = [...hintHash].map(([key, value]) => key + toCharacters(value ?? "").replace(/\(0x\w+\)/, ""));
  const seen = Object.entries(lexicals).map(([name, item]) => (typeof item === "string" ? name + item : name));
  const serials = serialsOf(source, pragmas, lexicals);
  const whole =
    [typeof source, home, hints, warnings, hinted].join("\n") +
    `${seen}\n${charactersOf(source)}`.replace(SERIAL, (word) =>
      isSerial(word) ? `\0${serials.indexOf(word, 1)}` : word,
    );
  let [low, high] = [whole.length, 1];
  for (let index = 0; index < whole.length; index++) {
    low = Math.imul(low ^ whole.charCodeAt(index), 0x9e3779b1);
    high = Math.imul(high ^ (low >>> 13), 0x85ebca77) + (high >>> 17);
  }
  return `${(low >>> 0).toString(36)}-${(high >>> 0).toString(36)}`;
}

/** What the parser heeds of a sub: whether there is one, and its prototype. */
export function subSignature(name: string): string {
  const code = findGlob(name)?.slots.code;
  return code ? `(${code.traits.prototype ?? "@"})` : "";
}

/** In a call with parentheses, a sub that is not there yet is as one without a prototype. */
function holds([name, signature]: [string, string]): boolean {
  return name[0] === "&" ? (subSignature(name.slice(1)) || "(@)") === signature : subSignature(name) === signature;
}

/** For a variable whose scope is not running. */
function standInFor(name: string, pragmas: Pragmas): Item {
  resumeAt(pragmas, 1);
  warnIf("closure", `Variable "${name}" is not available`);
  return name[0] === "$" ? scalar() : name[0] === "@" ? array() : hash();
}

export function builtEval(source: Text, pragmas: Pragmas, lexicals: Lexicals): Loader | undefined {
  const candidates = built.get(evalKey(source, pragmas, lexicals));
  const current = serialsOf(source, pragmas, lexicals);
  const fits = ({ subs = {}, exact, serials }: BuiltEval): boolean =>
    Object.entries(subs).every(holds) &&
    (!exact || serials.every((one, index) => one[0] === "(" || one === current[index]));
  const found = candidates?.find(([about]) => fits(about));
  if (!found) return undefined;
  const [{ serials, links, error }, code] = found;
  const renumbered = (text: string): string =>
    text.replace(SERIAL, (serial) => current[serials.indexOf(serial)] ?? serial);
  const linked = (): unknown[] =>
    links.map((link) =>
      typeof link === "string"
        ? (lexicals[renumbered(link)] ?? standInFor(link, pragmas))
        : link
          ? { ...link, file: renumbered(link.file), hintHash: link.hintHash && new Map(link.hintHash) }
          : pragmas,
    );
  return () => {
    const body = code([renumbered, ...linked()]);
    if (error !== undefined) throw new PerlException(textFrom(renumbered(error)));
    return body;
  };
}

export function defineEval(about: BuiltEval, code: BuiltCode): void {
  hooks.builtEval ??= builtEval;
  built.set(about.key, [...(built.get(about.key) ?? []), [about, code]]);
}
