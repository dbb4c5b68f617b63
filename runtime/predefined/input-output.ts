import { systemDescriptors } from "../io/handles/descriptors.ts";
import { ensureHandle, type Handle, handleIn } from "../io/handles/handle.ts";
import { selected } from "../io/handles/standard.ts";
import { lastRead, lastReadSymbol } from "../io/reading/last-read.ts";
import { compiling, setHint } from "../program/compiling.ts";
import type { Glob } from "../symbols/glob.ts";
import { onScopeExit } from "../symbols/local.ts";
import { glob } from "../symbols/stash.ts";
import { isTrue, toCharacters, toInteger } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { Referent } from "../values/referent.ts";
import { accessor, type Scalar, ScalarReference } from "../values/scalar.ts";
import { site } from "../values/site.ts";
import type { Value } from "../values/value.ts";

/** `$|` */
export function autoflushVariable(symbol: Glob): void {
  symbol.scalar.magic = accessor(
    () => Number(handleIn(selected.symbol)?.autoflush ?? 0),
    (value) => {
      const handle = ensureHandle(selected.symbol);
      handle.autoflush = toInteger(value ?? 0) !== 0;
      if (handle.autoflush) handle.stream?.flush();
    },
  );
}

/** `$.`. To localize it is to localize the choice of handle, and leaves that handle's count alone. */
export function lineNumberVariable(symbol: Glob): void {
  const handle = (): Handle | undefined => lastReadSymbol()?.slots.io as Handle | undefined;
  symbol.scalar.magic = {
    get: (cell: Scalar): Value => (cell.value = handle()?.lineNumber ?? cell.value),
    set(cell: Scalar, value: Value): void {
      const counted = handle();
      cell.value = value === undefined ? value : toInteger(value);
      if (counted && cell.value !== undefined) counted.lineNumber = cell.value as number;
    },
    localize(): void {
      const { symbol: last } = lastRead;
      const { value } = symbol.scalar;
      onScopeExit(() => {
        lastRead.symbol = last;
        symbol.scalar.value = value;
      });
    },
  };
}

/** `${^LAST_FH}` */
export function lastHandleVariable(symbol: Glob): void {
  symbol.scalar.magic = accessor(() => (lastReadSymbol()?.slots.io ? lastRead.symbol : undefined));
}

function checkSeparator(value: Value): void {
  if (!(value instanceof Referent)) return;
  if (!(value instanceof ScalarReference) || value.type === "REF" || value.type === "REGEXP") {
    fail(`Setting $/ to a${/^[AEIOU]/.test(value.type) ? "n" : ""} ${value.type} reference is forbidden`);
  }
  const size = toInteger(value.target.get() ?? 0);
  if (size <= 0) fail(`Setting $/ to a reference to ${size < 0 ? "a negative integer" : "zero"} is forbidden`);
}

/** `$/` */
export function inputSeparatorVariable(symbol: Glob): void {
  symbol.scalar.magic = {
    get: (cell: Scalar): Value => cell.value,
    set(cell: Scalar, value: Value): void {
      checkSeparator(value);
      cell.store(value);
    },
    survivesLocal: true,
  };
}

/** `$\` */
export function outputSeparatorVariable(symbol: Glob): void {
  symbol.scalar.magic = {
    get: (cell: Scalar): Value => cell.value,
    set: (cell: Scalar, value: Value): void => cell.store(value),
    survivesLocal: true,
  };
}

/** `$^F` */
export function systemDescriptorsVariable(symbol: Glob): void {
  symbol.scalar.magic = accessor(
    () => systemDescriptors.highest,
    (value) => {
      systemDescriptors.highest = toInteger(value ?? 0);
    },
  );
}

/** `${^OPEN}`: the default layers for input and for output, with a NUL between them. */
export function defaultLayersVariable(symbol: Glob): void {
  const keys = ["open<", "open>"];
  symbol.scalar.magic = accessor(
    () => {
      const layers = keys.map((key) => (compiling.depth < 0 ? site : compiling).pragmas.hintHash?.get(key));
      return layers.some(isTrue) ? layers.map((value) => toCharacters(value ?? "")).join("\0") : undefined;
    },
    (value) => {
      const layers = toCharacters(value ?? "").split("\0");
      for (const [index, key] of keys.entries()) setHint(key, layers[index] || null);
    },
  );
}

/** `stdin`, `stdout` and `stderr`, which share the handles of their upper-case twins. */
export function lowerCaseHandle(symbol: Glob): void {
  if (!symbol.slots.io) symbol.setHandle(ensureHandle(glob(symbol.name.toUpperCase())));
}

/** `ARGV` is a handle before it is first read, so that methods can be called on it. */
export function argvHandle(symbol: Glob): void {
  ensureHandle(symbol);
}
