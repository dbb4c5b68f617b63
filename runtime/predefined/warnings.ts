import { argumentsOf, placeOf, shortLocation } from "../program/backtrace.ts";
import { blamedLevel, visibleFrames } from "../program/blame.ts";
import {
  categoryIndex,
  categoryLevel,
  categoryNames,
  changeBits,
  DEFAULT_WARNINGS,
  ENABLED,
  enableWarnings,
  FATAL,
} from "../program/warning-bits.ts";
import type { Frame } from "../symbols/frames.ts";
import { findGlob, glob } from "../symbols/stash.ts";
import { defineNatives, type Native } from "../symbols/subs.ts";
import { toCharacters, toInteger, toText } from "../values/convert.ts";
import { fail, raise } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { retain } from "../values/lifetime.ts";
import { isBlessed, Referent } from "../values/referent.ts";
import { accessor } from "../values/scalar.ts";
import { site } from "../values/site.ts";
import { joinTexts, textFrom } from "../values/text.ts";
import type { Value } from "../values/value.ts";
import { VirtualHash } from "../values/virtual-hash.ts";
import type { WarningLevel } from "../values/warning-categories.ts";

/** `%warnings::Offsets` and its kin, which have an entry for each category. */
class CategoryTable extends VirtualHash {
  constructor(private readonly entry: (category: string) => Value) {
    super();
  }

  override has(key: Value): boolean {
    return categoryNames.includes(toCharacters(key));
  }
  override get(key: Value): Value {
    return this.has(key) ? this.entry(toCharacters(key)) : undefined;
  }
  override keys(): Value[] {
    return categoryNames.map(textFrom);
  }
}

export function registerCategories(names: Value[]): void {
  for (const name of names.map((value) => toCharacters(value))) {
    if (!categoryNames.includes(name)) categoryNames.push(name);
  }
}

/** The category that an argument names: an object stands for its class, and nothing for the calling package. */
function categoryFor(subject: Value): number {
  if (subject instanceof Referent) return categoryIndex(subject.stash?.name ?? fail("not an object"));
  if (subject !== undefined) return categoryIndex(toCharacters(subject));
  const index = categoryNames.indexOf(site.pragmas.package);
  return index < 0 ? fail(`package '${site.pragmas.package}' not registered for warnings`) : index;
}

/** The call whose pragmas count. For an object it is the outermost of a run of calls on its class. */
function frameFor(subject: Value, level: Value): Frame | undefined {
  const frames = visibleFrames();
  if (level !== undefined) return frames[1 + toInteger(level)];
  if (!isBlessed(subject)) return frames[blamedLevel(frames)];
  const outside = frames.findIndex((frame, depth) => {
    const [invocant] = argumentsOf(frame);
    return depth > 0 && !(isBlessed(invocant) && invocant.stash === subject.stash);
  });
  return frames.at(outside < 0 ? -1 : outside - 1);
}

function levelAt(frame: Frame | undefined, category: number): WarningLevel {
  if (hooks.forcedWarnings !== undefined) return hooks.forcedWarnings ? "on" : "off";
  return categoryLevel(frame?.pragmas.warnings, category);
}

type Action = "enabled" | "fatal_enabled" | "warn" | "warnif";

function check(action: Action, atLevel: boolean): Native {
  const speaks = action.startsWith("warn");
  const most = 1 + Number(atLevel) + Number(speaks);
  return (values) => {
    if (values.length > most || values.length < (atLevel ? most : most - 1)) {
      const usage = atLevel ? "_at_level(category, level" : speaks ? "([category,]" : "([category]";
      fail(`Usage: warnings::${action}${usage}${speaks ? `${atLevel ? "," : ""} 'message'` : ""})`);
    }
    const message = speaks ? values.pop() : undefined;
    const category = categoryFor(values[0]);
    const frame = frameFor(values[0], values[1]);
    const level = levelAt(frame, category);
    if (!speaks) return Number(action === "enabled" ? level !== "off" : level === "fatal");
    if (action === "warnif" && level === "off") return [];
    const place = atLevel && frame ? `${placeOf(frame)}${hooks.inputPosition?.() ?? ""}.\n` : shortLocation();
    const text = message instanceof Referent ? message : joinTexts(toText(message), textFrom(place));
    if (level === "fatal") raise(text);
    hooks.warn?.(text);
    return 1;
  };
}

/** What modules use of `warnings`, apart from the pragma so that only a program that names it carries it. */
export function warningsPackage(): void {
  if (findGlob("warnings::warnif")?.slots.code) return;
  for (const action of ["enabled", "fatal_enabled", "warn", "warnif"] as const)
    defineNatives("warnings", { [action]: check(action, false), [`${action}_at_level`]: check(action, true) });
  const wordsOf = (values: Value[]): string[] => values.map((value) => toCharacters(value));
  defineNatives("warnings", {
    register_categories: registerCategories,
    bits: (words) => enableWarnings("", wordsOf(words)),
    _bits: ([bits, ...words]) => enableWarnings(toCharacters(bits ?? ""), wordsOf(words)),
  });
  glob("warnings::Offsets").slots.hash = retain(new CategoryTable((name) => categoryIndex(name) * 2));
  glob("warnings::Bits").slots.hash = retain(new CategoryTable((name) => changeBits("", name, ENABLED)));
  glob("warnings::DeadBits").slots.hash = retain(new CategoryTable((name) => changeBits("", name, FATAL)));
  glob("warnings::DEFAULT").scalar.set(DEFAULT_WARNINGS);
  glob("warnings::NONE").scalar.set(changeBits("", "all", 0));
  glob("warnings::BYTES").scalar.set(DEFAULT_WARNINGS.length);
  glob("warnings::LAST_BIT").scalar.magic = accessor(() => categoryNames.length * 2);
}
