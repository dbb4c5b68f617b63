import { isHoisted, type VariableFacts } from "../analyze/facts.ts";
import type { Binding } from "../ast/index.ts";
import * as ir from "../ir/index.ts";
import type { Lowering } from "./lowering.ts";

/** The depth of the save stack before a `local` that follows both an earlier one and a variable. */
class LaterMark {
  name?: string;
}

/** What a Perl block must set up on entry and undo on every exit. Visitors add to it as they meet the need. */
export class Scope {
  /** Its lexicals in order, each with its entry if that is no ordinary one. `local` marks the first `local` among them. */
  readonly entries = new Map<Binding | "local" | LaterMark, ir.ScopeEntry | undefined>();
  /** Runs once the variables are made. */
  readonly setup: ir.Statement[] = [];
  /** Those of its lexicals that a string eval in another sub can see while it runs. */
  readonly glimpsed = new Set<Binding>();
  /** Perl makes no scope of it. */
  isBare = false;
  /** It runs a match, whose captures end with it. */
  matches = false;
  /** Runs as it is left, before it undoes anything, if it has anything to undo. */
  firstOnLeaving: ir.Expression | undefined;
  /** For a loop's body that a `next` leaves by its end: the label to break from, and the sweep that follows. */
  end: { label: string; sweep: ir.Statement } | undefined;

  constructor(readonly parent?: Scope) {}

  private latest: "variable" | "local" | undefined;
  private unplaced: LaterMark | undefined;

  declares(binding: Binding, entry?: ir.ScopeEntry): void {
    if (!this.entries.has(binding)) this.latest = "variable";
    this.entries.set(binding, entry);
  }

  sees(binding: Binding): boolean {
    return this.entries.has(binding) || this.parent?.sees(binding) === true;
  }

  /** It uses the save stack. Perl undoes `local`s and frees variables in one sequence, last to first. */
  localizes(): void {
    if (!this.entries.has("local")) this.entries.set("local", undefined);
    else if (this.latest === "variable") this.entries.set((this.unplaced ??= new LaterMark()), undefined);
    this.latest = "local";
  }

  /** What must come before the statement that has just been lowered. */
  placeMark(l: Lowering): ir.Statement[] {
    const mark = this.unplaced;
    if (!mark) return [];
    this.unplaced = undefined;
    mark.name = l.names.take("laterMark");
    return [ir.statement(ir.assign(ir.id(mark.name), ir.op("saveMark")))];
  }
}

const MAKERS = { $: "scalar", "@": "array", "%": "hash" } as const;
const KIND_NAMES = { "@": "Array", "%": "Hash", "&": "Sub" };

function make({ sigil, name, prototype }: Binding): ir.Expression {
  if (sigil !== "&") return ir.op(MAKERS[sigil]);
  return ir.op("lexicalSub", ir.literal(name), prototype === undefined ? undefined : ir.literal(prototype));
}

function outlivesScope(facts: VariableFacts): boolean {
  return facts.early || facts.pinned;
}

/** Makes a variable that outlives its scope's entries. */
function introduction(
  l: Lowering,
  { binding, pinned, early, unheld }: VariableFacts,
  variable: ir.Variable,
): ir.Statement {
  if (!variable.fixed) return { kind: "Introduce", variable };
  const made = !pinned ? make(binding) : early && !unheld ? ir.op("retain", l.linked(binding)) : l.linked(binding);
  return ir.declare(variable.rebound ? "let" : "const", variable.name, made);
}

export function variableOf(l: Lowering, binding: Binding): ir.Variable {
  let variable = l.variables.get(binding);
  if (variable) return variable;
  const { sigil, name } = binding;
  const facts = l.factsOf(binding);
  const { pinned, lingers, rebound, early, repeated, captured, initialized } = facts;
  variable = {
    name: sigil === "$" ? l.names.take(`$${name}`) : l.names.take(name, name + KIND_NAMES[sigil]),
    sigil,
    storage: "cell",
    counted: true,
    fixed: sigil === "&" || pinned || lingers || rebound || (early && repeated),
    captured,
    lasting: isHoisted(facts) && facts.declared,
    initialized,
    rebound,
  };
  l.variables.set(binding, variable);
  if (outlivesScope(facts)) l.hoisted.push(introduction(l, facts, variable));
  else if (binding.declarator === "state") l.instance.push(introduction(l, facts, variable));
  // A sub may be called before the scope is first entered.
  if (facts.glimpsed && outlivesScope(facts)) l.hoisted.push(ir.statement(exposure(l, [binding])));
  return variable;
}

function runningVariables(l: Lowering): ir.Expression {
  return l.constant("running variables", "inView", () => {
    const index = l.options.linkRunningVariables?.();
    return index === undefined ? ir.object({}) : ir.index(ir.id("links"), ir.literal(index));
  });
}

/** The instance of a variable whose scope is running, if there is one. */
export function glimpseOf(l: Lowering, binding: Binding): ir.Expression {
  return ir.member(runningVariables(l), glimpseKey(binding));
}

function glimpseKey({ number }: Binding): string {
  return `v${number}`;
}

function exposure(l: Lowering, bindings: Iterable<Binding>): ir.Expression {
  const variables = [...bindings].map((binding) => [glimpseKey(binding), ir.lexical(variableOf(l, binding))]);
  return ir.op("expose", runningVariables(l), ir.object(Object.fromEntries(variables)));
}

/** Gives the current scope a lexical. */
export function declareVariable(l: Lowering, binding: Binding): ir.Variable {
  const variable = variableOf(l, binding);
  if (!isHoisted(l.factsOf(binding)) && binding.declarator !== "state") l.scope.declares(binding);
  if (l.factsOf(binding).glimpsed) l.scope.glimpsed.add(binding);
  return variable;
}

/** The same for one that is another name for something. With `counted`, the scope takes over a count on that. */
export function declareAlias(l: Lowering, binding: Binding, referent: ir.Expression, counted: boolean): void {
  const variable = variableOf(l, binding);
  const held = counted || !variable.rebound ? referent : ir.op("retain", referent);
  const leave = counted || variable.rebound ? ir.op("release", ir.lexical(variable)) : undefined;
  variable.fixed = true;
  if (l.factsOf(binding).glimpsed) l.scope.glimpsed.add(binding);
  l.scope.declares(binding, ir.save(variable.name, held, leave, !variable.rebound));
}

/** What carries a variable whose `my` may be skipped from one run of its scope to the next. */
export function keeperOf(l: Lowering, binding: Binding): ir.Expression | undefined {
  const facts = l.factsOf(binding);
  if (!facts.lingers || outlivesScope(facts)) return undefined;
  let name = l.keepers.get(binding);
  if (name === undefined) {
    name = l.names.take(`${binding.name}Keeper`);
    l.keepers.set(binding, name);
    // A sub that closes over nothing is one and the same each time.
    const isShared = l.sub && !l.facts.captures.get(l.sub)?.size && !l.facts.evaluating.has(l.sub);
    (isShared ? l.hoisted : l.instance).push(ir.declare("const", name, ir.op("lingering")));
  }
  return ir.id(name);
}

function entryFor(l: Lowering, binding: Binding): ir.ScopeEntry {
  const variable = variableOf(l, binding);
  if (!variable.fixed) return { kind: "Own", variable };
  const itself = ir.lexical(variable);
  const keeper = keeperOf(l, binding);
  const first =
    outlivesScope(l.factsOf(binding)) &&
    ir.invoke(
      l.constant(binding, `first_${binding.name}`, () =>
        ir.op("firstInstance", itself, ir.flag(l.factsOf(binding).unheld)),
      ),
    );
  const earlier = keeper ? ir.method(keeper, "enter") : first;
  const enter = earlier ? ir.logical(earlier, "??", make(binding)) : make(binding);
  return ir.save(variable.name, enter, ir.op("release", keeper ? ir.method(keeper, "leave", itself) : itself), false);
}

/** As in perl, a block's variables exist from its entry, and are released last to first. */
function close(l: Lowering, scope: Scope, body: ir.Statement[]): ir.Statement[] {
  const entries: ir.ScopeEntry[] = [];
  const exposed = scope.glimpsed.size > 0 ? exposure(l, scope.glimpsed) : undefined;
  if (scope.matches)
    entries.push(ir.save("outerMatch", ir.op("lastMatch"), ir.op("restoreMatch", ir.id("outerMatch"))));
  for (const [key, entry] of scope.entries) {
    if (key === "local") entries.push(ir.save("mark", ir.op("saveMark"), ir.op("restore", ir.id("mark"))));
    else if (!(key instanceof LaterMark)) {
      entries.push(entry ?? entryFor(l, key));
      if (outlivesScope(l.factsOf(key))) continue;
      l.names.release(variableOf(l, key).name);
      l.variables.delete(key);
    } else if (key.name !== undefined) {
      // Until its statement is reached, it is so high that nothing lies above it.
      const leave = scope.entries.has("local") ? ir.op("restore", ir.id(key.name)) : undefined;
      entries.push(ir.save(key.name, ir.literal(Infinity), leave, false));
      l.names.release(key.name);
    }
  }
  if (exposed) entries.push(ir.save("conceal", exposed, ir.invoke(ir.id("conceal"))));
  if (scope.firstOnLeaving && scope.entries.size > 0)
    entries.push(ir.save("leaving", ir.literal(0), scope.firstOnLeaving));
  const ended = scope.end ? [ir.labelled(scope.end.label, body), scope.end.sweep] : body;
  const statements = scope.setup.length > 0 ? [...scope.setup, ...ended] : ended;
  return entries.length > 0 ? [ir.scope(entries, statements)] : statements;
}

/** Lowers statements in a scope of their own. A loop's body `sharesCaptures` with the scope around the loop. */
export function inScope(l: Lowering, lower: () => ir.Statement[], sharesCaptures = false): ir.Statement[] {
  const outer = l.scope;
  const scope = new Scope(outer);
  l.scope = scope;
  const body = lower();
  l.scope = outer;
  if (sharesCaptures) {
    outer.matches ||= scope.matches;
    scope.matches = false;
  }
  return close(l, scope, body);
}
