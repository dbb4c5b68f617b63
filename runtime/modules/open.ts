import { binmode } from "../io/handles/control.ts";
import { standardError, standardInput, standardOutput } from "../io/handles/standard.ts";
import { environmentValue } from "../io/processes/environment.ts";
import { enableEncodings } from "../io/streams/encoding-layer.ts";
import { setVersion, wordsOf } from "../native/pragma.ts";
import { compiling, setHint } from "../program/compiling.ts";
import { defineNatives } from "../symbols/subs.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";

const DIRECTIONS = new Map([
  ["IN", "<"],
  ["OUT", ">"],
  ["IO", "<>"],
]);

/** The encoding that the environment's locale names, as in `de_DE.ISO-8859-1`. */
function localeLayer(): string {
  const locale = ["LC_ALL", "LC_CTYPE", "LANG"].map(environmentValue).find(Boolean) ?? "C";
  return `:encoding(${/\.([^@]+)/.exec(locale)?.[1].replace(/^utf8$/i, "UTF-8") ?? "ascii"})`;
}

function layersOf(specification: string): string {
  const layers = specification.split(/\s+/).filter(Boolean);
  return layers.map((layer) => (/^:?locale$/.test(layer) ? localeLayer() : layer.replace(/^:?/, ":"))).join(" ");
}

function layersFor(direction: string): string {
  return toCharacters(compiling.pragmas.hintHash?.get(`open${direction}`) ?? "");
}

function apply(words: string[]): void {
  if (words.length === 0) fail("`use open' needs explicit list of PerlIO layers");
  let includesStandard = false;
  while (words.length > 0) {
    const word = words.shift() as string;
    includesStandard ||= word === ":std";
    if (word === ":std") continue;
    const isLayer = /^:?(?:utf8|locale|encoding\(.+\))$/.test(word);
    const directions = isLayer ? "<>" : DIRECTIONS.get(word);
    if (!directions) fail(`Unknown PerlIO layer class '${word}' (need IN, OUT or IO)`);
    const specification = isLayer ? word : (words.shift() ?? "");
    includesStandard ||= /^:?locale$/.test(specification);
    for (const direction of directions) setHint(`open${direction}`, layersOf(specification));
  }
  if (!includesStandard) return;
  for (const [index, symbol] of [standardInput, standardOutput, standardError].entries()) {
    const layers = layersFor(index === 0 ? "<" : ">");
    if (layers !== "") binmode(symbol, layers.includes("encoding") ? `:raw${layers}` : layers);
  }
}

export default function load(): void {
  setVersion("open", "1.13");
  enableEncodings();
  defineNatives("open", { import: ([, ...values]) => apply(wordsOf(values)) });
}
