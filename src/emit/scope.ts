import { isHoisted, type VariableFacts } from "../analyze/index.ts";
import type { Binding } from "../ast/index.ts";
import * as b from "./builders.ts";
import type { Emitter } from "./emitter.ts";

/** The depth of the save stack before a `local` that follows both an earlier one and a variable. */
class LaterMark {
  name?: string;
}

/** What a Perl block must set up on entry and undo on every exit. Visitors add to it as they meet the need. */
export class Scope {
  /** Its lexicals in order, each with the value that it starts with, if any. `local` marks the first `local` among them. */
  readonly entries = new Map<Binding | "local" | LaterMark, b.JsExpression | undefined>();
  /** Runs once the variables are made. */
  readonly setup: b.JsStatement[] = [];
  /** The `let`s that it localizes, each with the variable that is null until it has the old value. */
  readonly saved = new Map<Binding, string>();
  /** Its arrays whose storage serves again, if it is left by its end. */
  readonly recycled = new Set<Binding>();
  /** It runs a match, whose captures end with it. */
  matches = false;

  constructor(readonly parent?: Scope) {}

  private latest: "variable" | "local" | undefined;
  private unplaced: LaterMark | undefined;

  declares(binding: Binding, initial?: b.JsExpression): void {
    if (!this.entries.has(binding)) this.latest = "variable";
    this.entries.set(binding, initial);
  }

  /** It uses the save stack. Perl undoes `local`s and frees variables in one sequence, last to first. */
  localizes(): void {
    if (!this.entries.has("local")) this.entries.set("local", undefined);
    else if (this.latest === "variable") this.entries.set((this.unplaced ??= new LaterMark()), undefined);
    this.latest = "local";
  }

  /** What must come before the statement that has just been emitted. */
  placeMark(e: Emitter): b.JsStatement[] {
    const mark = this.unplaced;
    if (!mark) return [];
    this.unplaced = undefined;
    mark.name = e.names.take("laterMark");
    return [b.statement(b.assign(b.id(mark.name), e.call("saveMark")))];
  }
}

const MAKERS = { $: "scalar", "@": "array", "%": "hash", "&": "lexicalSub" };
const KIND_NAMES = { $: "", "@": "Array", "%": "Hash", "&": "Sub" };

function isPlainLet(variable: VariableFacts): boolean {
  return variable.binding.sigil === "$" && !variable.boxed;
}

function make(e: Emitter, { sigil, name, prototype }: Binding): b.JsExpression {
  if (sigil !== "&") return e.call(MAKERS[sigil]);
  return e.call(MAKERS[sigil], b.literal(name), prototype === undefined ? undefined : b.literal(prototype));
}

/** Makes a variable that outlives its scope's entries. */
function hoist(e: Emitter, variable: VariableFacts, name: string, statements: b.JsStatement[]): void {
  if (isPlainLet(variable)) statements.push(b.declare("let", name));
  else if (!variable.pinned)
    statements.push(b.declare(variable.rebound ? "let" : "const", name, make(e, variable.binding)));
  else {
    const given = e.options.pinned(variable.binding);
    statements.push(
      b.declare(variable.rebound ? "let" : "const", name, variable.early ? e.call("retain", given) : given),
    );
  }
}

function outlivesScope(variable: VariableFacts): boolean {
  return variable.early || variable.pinned;
}

/** The JavaScript variable for a lexical. */
export function variableName(e: Emitter, binding: Binding): string {
  let name = e.variableNames.get(binding);
  if (name === undefined) {
    const { sigil } = binding;
    name =
      sigil === "$" ? e.names.take(`$${binding.name}`) : e.names.take(binding.name, binding.name + KIND_NAMES[sigil]);
    e.variableNames.set(binding, name);
    const variable = e.variable(binding);
    e.variablesByName.set(name, variable);
    if (outlivesScope(variable)) hoist(e, variable, name, e.hoisted);
    else if (binding.declarator === "state") hoist(e, variable, name, e.instance);
  }
  return name;
}

/** Gives the current scope a lexical. `initial` is its cell, or its counted value, where it does not start empty. */
export function declareVariable(e: Emitter, binding: Binding, initial?: b.JsExpression): void {
  variableName(e, binding);
  if (initial || !(isHoisted(e.variable(binding)) || binding.declarator === "state"))
    e.scope.declares(binding, initial);
}

/** What carries a variable whose `my` may be skipped from one run of its scope to the next. */
export function keeperOf(e: Emitter, binding: Binding): b.JsExpression | undefined {
  const variable = e.variable(binding);
  if (!variable.lingers || outlivesScope(variable)) return undefined;
  let name = e.keepers.get(binding);
  if (name === undefined) {
    name = e.names.take(`${binding.name}Keeper`);
    e.keepers.set(binding, name);
    e.instance.push(b.declare("const", name, e.call("lingering")));
  }
  return b.id(name);
}

/** `local` for a package scalar that is a `let`. */
export function saveVariable(e: Emitter, binding: Binding): b.JsStatement[] {
  if (e.scope.saved.has(binding)) return [];
  const outer = e.names.take(`outer_${binding.name}`);
  e.scope.saved.set(binding, outer);
  return b.effects(b.assign(b.id(outer), b.id(variableName(e, binding))));
}

/** As in perl, a block's variables exist from its entry, and are released last to first. */
function close(e: Emitter, scope: Scope, body: b.JsStatement[]): b.JsStatement[] {
  const lets: string[] = [];
  const entry: b.JsStatement[] = [];
  const exit: b.JsStatement[] = [];
  const save = (name: string, saver: string, restorer: string): void => {
    entry.push(b.declare("const", name, e.call(saver)));
    exit.push(b.statement(e.call(restorer, b.id(name))));
  };
  for (const [binding, outer] of scope.saved) {
    entry.push(b.declare("let", outer, b.literal(null)));
    const restore = b.effects(b.assign(b.id(variableName(e, binding)), b.id(outer)));
    exit.push(b.when(b.binary(b.id(outer), "!==", b.literal(null)), restore));
    e.names.release(outer);
  }
  const recycling = [...scope.recycled].map((binding) =>
    b.statement(e.call("recycleArray", b.id(variableName(e, binding)))),
  );
  if (scope.matches) save("outerMatch", "lastMatch", "restoreMatch");
  for (const [binding, initial] of scope.entries) {
    if (binding === "local") {
      save("mark", "saveMark", "restore");
      continue;
    }
    if (binding instanceof LaterMark) {
      if (binding.name === undefined) continue;
      // Until its statement is reached, it is so high that nothing lies above it.
      entry.push(b.declare("let", binding.name, b.literal(Infinity)));
      if (scope.entries.has("local")) exit.push(b.statement(e.call("restore", b.id(binding.name))));
      e.names.release(binding.name);
      continue;
    }
    const name = variableName(e, binding);
    const variable = e.variable(binding);
    const keeper = keeperOf(e, binding);
    if (initial) entry.push(b.declare("let", name, initial));
    else if (keeper) entry.push(b.declare("let", name, b.logical(b.method(keeper, "enter"), "??", make(e, binding))));
    else if (isPlainLet(variable)) lets.push(name);
    else if (!outlivesScope(variable))
      entry.push(b.declare(variable.rebound ? "let" : "const", name, make(e, binding)));
    else {
      const first = e.constant(binding, `first_${binding.name}`, () => e.call("firstInstance", b.id(name)));
      entry.push(b.declare("let", name, b.logical(b.call(first), "??", make(e, binding))));
    }
    if (keeper) {
      const left = b.method(keeper, "leave", b.id(name));
      exit.push(b.statement(e.facts.counting ? e.call("release", left) : left));
    } else if (e.facts.counting && (!isPlainLet(variable) || variable.type === "any"))
      exit.push(b.statement(e.call(binding.sigil === "$" && variable.boxed ? "releaseCell" : "release", b.id(name))));
    else if (e.facts.conventions?.program.handles.has(binding))
      exit.push(b.statement(e.call("releaseAnyway", b.id(name))));
    if (!outlivesScope(variable)) {
      e.names.release(name);
      e.variableNames.delete(binding);
    }
  }
  const guarded = [...scope.setup, ...body, ...recycling];
  return [
    ...b.declareAll(lets),
    ...entry,
    ...(exit.length > 0 ? [b.attempt(guarded, undefined, exit.reverse())] : guarded),
  ];
}

/** Emits statements in a scope of their own. A loop's body `sharesCaptures` with the scope around the loop. */
export function inScope(e: Emitter, emit: () => b.JsStatement[], sharesCaptures = false): b.JsStatement[] {
  const outer = e.scope;
  const scope = new Scope(outer);
  e.scope = scope;
  const body = emit();
  e.scope = outer;
  if (sharesCaptures) {
    outer.matches ||= scope.matches;
    scope.matches = false;
  }
  return close(e, scope, body);
}

/** Braces around statements that declare something, so that they can stand among others. */
export function enclosed(statements: b.JsStatement[]): b.JsStatement[] {
  return statements.some(({ type }) => type === "VariableDeclaration") ? [b.block(statements)] : statements;
}
