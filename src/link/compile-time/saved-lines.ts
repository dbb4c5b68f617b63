// With certain bits of `$^P` set, perl keeps the lines of what it compiles in `@{"_<FILE"}`, for debuggers and backtraces.

import * as runtime from "../../../runtime/index.ts";

const SAVES_LINES = 0x402;
const SAVES_EVALS_WITHOUT_SUBS = 0x800;
const SAVES_FAILED_EVALS = 0x1000;

function hasFlag(bits: number): boolean {
  const flags = runtime.findGlob("main::\x10")?.scalar.get();
  return flags !== undefined && (runtime.toFloat(flags) & bits) !== 0;
}

function linesOf(file: string): runtime.ArrayValue {
  return runtime.stashNamed("main").glob(`_<${file}`).array;
}

export function savesLines(): boolean {
  return hasFlag(SAVES_LINES);
}

export function saveLines(file: string, source: string): void {
  if (!savesLines()) return;
  const own = linesOf(file);
  let renamed: { lines: runtime.ArrayValue; line: number } | undefined;
  for (const [index, line] of source.split(/(?<=\n)/).entries()) {
    own.set(index + 1, runtime.textFrom(line));
    renamed?.lines.set(renamed.line++, runtime.textFrom(line));
    const directive = /^#\s*line\s+(\d+)\s+"?([^"\n]+)/.exec(line);
    if (directive) renamed = { lines: linesOf(directive[2]), line: Number(directive[1]) };
  }
}

/** An eval's lines outlast it only if it defines a sub, unless further bits say otherwise. */
export function dropEvalLines(file: string, definesSub: boolean, failed: boolean): void {
  if (!savesLines() || definesSub || hasFlag(failed ? SAVES_FAILED_EVALS : SAVES_EVALS_WITHOUT_SUBS)) return;
  runtime.stashNamed("main").globs.delete(`_<${file}`);
}
