// The `#` comment above a sub, field or attribute, with annotations in the manner of JSDoc.

import { decodeUtf8 } from "../../../runtime/encodings/utf8.ts";
import { findStash } from "../../../runtime/index.ts";
import { ANY, THIS, type Type } from "./types.ts";

export interface Annotation {
  tag: "param" | "returns" | "type";
  type: Type;
  /** Written `{...TYPE}`. */
  isList: boolean;
  /** A parameter's, with any sigil. */
  name: string;
  /** The name stands in brackets. */
  optional: boolean;
  description: string;
}

export interface Comment {
  text: string;
  annotations: Annotation[];
  isInternal: boolean;
  faults: { text: string; line: number }[];
}

const KNOWN_NAMES =
  /^(any|unknown|never|void|null|undefined|string|number|bigint|boolean|symbol|object|true|false|readonly|Array|ReadonlyArray|Record|Partial|Readonly|Iterable|Promise|Map|Set|Date|RegExp|Error|Function|ArrayBuffer|Uint8Array|URL|Blob|File|Event|Node|Document|Element|HTML\w*Element)$/;
const TOKEN = /\s+|"[^"\\]*"|'[^'\\]*'|-?\d[\d.]*|[A-Za-z_]\w*(?:::\w+)*|=>|\.\.\.|./gs;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "<": ">" };

/** Undefined for what is no type, or names one that TypeScript would not find. */
function typeFrom(text: string): Type | undefined {
  const open: string[] = [];
  const parts: (string | Type)[] = [];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const isLabel = open.length > 0 && /^\??:(?!:)/.test(text.slice(index + token.length).trimStart());
    if (/^[A-Za-z_]/.test(token) && !isLabel && !KNOWN_NAMES.test(token)) {
      if (token !== "this" && !findStash(token)) return undefined;
      parts.push(token === "this" ? THIS : { kind: "object", class: token });
      continue;
    }
    if (Object.hasOwn(CLOSERS, token)) open.push(CLOSERS[token]);
    else if (token === open.at(-1)) open.pop();
    else if (token.length === 1 && !(open.length > 0 ? /[\w\s|&,;:?]/ : /[\w\s|&]/).test(token)) return undefined;
    parts.push(token);
  }
  if (open.length > 0 || parts.length === 0) return undefined;
  return parts.length === 1 && typeof parts[0] !== "string" ? parts[0] : { kind: "written", parts };
}

/** The text within the braces that start a line, and what follows them. */
function braced(line: string): [inside: string, after: string] {
  let depth = 0;
  for (let index = 0; index < line.length; index++) {
    if (line[index] === "{") depth++;
    if (line[index] === "}" && --depth === 0) return [line.slice(1, index).trim(), line.slice(index + 1).trim()];
  }
  return [line, ""];
}

/** The comment lines that end right above the line of `offset`, if nothing stands before it on that line. */
function linesBefore(source: string, offset: number): string[] {
  const lines: string[] = [];
  let start = source.lastIndexOf("\n", offset) + 1;
  if (/\S/.test(source.slice(start, offset))) return lines;
  while (start > 1) {
    const previous = source.lastIndexOf("\n", start - 2) + 1;
    const [, text] = /^[ \t]*#+ ?(?!!)(.*)/.exec(source.slice(previous, start)) ?? [];
    if (text === undefined) break;
    lines.unshift(decodeUtf8(text) ?? text);
    start = previous;
  }
  return lines;
}

export function commentBefore(source: string, offset: number): Comment {
  const comment: Comment = { text: "", annotations: [], isInternal: false, faults: [] };
  const lines = linesBefore(source, offset);
  const prose: string[] = [];
  for (const [index, line] of lines.entries()) {
    const [, tag, rest] = /^\s*@(param|returns?|type)\s+(\{.*)/.exec(line) ?? [];
    if (/^\s*@(internal|private)\s*$/.test(line)) comment.isInternal = true;
    // A ruler says nothing.
    else if (!tag) prose.push(/^[-=#*~_\s]*$/.test(line) ? "" : line);
    else {
      const [text, after] = braced(rest);
      const type = typeFrom(text.replace(/^\.\.\./, ""));
      const [named = "", bracket, name = ""] =
        (tag === "param" && /^(\[?)([$@%]?\w+)(?:[^\]\s]*\])?/.exec(after)) || [];
      const description = after.slice(named.length).replace(/^\s*(- )?/, "");
      const facts = { isList: text.startsWith("..."), name, optional: bracket === "[", description };
      comment.annotations.push({
        tag: tag === "param" || tag === "type" ? tag : "returns",
        type: type ?? ANY,
        ...facts,
      });
      if (!type) comment.faults.push({ text, line: source.slice(0, offset).split("\n").length - lines.length + index });
    }
  }
  return { ...comment, text: prose.join("\n").trim() };
}

export function annotated({ annotations }: Comment, tag: Annotation["tag"]): Annotation | undefined {
  return annotations.find((annotation) => annotation.tag === tag);
}
