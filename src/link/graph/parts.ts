// Which of the optional parts of the runtime and the compiler a bundle for a browser does without.

import { propertyNamed } from "../../../runtime/regex/sets/properties.ts";
import { type OptionalPart, partsUsed } from "../../../runtime/values/optional-parts.ts";
import type { Node } from "../../analyze/walk.ts";
import { BuildFailure } from "../compile-time/build-failure.ts";
import type { Graph } from "./graph.ts";
import { withVariants } from "./perl-file.ts";

type Signs = Partial<Record<OptionalPart, RegExp>>;

/** What shows in the strings and names of a trained program that it may want each. A string may be only a piece of a pattern. */
const IF_TRAINED: Signs = {
  "unicode-properties": /\\[pP]/,
  "unicode-blocks": /\\[pP](?:\{[^}]*)?$/,
  "error-names": /::!$|(?:Errno|English)\.pm/,
  "version-objects": /\bversion(?:::|\.pm)|::\cV$/,
  // Not the name of a hash, as in a list of exports.
  "exponent-formats": /(?!^%\w{3,}$)%[-+ #\d.*$]*(?:[lq]?[ega]|$)/i,
  fields: /\bFIELDS\b|\bfields\.pm/,
  verbs: /\(\*[\w:]/,
  conditionals: /\(\?\(/,
  recursion: /\(\?(?:[R&+\d]|-\d|P>|-?$)/,
  "code-blocks": /\(\?\??\{/,
  "set-expressions": /\(\?\[/,
  "text-boundaries": /\\X|\\[bB]\{/,
  encodings:
    /8859|latin|\bcp\d|windows-|koi8|\bmac|jis\b|\beuc|mime-|utf-?(?:7|16|32)|\bucs|-ascii|charset|encoding\(/i,
};

/** The same in the source of a program that has the compiler. */
const IF_COMPILING: Signs = {
  class: /\b(?:feature|experimental)\b[^;]*(?:\bclass\b|:all)|Compat::Class|Object::Pad/,
};

const NAMED = [...Object.keys(IF_TRAINED), ...Object.keys(IF_COMPILING), "optimizer", "all"].map((part) => `:${part}`);
const POD = /^=[a-z].*?(?:^=cut\b|$(?!.))/gms;
const PROPERTY = /(?<=\\[pP]\{\s*\^?)[^}]+/g;

/** Whether `--include` names a part by it, rather than a module. */
export function isPartName(name: string): boolean {
  if (/^:\w/.test(name) && !NAMED.includes(name))
    throw new BuildFailure(`There is no part ${name} to include. There are ${NAMED.join(", ")}.\n`, "", 0);
  return NAMED.includes(name);
}

function unseen(signs: Signs, texts: string[]): OptionalPart[] {
  const parts = Object.keys(signs) as OptionalPart[];
  return parts.filter((part) => !texts.some((text) => signs[part]?.test(text)));
}

function usesFiles(node: Node): boolean {
  return node.kind === "FileTest" || (node.kind === "Builtin" && /open|stat$|^(?:glob|readline|do)/.test(node.name));
}

function signsOf(node: Node): string[] {
  if (node.kind === "Variable" && node.binding) return [];
  if (node.kind === "Variable") return node.sigil === "$" && node.name === "main::!" ? [] : [node.name];
  if (node.kind === "Use") return [`${node.module}.pm`];
  if (node.kind === "MethodCall") return node.invocant.kind === "String" ? [`${node.invocant.value}::`] : [];
  return node.kind === "String" ? [node.value] : node.kind === "Subroutine" && node.inPattern ? ["(?{"] : [];
}

/** `data` are the files that go along. */
function untrained(nodes: Node[], data: string[], natives: string[]): OptionalPart[] {
  const texts = [...nodes.flatMap(signsOf), ...data, ...natives];
  // Only looking a property up tells whether it is a block.
  for (const name of texts.flatMap((text) => text.match(PROPERTY) ?? [])) propertyNamed(name, false);
  // The tables of encodings are there if the name of one is computed.
  const hasTables = natives.some((name) => name.startsWith("auto/Encode/"));
  const hasFiles = data.length > 0 || nodes.some(usesFiles) || natives.some((name) => /Cwd|File|IO|POSIX/.test(name));
  const parts = unseen(IF_TRAINED, texts).filter((part) => !(part === "encodings" && hasTables));
  return hasFiles ? parts : [...parts, "files"];
}

export function absentParts(graph: Graph, include: string[]): OptionalPart[] {
  const { entry, files, evals, carried, natives, compiler, trimmed } = graph;
  const units = [...withVariants([entry, ...files.values()]), ...evals];
  const data = Array.from(carried.values(), ({ bytes }) => bytes);
  const absent = trimmed ? untrained(trimmed.nodes, data, [...natives.keys()]) : [];
  if (compiler)
    absent.push("optimizer", ...unseen(IF_COMPILING, [...units.map(({ source }) => source.replace(POD, "")), ...data]));
  const isWanted = (part: OptionalPart): boolean =>
    partsUsed.has(part) || include.includes(`:${part}`) || include.includes(":all");
  return ["tooling", ...absent.filter((part) => !isWanted(part))];
}
