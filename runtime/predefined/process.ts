import { errno } from "../host/errno.ts";
import { ERROR_NAMES, errorText } from "../host/error-table.ts";
import { machine } from "../host/platform.ts";
import type { Identity } from "../host/types.ts";
import { childStatus } from "../io/standard.ts";
import type { Glob } from "../symbols/glob.ts";
import { glob } from "../symbols/stash.ts";
import { toCharacters, toInteger } from "../values/convert.ts";
import { DualValue } from "../values/dual.ts";
import { fail } from "../values/errors.ts";
import { replace } from "../values/lifetime.ts";
import { accessor } from "../values/scalar.ts";
import type { Value } from "../values/value.ts";
import { VirtualHash } from "../values/virtual-hash.ts";

/** Every name of an error, with its number. */
export function errorNumbers(): Map<string, number> {
  const numbers = new Map(ERROR_NAMES.map((name, number) => [name, number]));
  numbers.delete("");
  const synonyms = { EWOULDBLOCK: "EAGAIN", EDEADLOCK: "EDEADLK", ENOTSUP: "EOPNOTSUPP" };
  for (const [synonym, name] of Object.entries(synonyms)) numbers.set(synonym, ERROR_NAMES.indexOf(name));
  return numbers;
}

/** `%!`, where only the name of the current error has a true value. */
class ErrorHash extends VirtualHash {
  private readonly numbers = errorNumbers();

  override get(key: Value): Value {
    const number = this.numbers.get(toCharacters(key));
    return number === undefined ? "" : number === errno.number ? number : 0;
  }
  override set(): never {
    fail("ERRNO hash is read only!");
  }
  override delete(): never {
    this.set();
  }
  override has(key: Value): boolean {
    return this.numbers.has(toCharacters(key));
  }
  override keys(): Value[] {
    return [...this.numbers.keys()];
  }
}

/** `$!` and `%!`; also `$^E`, which on Unix is the same as `$!`. */
export function errnoVariable(symbol: Glob): void {
  if (symbol.scalar.magic) return;
  const get = (): Value => new DualValue(errno.number, errorText(errno.number));
  const set = (value: Value): void => {
    errno.number = toInteger(value ?? 0, "scalar assignment");
  };
  symbol.scalar.magic = accessor(get, set);
  if (symbol.name === "!") symbol.slots.hash = replace(new ErrorHash(), symbol.slots.hash);
}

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
    () => childStatus.value,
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
