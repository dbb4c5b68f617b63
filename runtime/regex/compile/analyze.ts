import { charactersOf } from "../../values/text.ts";
import type { Text } from "../../values/value.ts";
import type { Outline } from "../regex.ts";
import { type Parsed, parsePattern } from "../syntax/parser.ts";
import { flagsOf, modifiersFrom, type Options } from "../syntax/scanner.ts";
import { simplify } from "../syntax/simplify.ts";
import { findNode, itemsOf, type Node } from "../syntax/tree.ts";

/** A pattern that has been checked, ready for either engine. */
export interface Analysis {
  readonly modifiers: string;
  readonly outline: Outline;
  /** It has something to warn of, wherever it is compiled. */
  readonly warns: boolean;
  /** Its tree for subjects with or without the UTF8 flag. */
  tree(flagged: boolean, utf8Locale?: boolean): Node;
  readonly dependsOnLocale: boolean;
}

function literalOf(root: Node): string | undefined {
  const items = itemsOf(root);
  return items.every((item) => item.kind === "text") ? items.map((item) => item.text).join("") : undefined;
}

function outlineOf({ root, facts }: Parsed): Outline {
  return {
    groups: facts.groups || undefined,
    names: facts.names.size > 0 ? [...facts.names] : undefined,
    usesPosition:
      findNode(root, (node) => node.kind === "code" || (node.kind === "anchor" && node.place === "position")) && true,
    literal: facts.dependsOnSubject || facts.dependsOnLocale ? undefined : literalOf(root),
    preserves: facts.preserves || undefined,
    bindsLate: facts.namesUserProperty || facts.beyondUnicode || facts.dependsOnLocale || undefined,
    loneCaret: (root.kind === "anchor" && root.place === "start" && !facts.source.includes("\\A")) || undefined,
    openComment: facts.openComment || undefined,
  };
}

function modifiersOf(flags: string, unicode: boolean): string {
  if (flags === "" || flags === "g") return unicode ? "u" : "";
  const modifiers = modifiersFrom(flags);
  if (unicode && modifiers.charset === "d") modifiers.charset = "u";
  return flagsOf(modifiers).replace(/^[alu]*/, flags.includes("p") ? "$&p" : "$&");
}

/** Parses a pattern, with its warnings and errors. */
export function analyzePattern(
  source: Text,
  flags: string,
  { home, blockAt }: Pick<Options, "home" | "blockAt">,
): Analysis {
  const flaggedSource = typeof source !== "string";
  const read = (unicode: boolean, first: boolean, utf8Locale = false): Parsed =>
    parsePattern(charactersOf(source), flags, { home, blockAt, unicode, first, utf8Locale });
  const parsed = read(flaggedSource, true);
  const { wantsUnicode, showsUnicode, dependsOnSubject, namesUserProperty } = parsed.facts;
  const reread = (unicode: boolean): boolean => namesUserProperty || (dependsOnSubject && unicode !== flaggedSource);
  const tree = (flagged: boolean, utf8Locale = false): Node => {
    const unicode = flagged || flaggedSource || wantsUnicode;
    return simplify((utf8Locale || reread(unicode) ? read(unicode, false, utf8Locale) : parsed).root);
  };
  return {
    modifiers: modifiersOf(flags, (flaggedSource && charactersOf(source) !== "") || showsUnicode),
    outline: outlineOf(parsed),
    warns: parsed.facts.warns,
    dependsOnLocale: parsed.facts.dependsOnLocale,
    tree,
  };
}
