// What a bundle's bytes are spent on.

import type { Linked } from "../link/link.ts";
import type { Part } from "./results.ts";

/** A namespace of two words at most, as Image::ExifTool. `path` is below a folder of `@INC`. */
function groupOf(path: string): string {
  const [, share] = /^auto\/share\/\w+\/([^/]+)/.exec(path) ?? [];
  if (share) return `data of ${share}`;
  return path
    .replace(/\.\w+$/, "")
    .split("/")
    .slice(0, 2)
    .join("::");
}

function ownPart(path: string): string {
  const [, name] = /node_modules\/((?:@[^/]+\/)?[^/]+)(?!.*node_modules)/.exec(path) ?? [];
  if (name === "unicode-name") return "the names of Unicode characters (charnames)";
  if (name === "astring" || /dist\/compiler\.js$/.test(path)) return "the compiler";
  if (/dist\/(?:library\.js|runtime\/(?:modules|native)\/)/.test(path)) return "standard modules";
  return /dist\/runtime\//.test(path) ? "the runtime" : (name ?? "JavaScript");
}

/** `inputs` are the bytes of each input of the bundler: by `fileName` for our modules, and otherwise by path. */
export function weigh({ modules, carried }: Linked, inputs: Map<string, number>, total: number): Part[] {
  const sizes = new Map<string, number>();
  const add = (name: string, bytes: number): unknown => sizes.set(name, (sizes.get(name) ?? 0) + bytes);
  const compiled = new Set(modules.map(({ fileName }) => fileName));
  for (const [input, bytes] of inputs) add(compiled.has(input) ? groupOf(input) : ownPart(input), bytes);
  for (const [path, bytes] of carried) {
    add(groupOf(path.replace("/pl2js/lib/", "")), bytes);
    add(groupOf(modules[0].fileName), -bytes);
  }
  const scale = total / [...inputs.values()].reduce((sum, bytes) => sum + bytes, 0);
  return Array.from(sizes, ([name, bytes]) => ({ name, bytes: Math.round(Math.max(bytes, 0) * scale) })).sort(
    (left, right) => right.bytes - left.bytes,
  );
}
