// esbuild names each file that it took in, which would make a bundle depend on where this package is installed.

import { dirname, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { type Token, tokenizer, tokTypes } from "acorn";
import type { SourceMap } from "./results.ts";

/** How a file is named, given its path from the bundle's folder. */
function portableName(path: string, folder: string): string {
  const installed = `${relative(folder, dirname(fileURLToPath(import.meta.url))).replaceAll("\\", "/")}/`;
  if (path.startsWith(installed)) return `pl2js:${path.slice(installed.length)}`;
  return path.replace(/^\.\.\/.*?\bnode_modules\//, "npm:");
}

export function mapWithoutInstallPaths(text: string, folder: string): string {
  const map: SourceMap = JSON.parse(text);
  return JSON.stringify({ ...map, sources: map.sources.map((path) => portableName(path, folder)) });
}

/** The `inputs` stand in comments, and as the names of the methods that wrap CommonJS. The program's strings are neither. */
export function codeWithoutInstallPaths(code: string, folder: string, inputs: Set<string>): string {
  let [result, copied] = ["", 0];
  const replace = (start: number, end: number, text: string): void => {
    result += code.slice(copied, start) + text;
    copied = end;
  };
  const onComment = (_isBlock: boolean, text: string, start: number, end: number): void => {
    if (inputs.has(text.slice(1))) replace(start, end, `// ${portableName(text.slice(1), folder)}`);
  };
  let last: (Token & { value?: string }) | undefined;
  for (const token of tokenizer(code, { ecmaVersion: "latest", sourceType: "module", onComment })) {
    if (token.type === tokTypes.parenL && last?.type === tokTypes.string && inputs.has(last.value ?? ""))
      replace(last.start, last.end, JSON.stringify(portableName(last.value ?? "", folder)));
    last = token;
  }
  return result + code.slice(copied);
}
