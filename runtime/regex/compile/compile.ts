import { toText } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { site } from "../../values/site.ts";
import { charactersOf } from "../../values/text.ts";
import type { Text } from "../../values/value.ts";
import { BacktrackingEngine } from "../backtrack/engine.ts";
import type { Postponed } from "../backtrack/machine.ts";
import { fallback, NativeEngine } from "../native.ts";
import { regexIn } from "../quoted.ts";
import { type CodeBlock, type CodeBlocks, type Engine, NO_BLOCKS, Regex } from "../regex.ts";
import { translate } from "../translate/translate.ts";
import { type Analysis, analyzePattern } from "./analyze.ts";

const MAX_CACHED = 2000;

/** Recent patterns without their code blocks, by flags and source. */
const cache = new Map<string, Regex>();

function analyze(source: Text, flags: string, blocks: CodeBlocks, quiet = false): Analysis {
  const blockAt = (offset: number): CodeBlock =>
    blocks.get(offset) ?? fail(`Eval-group not allowed at runtime, use re 'eval' in regex m/${charactersOf(source)}/`);
  return analyzePattern(source, flags, { home: site.pragmas.package, blockAt }, quiet);
}

/** Our own engine for patterns that usually run on the host's, by their `engineFor`, which copies of a regex share. */
const standbys = new WeakMap<object, BacktrackingEngine[]>();

function backtrackingFor(regex: Regex, flagged: boolean): BacktrackingEngine {
  const engines = standbys.get(regex.engineFor) ?? [];
  standbys.set(regex.engineFor, engines);
  return (engines[Number(flagged)] ??= new BacktrackingEngine(
    analyze(regex.source, regex.modifiers, regex.blocks, true).tree(flagged),
    regex.groups,
    postponed,
  ));
}

const postponed: Postponed = (value, flags, flagged) => {
  const regex = regexIn(value) ?? compileRegex(toText(value, "regexp compilation"), flags);
  return [backtrackingFor(regex, flagged).program, regex];
};

export function compileRegex(source: Text, flags: string, blocks: CodeBlocks = NO_BLOCKS): Regex {
  const key = `${flags}${typeof source === "string" ? ":" : "+"}${[...blocks.keys()]}/${charactersOf(source)}`;
  let regex = cache.get(key);
  if (regex === undefined) {
    const { modifiers, outline, tree, bindsLate } = analyze(source, flags, blocks);
    const engines: Engine[] = [];
    const build = (flagged: boolean): Engine => {
      const root = tree(flagged);
      const translation = translate(root, flagged);
      return translation
        ? new NativeEngine(translation.source, flagged, translation.layout)
        : new BacktrackingEngine(root, outline.groups ?? 0, postponed);
    };
    fallback.engineFor = backtrackingFor;
    regex = new Regex(source, modifiers, outline, (flagged) => (engines[Number(flagged)] ??= build(flagged)));
    if (cache.size >= MAX_CACHED) cache.clear();
    if (!bindsLate) cache.set(key, regex);
  }
  return blocks.size === 0 ? regex : new Regex(source, regex.modifiers, regex.outline, regex.engineFor, blocks);
}
