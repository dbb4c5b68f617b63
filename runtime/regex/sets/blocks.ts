import { listUnicodeBlocks, unicodeBlockInfo } from "unicode-block";
import { usePart } from "../../values/optional-parts.ts";
import { loose } from "./property-names.ts";
import { type CharacterSet, not, ranges } from "./set.ts";

/** Unicode's short and former names. Others shorten `Extended`, `Extension` or `Supplement`. */
const ALIASES: ReadonlyMap<string, string> = new Map([
  ["ascii", "basiclatin"],
  ["latin1", "latin1supplement"],
  ["greek", "greekandcoptic"],
  ["cjk", "cjkunifiedideographs"],
  ["cjkexta", "cjkunifiedideographsextensiona"],
  ["cjkextb", "cjkunifiedideographsextensionb"],
  ["cjksymbols", "cjksymbolsandpunctuation"],
  ["hangul", "hangulsyllables"],
  ["jamo", "hanguljamo"],
  ["punctuation", "generalpunctuation"],
  ["diacriticals", "combiningdiacriticalmarks"],
  ["privateuse", "privateusearea"],
  ["pua", "privateusearea"],
]);

function abbreviated(name: string): string {
  return name.replace(/extended|extensions?/, "ext").replace(/supplementa(?:l|ry)|supplement/, "sup");
}

function boundsOf(block: string): number[] {
  const info = unicodeBlockInfo(block);
  return info ? [info.first, info.last] : [];
}

let byName: Map<string, string> | undefined;

/** Takes a loose name. */
export function blockNamed(name: string): CharacterSet | undefined {
  usePart("unicode-blocks");
  const blocks = [...listUnicodeBlocks()];
  if (name === "noblock" || name === "nb") return not(ranges(blocks.flatMap(boundsOf)));
  byName ??= new Map(blocks.reverse().map((other) => [abbreviated(loose(other)), other]));
  const block = byName.get(abbreviated(ALIASES.get(name) ?? name));
  return block === undefined ? undefined : ranges(boundsOf(block));
}
