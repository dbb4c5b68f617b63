import { dirname, isAbsolute, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { withSlashes } from "../../runtime/host/paths.ts";
import type { JavaScriptImport } from "../../runtime/interop/imports.ts";
import { fromBytes } from "./bytes.ts";

/** The specifier that `use JS` gave. One that is relative to its Perl file goes through `spell` as an absolute path. */
export function respelled({ file, specifier }: JavaScriptImport, spell: (path: string) => string): string {
  const text = fromBytes(specifier);
  return /^\.\.?\//.test(text) ? spell(resolve(dirname(fromBytes(file)), text)) : text;
}

/** How a module in `folder` imports a file. No relative path leads to another drive. */
export function specifierFrom(folder: string, path: string): string {
  const way = relative(folder, path);
  if (isAbsolute(way)) return pathToFileURL(path).href;
  return `./${withSlashes(way).replace(/[%#?\\]/g, encodeURIComponent)}`.replace(/^\.\/(?=\.\.\/)/, "");
}
