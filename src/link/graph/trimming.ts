// A script that is trained, and has no compiler, does without the subs that training did not call and its code does not name.

import * as runtime from "../../../runtime/index.ts";
import { moduleFile } from "../../../runtime/program/module-files.ts";
import type { Native } from "../../../runtime/symbols/subs.ts";
import { hooks } from "../../../runtime/values/hooks.ts";
import type { Node } from "../../analyze/walk.ts";
import type { Subroutine } from "../../ast/index.ts";
import { allNodes } from "../compile-time/nodes.ts";
import type { Session } from "../compile-time/session.ts";
import { blindEvals } from "./blind-evals.ts";
import { ComputedNames, computesCalls, wordsOf } from "./computed-names.ts";
import type { Gatherer } from "./gatherer.ts";
import { emitFile, type PerlFile } from "./perl-file.ts";
import { bareName, CALLED_BY_PERL, Reachability } from "./reachability.ts";

/** What is left out besides the subs in Perl. */
export interface Trimmed {
  /** The bare names of subs in TypeScript. */
  natives: string[];
  /** The files that only left-out subs load. */
  files: string[];
  /** All of the code that may run. */
  nodes: Node[];
}

/** What loading and training have called. */
export interface Calls {
  subs: Set<Subroutine>;
  /** By qualified name, whether each sub in TypeScript has been. */
  natives: Map<string, boolean>;
}

export interface TrimOptions {
  isOwn(file: PerlFile): boolean;
  /** The files that `--include` names. */
  included: string[];
  /** Other texts that may name subs: the training scripts, and data such as templates. */
  texts: string[];
  calls: Calls;
}

/** What our modules in TypeScript call of modules in Perl. */
const CALLED_BY_RUNTIME =
  wordsOf(`new can isa export_fail prop_invlist _target _new __write _perl_dispatcher load_encoding name
  mime_name perlio_ok encode decode add digest copy coderef2text error_diag filter getline print read close`);

/** In nodes. A smaller sub costs no more than what would stand for it, and may run without being called. */
const SMALL = 10;

/** This comes before anything is loaded. */
export function watchCalls(session: Session): Calls {
  const calls: Calls = { subs: new Set(), natives: new Map() };
  session.calledSubs = calls.subs;
  hooks.adaptNative = (name, native) => {
    if (!calls.natives.has(name)) calls.natives.set(name, false);
    const watched: Native = (...operands) => {
      calls.natives.set(name, true);
      return native(...operands);
    };
    return Object.defineProperty(watched, "length", { value: native.length });
  };
  return calls;
}

/** Each sub that has been installed under another name than its own: that name, and its own. */
function aliases(): [alias: string, original: string][] {
  return runtime
    .allStashes()
    .flatMap(({ globs }) => [...globs.values()])
    .map(({ name, slots }): [string, string] => [name, bareName(slots.code?.traits.name ?? name)])
    .filter(([alias, original]) => alias !== original);
}

/** Walks until no sub that is left has a name which the walked code may compute, or may call it by. Gives their definitions. */
function settle(reachability: Reachability, computed: ComputedNames): Set<object> {
  const known = aliases();
  for (let count = -1; ; ) {
    const uncalled = reachability.uncalled();
    if (uncalled.length === count) return new Set(uncalled);
    count = uncalled.length;
    for (const [alias, original] of known)
      if (reachability.isMentioned(alias) || computed.mayBe(alias)) reachability.mention(original);
    for (const { sub } of uncalled)
      if (computed.mayBe(bareName(sub.name), sub.pragmas.file)) reachability.mention(bareName(sub.name));
  }
}

/** Emits the libraries' files again without such subs. */
export function trim(gatherer: Gatherer, entry: PerlFile, { isOwn, included, texts, calls }: TrimOptions): Trimmed {
  const { files, evals, reasons, needed } = gatherer;
  const units = gatherer.units(entry);
  if (units.filter(isOwn).some(computesCalls))
    return { natives: [], files: [], nodes: units.flatMap(({ unit }) => allNodes(unit.body)) };
  const isIncluded = (sub: string): boolean => included.includes(moduleFile(runtime.splitName(sub)[0]));
  const isLibrary = (file: PerlFile): boolean =>
    !isOwn(file) &&
    !evals.has(file) &&
    files.get(file.name) === file &&
    !file.variants &&
    !included.includes(file.name);
  const mayWait = (sub: Subroutine, file: PerlFile): boolean =>
    isLibrary(file) &&
    !calls.subs.has(sub) &&
    !isIncluded(sub.name) &&
    sub.attributes.length === 0 &&
    allNodes(sub).length > SMALL;
  const computed = new ComputedNames(isOwn);
  const nodes: Node[] = [];
  const reachability = new Reachability(files, mayWait, (node, file) => {
    nodes.push(node);
    // A class that a string names may be loaded by that name.
    if (node.kind === "String") reachability.load(files.get(node.value) ?? files.get(moduleFile(node.value)));
    return computed.note(node, file);
  });
  const isAlias = (file: PerlFile): boolean => file.name === "Encode/Alias.pm";
  const isOptional = (file: PerlFile): boolean =>
    isLibrary(file) &&
    !file.seenLoading &&
    ((reasons.get(file.name)?.how === "required" && !needed.has(file.name)) || isAlias(file));
  for (const file of units) if (!isOptional(file)) reachability.load(file);
  for (const name of [...CALLED_BY_RUNTIME, ...texts.flatMap(wordsOf)]) reachability.mention(name);
  settle(reachability, computed);
  // Encode loads it for these alone.
  if (
    ["define_alias", "find_alias"].some((name) => reachability.isMentioned(name) || computed.mayBe(name)) ||
    included.includes("Encode.pm")
  )
    reachability.load(units.find(isAlias));
  const leftOut = settle(reachability, computed);
  const kept = [...reachability.loaded].filter((file) => !evals.has(file));
  const changed = blindEvals(kept, evals.all);
  for (const file of kept)
    if (changed.has(file) || file.compilation.steps.some((step) => leftOut.has(step)))
      emitFile(file, file === entry, { leftOut });
  if (kept.some(({ emitted }) => emitted?.imports.has("dynamicPattern")))
    for (const file of kept)
      if (file.emitted?.imports.has("nativePattern")) emitFile(file, file === entry, { leftOut, parsesPatterns: true });

  const natives = new Set(Array.from(calls.natives.keys(), bareName));
  for (const [name, isCalled] of calls.natives) {
    const last = bareName(name);
    const isNamed = reachability.isMentioned(last) || computed.mayBe(last) || CALLED_BY_PERL.test(last);
    if (isCalled || isNamed || isIncluded(name)) natives.delete(last);
  }
  return {
    natives: [...natives],
    nodes,
    files: units.filter((file) => !reachability.loaded.has(file)).map(({ name }) => name),
  };
}
