// The variables through which a pragma changes how the rest of its scope is compiled.

import { changePragmas, compiling, setHint } from "../program/compiling.ts";
import type { Glob } from "../symbols/glob.ts";
import { toCharacters, toInteger } from "../values/convert.ts";
import { retain } from "../values/lifetime.ts";
import { isBlessed } from "../values/referent.ts";
import { accessor } from "../values/scalar.ts";
import { textFrom } from "../values/text.ts";
import type { Value } from "../values/value.ts";
import { VirtualHash } from "../values/virtual-hash.ts";

/** `${^WARNING_BITS}` */
export function warningBitsVariable(glob: Glob): void {
  glob.scalar.magic = accessor(
    () => compiling.pragmas.warnings,
    (bits) => changePragmas({ warnings: bits === undefined ? undefined : toCharacters(bits) }),
  );
}

class HintHash extends VirtualHash {
  override get(key: Value): Value {
    return compiling.pragmas.hintHash?.get(toCharacters(key));
  }
  override has(key: Value): boolean {
    return compiling.pragmas.hintHash?.has(toCharacters(key)) ?? false;
  }
  override keys(): Value[] {
    return [...(compiling.pragmas.hintHash?.keys() ?? [])].map(textFrom);
  }

  override set(key: Value, value: Value): Value {
    setHint(toCharacters(key), retain(value));
    if (isBlessed(value)) compiling.guards.push({ object: value, hint: value });
    return value;
  }

  override delete(key: Value): Value {
    const old = this.get(key);
    setHint(toCharacters(key), null);
    return old;
  }
}

/** `$^H` and `%^H` */
export function hintsVariable(glob: Glob): void {
  glob.scalar.magic = accessor(
    () => compiling.pragmas.hints,
    (hints) => changePragmas({ hints: toInteger(hints ?? 0) >>> 0 }),
  );
  if (!(glob.slots.hash instanceof HintHash)) glob.slots.hash = retain(new HintHash());
}
