import { EBADF, failing } from "../../host/errno.ts";
import { files } from "../../host/platform.ts";
import { globOf } from "../../symbols/dereference.ts";
import { toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { type Context, LIST, type Result, type Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { type Directory, ensureHandle, type Handle, handleIn } from "../handles/handle.ts";
import { handleSymbol, pathOf } from "../handles/operands.ts";

/** The host leaves out `.` and `..`, which perl lists. */
function entriesOf(path: string): string[] | undefined {
  const names = files.list(path);
  return names && [".", ".."].concat(names);
}

function directoryOf(target: Value, operation: string): Directory | undefined {
  const symbol = handleSymbol(target);
  if (target === undefined) fail("Bad symbol for dirhandle");
  const directory = handleIn(symbol)?.directory;
  if (directory) return directory;
  warnIf("io", `${operation}() attempted on invalid dirhandle ${symbol.name}`);
  return failing(EBADF, undefined);
}

function closeDirectory(handle: Handle): void {
  handle.directory?.stream?.close();
  handle.directory = undefined;
}

/** All names are read at once, so a position is an index among them. */
export function opendir(target: Value, name: Value): Value {
  const symbol = globOf(target);
  const handle = ensureHandle(symbol);
  if (handle.stream) fail(`Cannot open ${symbol.name} as a dirhandle: it is already open as a filehandle`);
  closeDirectory(handle);
  const path = pathOf(name, "opendir");
  const names = path === undefined ? path : entriesOf(path);
  if (path === undefined || !names) return undefined;
  handle.directory = { path: files.realPath(path) ?? path, names, position: 0 };
  return true;
}

export function readdir(context: Context, target: Value): Result {
  const directory = directoryOf(target, "readdir");
  if (!directory) return context === LIST ? [] : undefined;
  const { names, position } = directory;
  directory.position = context === LIST ? names.length : Math.min(position + 1, names.length);
  return context === LIST ? names.slice(position) : names[position];
}

export function telldir(target: Value): Value {
  return directoryOf(target, "telldir")?.position;
}

export function seekdir(target: Value, position: Value): Value {
  const directory = directoryOf(target, "seekdir");
  if (directory) directory.position = toInteger(position, "seekdir");
  return directory && true;
}

export function rewinddir(target: Value): Value {
  const directory = directoryOf(target, "rewinddir");
  if (directory) Object.assign(directory, { names: entriesOf(directory.path) ?? [], position: 0 });
  return directory && true;
}

export function closedir(target: Value): Value {
  if (!directoryOf(target, "closedir")) return undefined;
  closeDirectory(ensureHandle(handleSymbol(target)));
  return true;
}
