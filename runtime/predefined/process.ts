import { machine } from "../host/platform.ts";
import { stoppedChild } from "../host/stopped-child.ts";
import type { Identity } from "../host/types.ts";
import { childStatus } from "../io/handles/standard.ts";
import type { Glob } from "../symbols/glob.ts";
import { glob } from "../symbols/stash.ts";
import { toCharacters, toInteger } from "../values/convert.ts";
import { DualValue } from "../values/dual.ts";
import { accessor } from "../values/scalar.ts";

/** `$?` */
export function childStatusVariable(symbol: Glob): void {
  symbol.scalar.magic = accessor(
    () => childStatus.value,
    (value) => {
      const status = toInteger(value ?? 0);
      childStatus.value = status === -1 ? status : status & 0xffff;
    },
  );
}

/** `${^CHILD_ERROR_NATIVE}` */
export function nativeStatusVariable(symbol: Glob): void {
  symbol.scalar.magic = accessor(
    () => childStatus.value || stoppedChild.status,
    () => undefined,
  );
}

/** `$$` */
export function processIdVariable(symbol: Glob): void {
  symbol.scalar.value ??= machine.pid();
}

/** `$^O` */
export function systemNameVariable(symbol: Glob): void {
  symbol.scalar.value ??= machine.name();
}

/** `$^X`. A built program does not know where pl2js is, and leaves that to `PATH`. */
export function interpreterVariable(symbol: Glob): void {
  symbol.scalar.value ??= "pl2js";
}

const IDENTITIES: Record<string, Identity> = { "<": "user", ">": "effectiveUser", "(": "group", ")": "effectiveGroup" };

/** `$<`, `$>`, `$(` and `$)`. As a string, a group is followed by the list of all groups. */
export function identityVariable(symbol: Glob): void {
  const which = IDENTITIES[symbol.name];
  symbol.scalar.magic = accessor(
    () => {
      const id = machine.identity(which);
      return "<>".includes(symbol.name) ? id : new DualValue(id, [id, ...machine.groups()].join(" "));
    },
    (value) => {
      if (value !== undefined) machine.setIdentity(which, Number.parseInt(toCharacters(value), 10) || 0);
    },
  );
}

export function setProgramName(name: string): void {
  glob("0").scalar.set(name);
}

export function setArguments(words: string[]): void {
  glob("ARGV").array.assign([...words]);
}

export function setInterpreterPath(path: string): void {
  glob("\x18").scalar.set(path);
}
