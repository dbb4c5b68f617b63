import { errno } from "../../host/errno.ts";
import { hooks } from "../../values/hooks.ts";
import { listOf } from "../../values/lists.ts";
import { isBlessed } from "../../values/referent.ts";
import { site } from "../../values/site.ts";
import { type Context, LIST, type Result, type Value } from "../../values/value.ts";
import { pathOf } from "../handles/operands.ts";
import { expandPatterns, GLOB_CSH } from "./wildcards.ts";

/** The paths that each place in the program has yet to give, last first. */
const iterators = new Map<string, string[]>();

/** In scalar context each place gives one path at a time, then undef, and only then looks at its pattern again. */
export function iteratePaths(context: Context, expand: () => string[], start?: number): Result {
  if (context === LIST) return expand();
  const place = `${site.pragmas.file}:${start ?? `line ${site.line}`}`;
  const paths = iterators.get(place) ?? expand().reverse();
  if (paths.length > 0) iterators.set(place, paths);
  else iterators.delete(place);
  return paths.pop();
}

let hasLoaded = false;

/** Perl's `glob` loads File::Glob, and scripts call its functions without a `use` of their own. */
function loadModule(): void {
  if (hasLoaded) return;
  hasLoaded = true;
  const { number } = errno;
  hooks.loadModule?.("File/Glob.pm");
  errno.number = number;
}

/** `glob` and `<*.c>`. `start`, its offset in the source, tells it from others. */
export function expandGlob(context: Context, pattern: Value, start?: number): Result {
  const result = isBlessed(pattern) && hooks.overloading ? hooks.overloading.iterate(pattern, context) : null;
  if (result !== null) return context === LIST ? listOf(result) : result;
  loadModule();
  return iteratePaths(
    context,
    () => expandPatterns(pathOf(pattern ?? "", "glob") ?? "", hooks.globFlags?.() ?? GLOB_CSH),
    start,
  );
}
