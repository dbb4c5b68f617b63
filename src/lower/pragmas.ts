import { hintPlaces } from "../../runtime/program/compiling.ts";
import { BUNDLE_MASK, BUNDLE_SHIFT } from "../../runtime/symbols/features.ts";
import { toCharacters } from "../../runtime/values/convert.ts";
import { Referent } from "../../runtime/values/referent.ts";
import {
  DEFAULT_HINTS,
  HINT_BYTES,
  HINT_INTEGER,
  HINT_LOCALE,
  HINT_NO_OVERLOADING,
  HINT_RE_EVAL,
  HINT_STRICT,
  HINT_STRICT_REFS,
  HINT_STRICT_SUBS,
  HINT_STRICT_VARS,
  HINT_UNICODE_STRINGS,
  HINT_UTF8,
  type Pragmas,
} from "../../runtime/values/site.ts";
import { CATEGORIES, EVERY_WARNING, levelIn, warningBits } from "../../runtime/values/warning-categories.ts";
import * as ir from "../ir/index.ts";
import type { Lowering } from "./lowering.ts";

// The pragmas of a built module, spelled so that a reader can tell what they are.

/** One that holds others comes before them. */
const HINTS = {
  DEFAULT_HINTS,
  HINT_STRICT,
  HINT_STRICT_REFS,
  HINT_STRICT_SUBS,
  HINT_STRICT_VARS,
  HINT_INTEGER,
  HINT_LOCALE,
  HINT_BYTES,
  HINT_UTF8,
  HINT_UNICODE_STRINGS,
  HINT_RE_EVAL,
  HINT_NO_OVERLOADING,
} satisfies Partial<Record<ir.RuntimeName, number>>;

function namedHints(bits: number): ir.Expression {
  // JavaScript's `|` has no room for the top bit.
  if ((bits | 0) !== bits) return ir.literal(bits);
  const parts: ir.Expression[] = [];
  let rest = bits & ~BUNDLE_MASK;
  for (const [name, hint] of Object.entries(HINTS)) {
    if ((rest & hint) !== hint) continue;
    parts.push(ir.runtime(name as keyof typeof HINTS));
    rest &= ~hint;
  }
  const bundle = (bits & BUNDLE_MASK) >> BUNDLE_SHIFT;
  if (bundle !== 0) parts.push(ir.binary(ir.literal(bundle), "<<", ir.runtime("BUNDLE_SHIFT")));
  if (rest !== 0 || parts.length === 0) parts.push(ir.literal(rest));
  return parts.reduce((left, right) => ir.binary(left, "|", right));
}

function namedWarnings(bits: string): ir.Expression {
  if (bits === EVERY_WARNING) return ir.runtime("EVERY_WARNING");
  const levels = CATEGORIES.map((_, index) => levelIn(bits, index));
  const usual = levels.toSorted()[levels.length >> 1];
  const others = CATEGORIES.map((name, index) => [name, levels[index]] as const).filter(([, level]) => level !== usual);
  // The categories of modules have no names here.
  if (warningBits(usual, Object.fromEntries(others), bits.length) !== bits) return ir.literal(bits);
  const exceptions = ir.object(Object.fromEntries(others.map(([name, level]) => [name, ir.literal(level)])));
  const length = bits.length === EVERY_WARNING.length ? undefined : ir.literal(bits.length);
  return ir.op("warningBits", ir.literal(usual), others.length > 0 ? exceptions : undefined, length);
}

function hintHashOf({ hintHash = new Map() }: Pragmas, pairs: ir.Expression): ir.Expression {
  const places = [...hintHash].flatMap(([key, value]) =>
    value instanceof Referent && hintPlaces.has(value) ? [[key, ir.literal(hintPlaces.get(value))] as const] : [],
  );
  return places.length > 0
    ? ir.op("replayedHints", pairs, ir.object(Object.fromEntries(places)))
    : ir.construct(ir.id("Map"), pairs);
}

export function describedPragmas(l: Lowering, pragmas: Pragmas): ir.Name {
  const { file, package: home, warnings } = pragmas;
  const pairs = [...(pragmas.hintHash ?? [])].map(
    ([key, value]) => [key, typeof value === "object" ? toCharacters(value) : value] as const,
  );
  const strictness = warnings !== undefined ? "" : (pragmas.hints & HINT_STRICT) !== 0 ? "Unwarned" : "Lax";
  const name = `in${home.replace(/^./, (first) => first.toUpperCase()).replaceAll("::", "")}${strictness}`;
  return l.constant([file, home, pragmas.hints, warnings, pairs].join("\n"), name, () =>
    ir.object({
      file: l.constant(`file ${file}`, "file", () => l.withPath(file)),
      package: ir.literal(home),
      hints: namedHints(pragmas.hints),
      warnings: warnings === undefined ? undefined : namedWarnings(warnings),
      hintHash:
        pairs.length > 0
          ? hintHashOf(pragmas, ir.array(pairs.map((pair) => ir.array(pair.map(ir.literal)))))
          : undefined,
    }),
  );
}
