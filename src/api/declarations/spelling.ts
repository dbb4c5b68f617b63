// Types, parameters and doc comments in TypeScript's words.

import type { Parameter } from "../../link/exports/parameters.ts";
import { membersOf, type Type } from "../../link/exports/types.ts";

/** Words that cannot label an element of a tuple. */
export const RESERVED =
  /^(break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|export|extends|false|finally|for|function|if|import|in|instanceof|new|null|return|super|switch|this|throw|true|try|typeof|var|void|while|with)$/;

/** What a type's names mean where it is written. */
export interface Setting {
  /** The interface of each class's objects. */
  objects: Map<string, string>;
  instance: string;
  /** `this` may be written here. */
  hasThis: boolean;
  /** JavaScript gives the value, so what is not known is `unknown`. */
  isInput?: boolean;
}

export function propertyName(name: string): string {
  return name !== "new" && /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name) ? name : JSON.stringify(name);
}

/** As an operand of `[]` or `|`. */
function enclosed(type: Type, setting: Setting, inUnion = false): string {
  const text = spelled(type, setting);
  return /=>/.test(text) || (!inUnion && /[|&]|^readonly/.test(text)) ? `(${text})` : text;
}

export function arrayOf(item: Type, setting: Setting): string {
  return `${enclosed(item, setting)}[]`;
}

export function spelled(type: Type, setting: Setting): string {
  const unknown = setting.isInput ? "unknown" : "any";
  // Within braces, `this` would be another.
  const nested = { ...setting, hasThis: false };
  switch (type.kind) {
    case "any":
      return unknown;
    case "function":
      return "(...args: any[]) => any";
    case "this":
      return setting.hasThis ? "this" : setting.instance;
    case "instance":
      return setting.instance;
    case "literal":
      return JSON.stringify(type.value);
    case "object":
      return setting.objects.get(type.class) ?? unknown;
    case "array":
      return arrayOf(type.of, setting);
    case "hash":
      return `Record<string, ${type.of.kind === "any" ? "any" : spelled(type.of, setting)}>`;
    case "record":
      return `{ ${type.fields.map((field) => `${propertyName(field.name)}${field.optional ? "?" : ""}: ${spelled(field.type, nested)}`).join("; ")} }`;
    case "union":
      return (
        [...new Set(membersOf(type).map((member) => enclosed(member, setting, true)))]
          .sort((left, right) => Number(left === "null") - Number(right === "null"))
          .join(" | ") || "never"
      );
    case "written":
      return type.parts
        .map((part) => (typeof part === "string" ? part : spelled(part, type.parts.includes("{") ? nested : setting)))
        .join("");
    default:
      return type.kind;
  }
}

/** With `last`, the parameters before a hash or an array are required, and `last` stands in its place. */
export function tuple(parameters: Parameter[], given: Setting, last?: string): string {
  const setting = { ...given, isInput: true };
  const taken = new Set<string>();
  const elements = parameters.map(({ name, kind, pairs, type = { kind: "any" } }) => {
    let label = name.replace(/\W|^\d/g, "_");
    while (RESERVED.test(label) || taken.has(label)) label += "_";
    taken.add(label);
    if (kind !== "rest") return `${label}${kind === "optional" && !last ? "?" : ""}: ${spelled(type, setting)}`;
    return last ? `${label}: ${last}` : `...${label}: ${pairs ? "unknown[]" : arrayOf(type, setting)}`;
  });
  return `[${elements.join(", ")}]`;
}

/** The user's Markdown, in which nothing may end the comment or start a tag, and then our own tags. */
export function docComment(text: string, tags: string[], indent: string): string {
  const prose = text.replace(/```.*?```|`[^`\n]*`|(?<=^|\s)@/gs, (found) => (found === "@" ? "\\@" : found));
  const lines = [prose, tags.join("\n")].filter(Boolean).join("\n\n").replaceAll("*/", "*\\/").split("\n");
  if (lines.length === 1) return lines[0] && `${indent}/** ${lines[0]} */\n`;
  return `${indent}/**\n${lines.map((line) => `${`${indent} * ${line}`.trimEnd()}\n`).join("")}${indent} */\n`;
}
