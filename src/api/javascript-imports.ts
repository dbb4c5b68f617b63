import { dirname, resolve } from "node:path";
import type { JavaScriptImport } from "../../runtime/interop/imports.ts";
import { fromBytes } from "./bytes.ts";

/** The specifier that `use JS` gave. One that is relative to its Perl file goes through `spell` as an absolute path. */
export function respelled({ file, specifier }: JavaScriptImport, spell: (path: string) => string): string {
  const text = fromBytes(specifier);
  return /^\.\.?\//.test(text) ? spell(resolve(dirname(fromBytes(file)), text)) : text;
}
