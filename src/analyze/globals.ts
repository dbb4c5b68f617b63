import { splitName } from "../../runtime/symbols/stash.ts";
import { unwrap } from "../ast/forms.ts";
import type { Binding, Block, Expression, ExpressionStatement, Local, Variable } from "../ast/index.ts";
import { flatten } from "./arity.ts";
import { type Facts, newVariable } from "./facts.ts";
import { isInert } from "./inert-modules.ts";
import type { Program } from "./program.ts";
import { forEachChild, type Node } from "./walk.ts";

// In a closed program that counts nothing, a package scalar which nothing aliases can be a `let` of the unit. `local`
// then saves and restores its value.

/** Those that the runtime reads or sets by name. */
const PREDEFINED = /^(?:a|b|ARGV|ENV|SIG|VERSION|REGERROR|REGMARK|std(?:in|out|err))$/;

/** The `local` that a statement starts with, if it is of nothing but scalar variables. */
function plainLocal({ expression }: ExpressionStatement): Local | undefined {
  const local = expression.kind === "Assignment" ? expression.target : expression;
  const isScalar = (node: Expression): boolean => node.kind === "Variable" && node.sigil === "$";
  return local.kind === "Local" && flatten([local.target]).every(isScalar) ? local : undefined;
}

class GlobalAnalysis {
  readonly mentions = new Map<string, Variable[]>();
  readonly locals = new Map<ExpressionStatement, Local>();
  /** Those that must stay in their globs. */
  readonly bound: Set<string>;
  private readonly appendedTo = new Set<string>();
  private readonly sampled = new Set<string>();
  private isBinding = false;

  constructor(private readonly facts: Facts) {
    this.bound = new Set(facts.lentGlobals);
  }

  private bindAll(nodes: Node[]): void {
    const { isBinding } = this;
    this.isBinding = true;
    nodes.forEach(this.visit);
    this.isBinding = isBinding;
  }

  private block({ statements, modified }: Block): void {
    for (const statement of statements) {
      const isInner = statement !== statements.at(-1) && !modified;
      const local = isInner && statement.kind === "ExpressionStatement" ? plainLocal(statement) : undefined;
      if (local) this.locals.set(statement as ExpressionStatement, local);
      if (local && statement.kind === "ExpressionStatement") {
        this.visit(local.target);
        if (statement.expression.kind === "Assignment") this.visit(statement.expression.value);
      } else this.visit(statement);
    }
  }

  /** A string that is both appended to and read in parts needs a cell, to be a buffer. */
  private touch(operand: Expression | undefined, these: Set<string>): void {
    const node = operand && unwrap(operand);
    if (node?.kind !== "Variable") return;
    these.add(node.name);
    if (this.appendedTo.has(node.name) && this.sampled.has(node.name)) this.bound.add(node.name);
  }

  readonly visit = (node: Node): void => {
    if (node.kind === "Block") return this.block(node);
    if (node.kind === "Local" && unwrap(node.target).kind !== "Element") return this.bindAll([node.target]);
    if (node.kind === "Use" || (node.kind === "PhaseBlock" && node.phase === "BEGIN"))
      return forEachChild(node, (sub) => this.bindAll([sub]));
    if (node.kind === "Variable" && node.sigil === "$" && !node.binding) {
      const mentions = this.mentions.get(node.name) ?? [];
      mentions.push(node);
      this.mentions.set(node.name, mentions);
      if (this.isBinding) this.bound.add(node.name);
    }
    if (node.kind === "Foreach" && this.facts.aliasing.has(node)) this.bound.add(node.variables[0].name);
    if (node.kind === "CompoundAssignment" && node.operator === ".") this.touch(node.target, this.appendedTo);
    if (node.kind === "Builtin" && /^(?:substr|vec)$/.test(node.name)) this.touch(node.arguments[0], this.sampled);
    forEachChild(node, this.visit);
  };
}

function isOrdinary(name: string, { presets }: Program): boolean {
  const [home, last] = splitName(name);
  return /^[A-Za-z]\w*$/.test(last) && !PREDEFINED.test(last) && !isInert(home) && !presets.includes(name);
}

function variablesOf({ target }: Local): Variable[] {
  return flatten([target]) as Variable[];
}

/** `local $x` is left as `undef $x`, and `local $x = 1` as `$x = 1`. */
function dropLocal(statement: ExpressionStatement, { target, start }: Local): void {
  if (statement.expression.kind === "Assignment") statement.expression.target = target;
  else {
    const nothing: Expression = { kind: "List", items: [], parenthesized: true, start };
    statement.expression = {
      kind: "Assignment",
      target: { ...nothing, items: flatten([target]) },
      value: nothing,
      start,
    };
  }
}

/** Gives the mentions bindings, in the tree itself. */
export function bindGlobals(body: Block, program: Program, facts: Facts): void {
  const analysis = new GlobalAnalysis(facts);
  analysis.visit(body);
  const { mentions, locals, bound } = analysis;
  for (const name of mentions.keys())
    if (!isOrdinary(name, program) || program.globs.mentioned.has(name)) bound.add(name);
  // The variables of one `local` go together.
  for (let size = -1; size !== bound.size; ) {
    size = bound.size;
    for (const variables of [...locals.values()].map(variablesOf))
      if (variables.some(({ name }) => bound.has(name))) for (const { name } of variables) bound.add(name);
  }
  for (const [name, nodes] of mentions) {
    if (bound.has(name)) continue;
    const binding: Binding = { sigil: "$", name: splitName(name)[1], declarator: "our", number: -1 };
    const unitWide = { declared: true, early: true, captured: true, written: true, boxed: false };
    facts.variables.set(binding, { ...newVariable(binding), ...unitWide, sources: ["any", "any"] });
    for (const node of nodes) Object.assign(node, { binding, name: name.replace(/^main::/, "") });
  }
  for (const [statement, local] of locals) {
    const bindings = variablesOf(local).flatMap(({ binding }) => binding ?? []);
    if (bindings.length === 0) continue;
    facts.savings.set(statement, bindings);
    dropLocal(statement, local);
  }
}
