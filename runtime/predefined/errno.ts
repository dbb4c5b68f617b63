import { errno } from "../host/errno.ts";
import { ERROR_NAMES, errorText } from "../host/error-table.ts";
import type { Glob } from "../symbols/glob.ts";
import { toCharacters, toInteger } from "../values/convert.ts";
import { DualValue } from "../values/dual.ts";
import { fail } from "../values/errors.ts";
import { replace } from "../values/lifetime.ts";
import { usePart } from "../values/optional-parts.ts";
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
  private known: Map<string, number> | undefined;

  private get numbers(): Map<string, number> {
    usePart("error-names");
    return (this.known ??= errorNumbers());
  }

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
