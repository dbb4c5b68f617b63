import type { Lexicals } from "../../../runtime/program/compiler-hook.ts";
import type { Pragmas } from "../../../runtime/values/site.ts";
import { Compilation } from "../compile-time/compilation.ts";
import type { Session } from "../compile-time/session.ts";
import { hintsOf, type Relocation } from "./journal.ts";
import { type Surroundings, stillHold } from "./surroundings.ts";
import type { CachedUnit, Entry } from "./unit.ts";

/** One compilation of an eval's text. */
export interface Variant {
  surroundings: Surroundings;
  /** Those that it started under. */
  pragmas: Pragmas;
  entry: Entry;
}

export interface EvalRequest {
  text: string;
  lexicals: Lexicals;
  /** As in `ParseOptions`. */
  characters: boolean;
  scalar: boolean;
}

function areAlike(left: Pragmas, right: Pragmas): boolean {
  if (left.package !== right.package || left.hints !== right.hints || left.warnings !== right.warnings) return false;
  if (left.hintHash === right.hintHash) return true;
  const hints = hintsOf(left);
  return hints !== undefined && hints === hintsOf(right);
}

export function isFor(variant: Variant, { lexicals, characters, scalar }: EvalRequest, pragmas: Pragmas): boolean {
  return areAlike(variant.pragmas, pragmas) && stillHold(variant.surroundings, lexicals, characters, scalar);
}

/** A warning names the file, which is another for each eval. */
export function isWorthKeeping(unit: CachedUnit): boolean {
  return unit.repeatable && !(unit.entry as Entry).journal.some(([, kind]) => kind === "warn");
}

/** From an earlier eval, which started under `start`, to the one that starts under `now`. */
export function relocation(start: Pragmas, now: Pragmas, name?: Relocation["name"]): Relocation {
  let moved: Map<Pragmas, Pragmas> | undefined;
  const pragmas = (old: Pragmas): Pragmas => {
    if (old === start) return now;
    const isOwn = old.file.startsWith("(eval ");
    if (!isOwn && !name) return old;
    moved ??= new Map();
    if (!moved.has(old))
      moved.set(old, { ...old, file: isOwn ? now.file : old.file, package: name?.(old.package) ?? old.package });
    return moved.get(old) as Pragmas;
  };
  return { pragmas, name };
}

export function evalCompilation(session: Session, { options }: Surroundings, lexicals: Lexicals): Compilation {
  const compilation = new Compilation(session, options);
  compilation.code.outer = Object.values(lexicals);
  return compilation;
}
