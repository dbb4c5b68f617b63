import { EACCES, EISDIR, ENOENT, errno } from "../../../runtime/host/errno.ts";
import { isExplicitPath } from "../../../runtime/host/paths.ts";
import { files } from "../../../runtime/host/platform.ts";
import * as runtime from "../../../runtime/index.ts";
import { readSourceFile } from "../../../runtime/io/files/source-files.ts";
import { carriedFiles } from "../../../runtime/program/carried-files.ts";
import { isStandIn } from "../../../runtime/program/module-files.ts";
import { isUnsafePath, unreadable } from "../../../runtime/program/require.ts";
import {
  isLastResort,
  isReplaceable,
  type NativeModule,
  STANDARD_FOLDER,
  standardModule,
} from "../../../runtime/program/standard-modules.ts";
import { hasPart } from "../../../runtime/values/optional-parts.ts";
import { Referent } from "../../../runtime/values/referent.ts";
import { entriesFromHook, namesFolders, sourceFromHook } from "./inc-hooks.ts";
import { standInFolders } from "./npm-packages.ts";

export type Found = { path: string; source: string; hook?: runtime.Value } | { path: string; native: NativeModule };

/** Most places that are tried have no such file, which the host finds out much sooner than it fails to open one. */
function readIfThere(path: string): string | undefined {
  return files.status(path, true) ? readSourceFile(path) : undefined;
}

function readFrom(path: string): Found | undefined {
  const source = readIfThere(path);
  unreadable.path = path;
  return source === undefined ? undefined : { path, source };
}

/** A `.pmc` file beside a module is read in its place, under the module's name. */
function readModule(path: string): Found | undefined {
  const source = path.endsWith(".pm") ? readIfThere(`${path}c`) : undefined;
  return source === undefined ? readFrom(path) : { path, source };
}

/** Tries an entry of `@INC`. */
function lookIn(entry: runtime.Value, name: string, operand: runtime.Value): Found | undefined {
  if (!(entry instanceof Referent))
    return readModule(`${runtime.toCharacters(entry ?? "").replace(/\/$/, "")}/${name}`.replace(/^\.\/+/, ""));
  if (!namesFolders(entry)) return sourceFromHook(entry, name, operand);
  for (const further of entriesFromHook(entry, operand)) {
    const found = further !== undefined && lookIn(further, name, operand);
    if (found) return found;
  }
  return undefined;
}

/** A path is not looked for in the folders of `@INC`, but the hooks there may still supply it. None after `last` is asked. */
function askHooks(name: string, operand: runtime.Value, last?: string): Found | undefined {
  for (const hook of runtime.glob("main::INC").array.values()) {
    if (last !== undefined && hook === last) break;
    const found = hook instanceof Referent && !namesFolders(hook) && sourceFromHook(hook, name, operand);
    if (found) return found;
  }
  return undefined;
}

/** Finding a file clears `$!`, which programs test after `do FILE`. */
function succeeded(found: Found | undefined): Found | undefined {
  if (found) errno.number = 0;
  return found;
}

/** An npm package's stand-in comes just before our own. */
function fromPackages(name: string): Found | undefined {
  if (!isStandIn(name)) return undefined;
  for (const folder of hasPart("tooling") ? standInFolders() : []) {
    const found = readFrom(`${folder}/${name}`);
    if (found) return found;
  }
  return undefined;
}

/** Finds what `require` or `do` names. */
export function search(name: string, operand: runtime.Value = name): Found | undefined {
  if (isExplicitPath(name) && !name.startsWith(`${STANDARD_FOLDER}/`))
    return succeeded(readFrom(name)) ?? askHooks(name, operand);
  const relative = name.replace(`${STANDARD_FOLDER}/`, "");
  const module = standardModule(relative);
  const path = `${STANDARD_FOLDER}/${relative}`;
  const ours =
    module === undefined ? undefined : typeof module === "string" ? { path, source: module } : { path, native: module };
  if (module !== undefined && !isReplaceable(name, module)) {
    // A hook cannot replace such a module, but it may hide it by dying.
    if (/^[A-Z]/.test(name)) askHooks(name, operand, STANDARD_FOLDER);
    return succeeded(ours);
  }
  const folders = runtime.glob("main::INC").array;
  // A hook may change `@INC`.
  for (let index = 0; index < folders.size(); index++) {
    const folder = folders.get(index);
    if (typeof folder === "string" && isUnsafePath(folder, "@INC entry for require")) continue;
    // Naming our folder a second time, with `-I`, puts all our modules there.
    if (folder === STANDARD_FOLDER && isLastResort(module) && folders.values().lastIndexOf(folder) === index) continue;
    const found =
      folder === STANDARD_FOLDER
        ? (fromPackages(name) ?? ours ?? (carriedFiles.has(path) ? readFrom(path) : undefined))
        : lookIn(folder, name, operand);
    if (found) return succeeded(found);
    // A file that may not be read ends the search; a folder that may not be entered does not.
    if (errno.number === EACCES && files.status(unreadable.path, true)) {
      errno.number = EACCES;
      return undefined;
    }
  }
  errno.number = ours ? 0 : errno.number === EISDIR ? EISDIR : ENOENT;
  return ours;
}

export function explainMissing(name: string): void {
  const { number } = errno;
  const isHere = !isExplicitPath(name) && readSourceFile(name) !== undefined;
  errno.number = number;
  if (isHere)
    runtime.warnIf("deprecated", `do "${name}" failed, '.' is no longer in @INC; did you mean do "./${name}"?`, true);
}
