import { declareExports } from "../native/exporting.ts";
import { dying, warn } from "../ops/exceptions.ts";
import {
  backtraceFrom,
  describeCall,
  formatArgument,
  formatPattern,
  longLocation,
  placeOf,
  shortLocation,
} from "../program/backtrace.ts";
import { backtraceLevel, blamedLevel } from "../program/blame.ts";
import { carpFrames } from "../program/overridden-caller.ts";
import { STANDARD_FOLDER } from "../program/standard-modules.ts";
import { glob } from "../symbols/stash.ts";
import { defineConstants, defineNatives, type Native } from "../symbols/subs.ts";
import { toInteger, toText } from "../values/convert.ts";
import { PerlException } from "../values/errors.ts";
import { release } from "../values/lifetime.ts";
import { listOrCount } from "../values/lists.ts";
import { Referent } from "../values/referent.ts";
import { site } from "../values/site.ts";
import { joinTexts, textFrom } from "../values/text.ts";
import type { Text, Value } from "../values/value.ts";

export const replaceable = true;

const SETTINGS = { CarpLevel: 0, MaxArgLen: 64, MaxArgNums: 8, MaxEvalLen: 0, Verbose: 0 };

/** A reference is an exception object, and passes through as it is. */
function message(values: Value[], place: () => string): Value[] {
  if (values[0] instanceof Referent) return values;
  const text = values.reduce<Text>((joined, value) => joinTexts(joined, toText(value ?? "")), "");
  return [joinTexts(text, textFrom(place()))];
}

/** A handler of `__WARN__` or `__DIE__` finds that Carp called it, and not Carp's caller. */
function withinCarp<T>(action: (values: Value[]) => T, values: Value[]): T {
  const { pragmas } = site;
  site.pragmas = { ...pragmas, package: "Carp", file: `${STANDARD_FOLDER}/Carp.pm` };
  const result = action(values);
  site.pragmas = pragmas;
  return result;
}

/** JavaScript that catches the exception learns the caller's file and line. */
function die(values: Value[]): never {
  const exception = new PerlException(withinCarp(dying, values).value);
  release(exception.value);
  throw exception;
}

/** `shortmess` and `longmess`. In scalar context the items that pass through are counted. */
function messageMaker(place: () => string): Native {
  return (values, context) => (values[0] instanceof Referent ? listOrCount(context, values) : message(values, place));
}

/** What Devel:: and Test:: modules reach for, though Carp does not document it. Levels count as `caller` does. */
function defineInternals(): void {
  // An override of `caller` that leaves `@DB::args` alone goes unnoticed.
  defineConstants("Carp", { CALLER_OVERRIDE_CHECK_OK: false });
  defineNatives("Carp", {
    shortmess_heavy: messageMaker(shortLocation),
    longmess_heavy: messageMaker(longLocation),
    short_error_loc: () => Math.max(blamedLevel(carpFrames()) - 1, 0),
    long_error_loc: () => Math.max(backtraceLevel(carpFrames().slice(1), false), 0),
    format_arg: ([value]) => textFrom(formatArgument(value)),
    ret_backtrace: ([level, ...values]) => message(values, () => backtraceFrom(carpFrames(), toInteger(level) + 1)),
    ret_summary: ([level, ...values]) =>
      message(values, () => `${placeOf(carpFrames()[toInteger(level) + 1] ?? carpFrames()[0])}.\n`),
    caller_info([level]) {
      const frame = carpFrames()[toInteger(level) + 1];
      if (!frame) return [];
      const { pragmas, line, code, args } = frame;
      const sub = code?.traits.name ?? "(eval)";
      const facts = { pack: pragmas.package, file: pragmas.file, sub, sub_name: describeCall(frame) };
      return [...Object.entries(facts).flat().map(textFrom), "line", line, "has_args", args !== undefined];
    },
  });
}

export default function load(): void {
  for (const [name, value] of Object.entries(SETTINGS)) glob(`Carp::${name}`).scalar.set(value);
  glob("Carp::CarpInternal").hash.fill(["Carp", 1, "warnings", 1], "hash element");
  glob("Carp::Internal").hash.fill(["Exporter", 1, "Exporter::Heavy", 1], "hash element");
  glob("Carp::EXPORT_FAIL").array.assign(["verbose"]);
  defineNatives("Carp", {
    croak: (values) => die(message(values, shortLocation)),
    confess: (values) => die(message(values, longLocation)),
    carp: (values) => withinCarp(warn, message(values, shortLocation)),
    cluck: (values) => withinCarp(warn, message(values, longLocation)),
    shortmess: messageMaker(shortLocation),
    longmess: messageMaker(() => longLocation(true)),
    export_fail([, ...names]) {
      if (names.includes("verbose")) glob("Carp::Verbose").scalar.set("verbose");
      return names.filter((name) => name !== "verbose");
    },
  });
  defineInternals();
  defineNatives("Regexp", { CARP_TRACE: ([pattern]) => formatPattern(pattern) });
  declareExports("Carp", {
    byDefault: ["confess", "croak", "carp"],
    onRequest: ["cluck", "verbose", "longmess", "shortmess"],
    version: "1.52",
  });
}
