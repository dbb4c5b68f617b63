import { callStack, type Frame, isVisible } from "../symbols/frames.ts";
import { findGlob } from "../symbols/stash.ts";
import { isTrue, toCharacters, toInteger } from "../values/convert.ts";
import type { Value } from "../values/value.ts";

// Which caller is at fault, by Carp's rules. The `warnings::` functions follow them too, whichever Carp is loaded.

/** The frames that `caller` sees, innermost first. */
export function visibleFrames(): Frame[] {
  return callStack.frames.slice(0, callStack.depth).filter(isVisible).reverse();
}

export function carpSetting(name: string): Value {
  return findGlob(`Carp::${name}`)?.scalar.get();
}

function isListed(table: "Internal" | "CarpInternal", frame: Frame): boolean {
  return isTrue(findGlob(`Carp::${table}`)?.slots.hash?.get(frame.pragmas.package));
}

/** A package trusts those in its `@CARP_NOT`, or failing that in its `@ISA`, and whom they trust. */
function trusts(home: string, other: string): boolean {
  const trusted = new Set([home]);
  for (const name of trusted) {
    const declared = findGlob(`${name}::CARP_NOT`)?.slots.array;
    const list = declared?.size() ? declared : findGlob(`${name}::ISA`)?.slots.array;
    for (const next of list?.values() ?? []) trusted.add(toCharacters(next ?? ""));
  }
  return trusted.has(other);
}

/** The first call between packages that do not trust each other; -1 if there is none. */
export function blamedLevel(frames: Frame[]): number {
  let skips = toInteger(carpSetting("CarpLevel") ?? 0);
  return frames.findIndex((frame, level) => {
    if (level === 0 || isListed("Internal", frame)) return false;
    if (isListed("CarpInternal", frame) || isListed("CarpInternal", frames[level - 1])) return false;
    const [called, calling] = [frames[level - 1].pragmas.package, frame.pragmas.package];
    return !trusts(called, calling) && !trusts(calling, called) && --skips < 0;
  });
}

/** Where a backtrace starts. With `skipCaller` it leaves out the sub that asks for it. */
export function backtraceLevel(frames: Frame[], skipCaller: boolean): number {
  const extra = skipCaller && !isListed("Internal", frames[0]) && !isListed("CarpInternal", frames[0]) ? 1 : 0;
  const search = (skipInternal: boolean): number => {
    let skips = toInteger(carpSetting("CarpLevel") ?? 0) + extra;
    return frames.findIndex(
      (frame) => !isListed("CarpInternal", frame) && --skips < 0 && !(skipInternal && isListed("Internal", frame)),
    );
  };
  const level = search(true);
  return level >= 0 ? level : Math.max(search(false), 0);
}
