import { declareExports } from "../../../native/exporting.ts";
import { blessInto } from "../../../ops/objects.ts";
import { compiling } from "../../../program/compiling.ts";
import { callScalar } from "../../../symbols/calls.ts";
import { findMethod } from "../../../symbols/inheritance.ts";
import { localScalar, restore, saveMark } from "../../../symbols/local.ts";
import { scalarMethod } from "../../../symbols/methods.ts";
import { glob, type Stash, stashNamed } from "../../../symbols/stash.ts";
import { defineNatives } from "../../../symbols/subs.ts";
import { Code } from "../../../values/code.ts";
import { toCharacters, toInteger } from "../../../values/convert.ts";
import { fail } from "../../../values/errors.ts";
import { retain } from "../../../values/lifetime.ts";
import { isBlessed, type Referent } from "../../../values/referent.ts";
import { temporaryCell } from "../../../values/scalar.ts";
import { site } from "../../../values/site.ts";
import { textFrom } from "../../../values/text.ts";
import type { Value } from "../../../values/value.ts";

/** The text that the running filter reads. */
let input = { text: "", offset: 0, removed: false };

/** Appends a line, or a block of at most `size` bytes, to `$_`. */
function read(size: number): number {
  const { text, offset } = input;
  if (offset >= text.length) return 0;
  input.offset = size > 0 ? offset + size : text.indexOf("\n", offset) + 1 || text.length;
  const topic = glob("main::_").scalar;
  const extended = toCharacters(topic.get() ?? "") + text.slice(offset, input.offset);
  topic.set(textFrom(extended));
  return extended.length;
}

/**
 * Perl filters a line at a time, so it never filters past `__END__`, nor past a `no Module` that removes the filter.
 * Here the rest of the file is filtered at once, and these lines are looked for in the output.
 */
function endsFiltering(output: string, owner: Stash): boolean {
  if (/^__(END|DATA)__\b/m.test(output)) return true;
  const unused = Array.from(output.matchAll(/^\s*no\s+([\w:]+)/gm), (match) => match[1]);
  return unused.includes(owner.name) && findMethod(owner, "unimport") !== undefined;
}

function applyFilter(filter: Referent, owner: Stash, text: string): string {
  const outer = input;
  const mark = saveMark();
  input = { text, offset: 0, removed: false };
  let output = "";
  try {
    const topic = localScalar(glob("main::_"));
    while (!input.removed) {
      topic.set("");
      const status = toInteger((filter instanceof Code ? callScalar(filter, []) : scalarMethod("filter", filter)) ?? 0);
      const piece = toCharacters(topic.get() ?? "");
      if (status < 0 || (status === 0 && piece === "")) return output;
      output += piece;
      if (endsFiltering(piece, owner)) break;
    }
    return output + text.slice(input.offset);
  } finally {
    restore(mark);
    input = outer;
  }
}

function add(value: Value, owner: Stash): void {
  const ready = value instanceof Code || isBlessed(value);
  const filter = retain(ready ? value : blessInto(temporaryCell(value).reference(), owner));
  compiling.filters.push((text) => applyFilter(filter, owner, text));
}

function readExactly(size: number): number {
  if (size <= 0) fail("Filter::Util::Call::filter_read_exact: size parameter must be > 0");
  return read(size);
}

export default function load(): void {
  defineNatives("Filter::Util::Call", {
    "filter_add($)": ([filter]) => add(filter, stashNamed(site.pragmas.package)),
    "real_import($$$)": ([filter, owner]) => add(filter, stashNamed(toCharacters(owner))),
    "filter_read(;$)": ([size]) => read(toInteger(size ?? 0)),
    "filter_read_exact($)": ([size]) => readExactly(toInteger(size)),
    "filter_del()": () => void (input.removed = true),
    unimport: () => void (input.removed = true),
  });
  declareExports("Filter::Util::Call", {
    byDefault: ["filter_add", "filter_del", "filter_read", "filter_read_exact"],
    version: "1.60",
  });
}
