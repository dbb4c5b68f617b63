import { ENOENT, errno } from "../host/errno.ts";
import { isAbsolute, withSlashes } from "../host/paths.ts";
import { files } from "../host/platform.ts";
import { chdir } from "../io/files/files.ts";
import { pathOf } from "../io/handles/operands.ts";
import { environmentVariable } from "../io/processes/environment.ts";
import { declareExports } from "../native/exporting.ts";
import { glob } from "../symbols/stash.ts";
import { defineNatives } from "../symbols/subs.ts";
import { isTrue } from "../values/convert.ts";
import type { Value } from "../values/value.ts";

/** The last part of the path need not exist, and may be a link to what does not. */
function resolve(path: string): string | undefined {
  const real = files.realPath(path);
  if (real !== undefined || errno.number !== ENOENT) return real;
  const [, above, name] = /^(.*\/)?([^/]+)\/*$/s.exec(withSlashes(path)) ?? [];
  const directory = name === undefined ? undefined : files.realPath(above ?? ".")?.replace(/\/?$/, "/");
  if (directory === undefined) return undefined;
  const target = files.readLink(directory + name);
  return target === undefined ? directory + name : resolve(isAbsolute(target) ? target : directory + target);
}

function absolutePath(values: Value[]): Value {
  const path = values.length > 0 ? pathOf(values[0], "abs_path") : ".";
  return path === undefined ? path : resolve(path || ".");
}

function changeDirectory(values: Value[]): Value {
  if (!isTrue(values.length > 0 ? chdir(values[0]) : chdir())) return 0;
  glob("ENV", environmentVariable).hash.set("PWD", files.currentDirectory());
  return 1;
}

export default function load(): void {
  const byDefault = ["cwd", "getcwd", "fastcwd", "fastgetcwd"];
  const resolvers = ["abs_path", "fast_abs_path", "realpath", "fast_realpath"];
  for (const name of byDefault) defineNatives("Cwd", { [name]: () => files.currentDirectory() });
  for (const name of resolvers) defineNatives("Cwd", { [name]: absolutePath });
  defineNatives("Cwd", { chdir: changeDirectory });
  declareExports("Cwd", { version: "3.84", byDefault, onRequest: ["chdir", ...resolvers] });
}
