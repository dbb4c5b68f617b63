import { callStack, unwindTo } from "../../symbols/frames.ts";
import { fail, PerlException } from "../../values/errors.ts";
import { hooks } from "../../values/hooks.ts";
import { usePart } from "../../values/optional-parts.ts";
import { site } from "../../values/site.ts";
import { charactersOf, textLike } from "../../values/text.ts";
import type { Text, Value } from "../../values/value.ts";
import { BacktrackingEngine } from "../backtrack/engine.ts";
import type { Postponed } from "../backtrack/machine.ts";
import { NativeEngine } from "../native.ts";
import { regexIn } from "../quoted.ts";
import { type CodeBlock, type CodeBlocks, type Engine, type Evaluator, NO_BLOCKS, Regex } from "../regex.ts";
import type { Node } from "../syntax/tree.ts";
import { isPolynomial } from "../translate/ambiguity.ts";
import { type Translation, translate } from "../translate/translate.ts";
import { analyzePattern } from "./analyze.ts";
import { resolve } from "./interpolation.ts";

const MAX_CACHED = 2000;

/** Recent patterns without their code blocks, by flags and source. */
const cache = new Map<string, Regex>();
/** The keys of patterns that have come once, from an operator that has had too many to keep. */
const seen = new Set<string>();

/** What the copies of a `Regex` share. It has our own engine too, whichever the pattern usually runs on. */
type EngineSource = Regex["engineFor"] & { engines?(): Engines };

export function refuseCode(source: Text): never {
  fail(`Eval-group not allowed at runtime, use re 'eval' in regex m/${charactersOf(source)}/`);
}

/** Only Perl's parser knows where a block ends, so it is offered each `})` in turn. */
function evaluatedBlock(source: Text, offset: number, evaluate: Evaluator): CodeBlock {
  usePart("code-blocks");
  const characters = charactersOf(source);
  const delimiter = [..."/!%=;,\x01\x02\x03"].find((mark) => !characters.includes(mark, offset));
  const { depth } = callStack;
  let refusal: PerlException | undefined;
  let end = offset;
  do {
    end = characters.indexOf("})", end) + 2;
    const text = characters.slice(offset, end < 2 ? undefined : end);
    try {
      const block = regexIn(evaluate(textLike(source, `qr${delimiter}${text}${delimiter}`)))?.blocks.get(0);
      if (block) return block;
    } catch (thrown) {
      if (!(thrown instanceof PerlException)) throw thrown;
      unwindTo(depth);
      refusal ??= thrown;
    }
  } while (end >= 2);
  throw refusal;
}

/** Compiles a pattern whose warnings have been given already. */
export function recompileRegex(source: Text, flags: string): Regex {
  const { forcedWarnings } = hooks;
  hooks.forcedWarnings = false;
  try {
    return compileRegex(source, flags);
  } finally {
    hooks.forcedWarnings = forcedWarnings;
  }
}

export function backtrackerFor(regex: Regex, flagged: boolean): BacktrackingEngine {
  return enginesBehind(regex).backtracker(flagged);
}

function enginesBehind(regex: Regex): Engines {
  const own: EngineSource = regex.engineFor;
  const source: EngineSource = own.engines ? own : recompileRegex(regex.source, regex.modifiers).engineFor;
  return source.engines?.() as Engines;
}

/** Undefined where the pattern needs our own engine. */
export function translationOf(regex: Regex, flagged: boolean): Translation | undefined {
  return enginesBehind(regex).translation(flagged);
}

const postponed: Postponed = (value: Value, flags, flagged, { evaluate }) => {
  const piece = resolve(value);
  const regex = piece instanceof Regex ? piece : compileRegex(piece, flags, NO_BLOCKS, evaluate);
  return [backtrackerFor(regex, flagged).program, regex];
};

/** Nothing if the host refuses it, for having too many groups or the like. */
export function nativeEngine({ source, layout, byteSets }: Translation, flagged: boolean): Engine | undefined {
  try {
    return new NativeEngine(source, flagged, layout, byteSets);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function perFlag<T>(make: (flagged: boolean) => T): (flagged: boolean) => T {
  const made: T[] = [];
  return (flagged) => (made[Number(flagged)] ??= make(flagged));
}

/** The engines for subjects with and without the UTF8 flag, each made when it is first wanted. */
interface Engines {
  backtracker(flagged: boolean): BacktrackingEngine;
  translation(flagged: boolean): Translation | undefined;
  fastest(flagged: boolean): Engine;
}

function enginesOf(tree: (flagged: boolean) => Node, groups: number): Engines {
  const backtracker = perFlag((flagged) => new BacktrackingEngine(tree(flagged), groups, postponed));
  const translation = (flagged: boolean): Translation | undefined => {
    const root = tree(flagged);
    // An alarm cannot interrupt the host's RegExp.
    return hooks.interrupt && isPolynomial(root) ? undefined : translate(root, flagged);
  };
  const fastest = perFlag((flagged): Engine => {
    const translated = translation(flagged);
    return (translated && nativeEngine(translated, flagged)) ?? backtracker(flagged);
  });
  return { backtracker, translation, fastest };
}

function comesAgain(key: string): boolean {
  if (seen.delete(key)) return true;
  if (seen.size >= MAX_CACHED) seen.clear();
  seen.add(key);
  return false;
}

/** A pattern that is `passing` is kept only once it comes again, since keeping it costs as much as compiling it. */
export function compileRegex(
  source: Text,
  flags: string,
  written: CodeBlocks = NO_BLOCKS,
  evaluate?: Evaluator,
  passing = false,
): Regex {
  const key = `${flags}${typeof source === "string" ? ":" : "+"}${written.size > 0 ? [...written.keys()] : ""}/${charactersOf(source)}`;
  let blocks = written;
  let regex = cache.get(key);
  if (regex === undefined) {
    const blockAt = (offset: number): CodeBlock => {
      if (!blocks.has(offset)) {
        if (!evaluate) refuseCode(source);
        blocks = new Map([...blocks, [offset, evaluatedBlock(source, offset, evaluate)]]);
      }
      return blocks.get(offset) as CodeBlock;
    };
    const { modifiers, outline, tree, warns, dependsOnLocale } = analyzePattern(source, flags, {
      home: site.pragmas.package,
      blockAt,
    });
    const inLocale = perFlag((utf8Locale) => enginesOf((flagged) => tree(flagged, utf8Locale), outline.groups ?? 0));
    const current = (): Engines => inLocale(dependsOnLocale && hooks.isUtf8Locale?.() === true);
    const engineFor: EngineSource = (flagged: boolean): Engine =>
      dependsOnLocale
        ? {
            search: (...operands) =>
              current()
                .fastest(flagged)
                .search(...operands),
          }
        : current().fastest(flagged);
    engineFor.engines = current;
    hooks.fallbackEngine = backtrackerFor;
    regex = new Regex(source, modifiers, outline, engineFor);
    if (cache.size >= MAX_CACHED) cache.clear();
    if (!outline.bindsLate && !warns && blocks === written && (!passing || comesAgain(key))) cache.set(key, regex);
  }
  return blocks.size === 0 ? regex : regex.with({ blocks, evaluate });
}
