import { blessInto } from "../ops/objects.ts";
import { enableOverloading } from "../ops/overloading.ts";
import { PERL_VERSION } from "../program/perl-version.ts";
import type { Glob } from "../symbols/glob.ts";
import { setCode } from "../symbols/glob-assignment.ts";
import { findMethod, inherits } from "../symbols/inheritance.ts";
import { findGlob, glob, type Stash, stashNamed } from "../symbols/stash.ts";
import { defineNatives, type Native } from "../symbols/subs.ts";
import { spelling } from "../symbols/versions.ts";
import { ArrayValue, anonymousArray } from "../values/array.ts";
import { isTrue, toCharacters, toInteger } from "../values/convert.ts";
import { VersionString } from "../values/dual.ts";
import { fail } from "../values/errors.ts";
import { anonymousHash, HashValue } from "../values/hash.ts";
import { retain } from "../values/lifetime.ts";
import { usePart } from "../values/optional-parts.ts";
import { isBlessed } from "../values/referent.ts";
import { accessor } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import { parseVersion } from "./version-syntax.ts";

const OVERLOADED = { '""': "stringify", "0+": "numify", cmp: "vcmp", "<=>": "vcmp", bool: "boolean" };
const REFUSED = ["+", "-", "*", "/", "+=", "-=", "*=", "/=", "abs", "nomethod"];

function isVersion(value: Value): boolean {
  return isBlessed(value) && inherits(value.stash as Stash, "version");
}

function versionText(value: Value): string {
  if (value instanceof VersionString) return value.spelling.replace(/^(?=\d)/, "v");
  return typeof value === "number" ? spelling(value) : toCharacters(value ?? "undef");
}

function partsOf(version: Value): number[] {
  const parts = version instanceof HashValue ? version.get("version") : undefined;
  return parts instanceof ArrayValue ? parts.values().map((part) => toInteger(part)) : fail("Invalid version object");
}

function fieldsFor(source: Value, declared: boolean): Value[] {
  usePart("version-objects");
  if (source instanceof HashValue && isVersion(source)) {
    const kept = ["original", "qv", "alpha", "width"].filter((key) => source.has(key));
    return [...kept.flatMap((key) => [key, source.get(key)]), "version", anonymousArray(partsOf(source))];
  }
  const { parts, original, dotted, alpha, width, overflowed } = parseVersion(versionText(source), declared);
  const flags = Object.entries({ qv: dotted && 1, alpha: alpha && 1, width, vinf: overflowed });
  return ["original", original, ...flags.filter(([, value]) => value).flat(), "version", anonymousArray(parts)];
}

/** `kind` is a class, or an object of one. */
function newVersion(kind: Value, source: Value, declared = false): HashValue {
  enableOverloading();
  const stash = isBlessed(kind) ? (kind.stash as Stash) : stashNamed(toCharacters(kind));
  return blessInto(anonymousHash(fieldsFor(source, declared)), stash);
}

function normal(version: HashValue): string {
  const parts = partsOf(version);
  return `v${[...parts, 0, 0].slice(0, Math.max(parts.length, 3)).join(".")}`;
}

function numify(version: HashValue): string {
  const [whole, ...rest] = partsOf(version);
  if (version.has("alpha")) warnIf("numeric", "alpha->numify() is lossy");
  return `${whole}.${rest.map((part) => `${part}`.padStart(3, "0")).join("") || "000"}`;
}

function stringify(version: HashValue): Value {
  partsOf(version);
  if (version.has("original")) return version.get("original");
  return version.has("qv") ? normal(version) : numify(version);
}

function compare(version: HashValue, other: Value): number {
  const left = partsOf(version);
  const right = partsOf(isVersion(other) ? other : newVersion("version", other));
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const difference = (left[index] ?? 0) - (right[index] ?? 0);
    if (difference !== 0) return Math.sign(difference);
  }
  return 0;
}

function method(parameter: string, action: (version: HashValue, rest: Value[]) => Value): Native {
  return ([version, ...rest]) => {
    if (!isVersion(version)) fail(`${parameter} is not of type version`);
    return action(version instanceof HashValue ? version : fail("Invalid version object"), rest);
  };
}

/** With three arguments it takes `qw$Revision: 2.7$`, as CVS wrote it. */
const construct: Native = (values) => {
  if (values.length === 0 || values.length > 3) fail("Usage: version::new(class, version)");
  return newVersion(values[0], values.length === 3 ? `v${toCharacters(values[2])}` : values[1]);
};

const declare: Native = (values) => {
  if (values.length === 0 || values.length > 2) fail("Usage: version::qv(ver)");
  const asMethod = values.length === 2 && values[1] !== undefined;
  const source = values[asMethod ? 1 : 0] ?? fail("Invalid version format (version required)");
  return newVersion(asMethod ? values[0] : "version", source, true);
};

export function versionPackage(): void {
  if (findGlob("version::()")) return;
  defineNatives("version", {
    new: construct,
    parse: construct,
    declare,
    qv: declare,
    stringify: method("lobj", stringify),
    numify: method("lobj", numify),
    normal: method("ver", normal),
    boolean: method("lobj", (version) => compare(version, 0)),
    is_alpha: method("lobj", (version) => version.has("alpha")),
    is_qv: method("lobj", (version) => version.has("qv")),
    vcmp: method("lobj", (version, rest) => {
      if (rest.length === 0) fail("Usage: version::vcmp(lobj, robj, ...)");
      return compare(version, rest[0]) * (isTrue(rest[1]) ? -1 : 1) || 0;
    }),
    noop: () => fail("operation not supported with version object"),
  });
  const stash = stashNamed("version");
  const overload = (operator: string, name: string): void =>
    setCode(stash.glob(`(${operator}`), stash.glob(name).slots.code);
  for (const [operator, name] of Object.entries(OVERLOADED)) overload(operator, name);
  for (const operator of [...REFUSED, ")"]) overload(operator, "noop");
  stash.glob("()").scalar.set(true);
  setCode(glob("version::_VERSION"), findMethod(stash, "VERSION"));
}

/** The version in `package Name VERSION`. */
export function packageVersion(text: string): Value {
  versionPackage();
  return newVersion("version", text);
}

let perlVersion: Value;

/** `$^V` */
export function versionObjectVariable(symbol: Glob): void {
  symbol.scalar.magic = accessor(() => {
    perlVersion ??= retain(packageVersion(PERL_VERSION));
    return perlVersion;
  });
}
