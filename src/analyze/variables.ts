import type {
  Assignment,
  Binding,
  Block,
  EvalString,
  Expression,
  Foreach,
  Located,
  Pattern,
  Statement,
  Subroutine,
} from "../ast/index.ts";
import { conditionallyDeclared, flatten } from "./arity.ts";
import { noteGrowth, noteMatch, noteTouches } from "./buffers.ts";
import type { Facts, NamedSubFacts, VariableFacts } from "./facts.ts";
import { labelsInForeach, labelsWithin } from "./labels.ts";
import { contains, forEachChild, type Node } from "./walk.ts";

interface Enclosure {
  sub: Subroutine | undefined;
  /** A named sub or a phase block, made once when the unit is compiled. */
  early: boolean;
  /** Of the nearest such sub, which may be this one. */
  named: NamedSubFacts | undefined;
  /** The loops around the current node. */
  loops: Statement[];
  /** The outer variables that it names, itself or in a closure within. */
  uses: Set<Binding>;
}

/** One walk of the tree, which finds where each lexical is declared and which subs reach it. */
export class VariableAnalysis {
  readonly facts: Facts = {
    variables: new Map(),
    captures: new Map(),
    namedSubs: new Map(),
    glimpses: new Map(),
    formats: new Map(),
    evaluating: new Set(),
    edited: new Set(),
    sampled: new Set(),
    grown: new Set(),
    searched: new Set(),
    gotoLabels: new Set(),
    inwardLabels: new Set(),
    redoesFromAfar: false,
  };
  private readonly enclosures: Enclosure[] = [
    { sub: undefined, early: false, named: undefined, loops: [], uses: new Set() },
  ];
  private readonly blocks: Block[] = [];
  private readonly evals = new Map<EvalString, Enclosure[]>();
  /** How many loops and subs are around the current node, and how many were around each declaration. */
  private nesting = 0;
  private readonly nestings = new Map<Binding, number>();
  private statement: Located | undefined;

  private get enclosure(): Enclosure {
    return this.enclosures[this.enclosures.length - 1];
  }

  private variable(binding: Binding): VariableFacts {
    let variable = this.facts.variables.get(binding);
    if (!variable) {
      variable = {
        binding,
        owner: undefined,
        pinned: false,
        declared: false,
        early: false,
        glimpsed: false,
        unheld: false,
        repeated: false,
        lingers: false,
        captured: false,
        rebound: false,
        redeclared: false,
        initialized: false,
      };
      this.facts.variables.set(binding, variable);
    }
    return variable;
  }

  private declare(binding: Binding): VariableFacts {
    const { sub, loops } = this.enclosure;
    const variable = this.variable(binding);
    variable.owner = sub;
    variable.declared = true;
    this.nestings.set(binding, this.nesting);
    variable.repeated =
      binding.declarator === "my" && (sub !== undefined || loops.some(({ kind }) => kind !== "BareBlock"));
    return variable;
  }

  /** Notes the closures between a use of a variable and its declaration. A string eval's closure does not hold it. */
  private reach(binding: Binding, held: boolean, enclosures: Enclosure[] = this.enclosures): void {
    const variable = this.variable(binding);
    for (let depth = enclosures.length - 1; depth > 0; depth--) {
      const { sub, early, uses } = enclosures[depth];
      if (sub === variable.owner || !sub) return;
      if (held) uses.add(binding);
      variable.captured = true;
      variable.early ||= early;
      if (early) return this.share(variable, enclosures, depth);
      if (held) this.facts.captures.set(sub, (this.facts.captures.get(sub) ?? new Set()).add(variable));
    }
  }

  /** The named sub at this depth reaches a variable outside it. */
  private share(variable: VariableFacts, enclosures: Enclosure[], depth: number): void {
    enclosures[depth].named?.outer.add(variable);
    if (variable.owner) for (const { named } of enclosures.slice(0, depth)) if (named) named.lends = true;
  }

  /** Settles what each string eval can see, once it is known which subs hold which variables. */
  resolveEvals(mayGlimpse: boolean): void {
    const seenEarly = new Set<VariableFacts>();
    for (const [node, enclosures] of this.evals) {
      const glimpses = new Set<Binding>();
      for (const binding of node.visible.filter(({ declarator }) => declarator !== "our")) {
        const variable = this.variable(binding);
        const subs = enclosures.slice(
          Math.max(
            enclosures.findLastIndex(({ sub }) => sub === variable.owner),
            0,
          ) + 1,
        );
        const isOrdinary = mayGlimpse && variable.declared && binding.declarator === "my" && binding.sigil !== "&";
        if (!isOrdinary || subs.length === 0 || subs.some(({ uses }) => uses.has(binding))) {
          variable.unheld ||= !variable.declared && !variable.early;
          this.reach(binding, false, enclosures);
          continue;
        }
        glimpses.add(binding);
        variable.glimpsed = true;
        if (!subs.some(({ early }) => early)) continue;
        seenEarly.add(variable);
        if (variable.owner) for (const { named } of enclosures) if (named) named.lends = true;
      }
      this.facts.glimpses.set(node, glimpses);
    }
    for (const variable of seenEarly)
      if (!variable.early) Object.assign(variable, { early: true, unheld: true, repeated: true });
  }

  /** Whether the current node can run twice for one instance of this place. */
  private mayRecur(place: Expression): boolean {
    return this.nesting > ((place.kind === "Variable" && place.binding && this.nestings.get(place.binding)) || 0);
  }

  private notePattern(pattern: Pattern): void {
    if (pattern.parts.every(({ kind }) => kind === "String"))
      this.enclosure.named?.patterns.push({ pattern, site: this.statement as Located });
  }

  subroutine(sub: Subroutine, early: boolean): void {
    const named = early ? { outer: new Set<VariableFacts>(), lends: false, patterns: [] } : this.enclosure.named;
    if (early && named) this.facts.namedSubs.set(sub, named);
    this.enclosures.push({ sub, early, named, loops: [], uses: new Set() });
    this.statement = sub;
    this.nesting++;
    for (const { binding } of sub.method?.fields ?? []) this.declare(binding).initialized = true;
    for (const { variable, fallback } of sub.signature ?? []) {
      if (fallback) this.visit(fallback);
      if (variable?.binding) this.declare(variable.binding);
    }
    if (sub.body) this.visit(sub.body);
    this.nesting--;
    this.enclosures.pop();
  }

  readonly visit = (node: Node): void => {
    switch (node.kind) {
      case "Variable":
        if (node.binding) this.reach(node.binding, true);
        return;
      case "Declaration":
        for (const item of flatten([node.target])) {
          const variable = item.kind === "Reference" ? item.operand : item;
          if (variable.kind === "Variable" && variable.binding) this.declare(variable.binding);
        }
        break;
      case "Assignment":
        this.noteRebinding(node.target);
        noteTouches(this.facts, node);
        this.visit(node.value);
        return this.visit(node.target);
      case "CompoundAssignment":
        if (node.operator === "." && this.mayRecur(node.target)) noteGrowth(this.facts, node.target);
        noteTouches(this.facts, node);
        break;
      case "Builtin":
        noteTouches(this.facts, node);
        if (node.name === "split" && node.arguments[0].kind === "String")
          this.notePattern({ parts: [node.arguments[0]], flags: "" });
        break;
      case "Match":
        noteMatch(this.facts, node);
        this.notePattern(node.pattern);
        break;
      case "Substitution":
      case "QuoteRegex":
        this.notePattern(node.pattern);
        break;
      case "EvalString":
        this.facts.redoesFromAfar = true;
        for (const { sub } of this.enclosures) if (sub) this.facts.evaluating.add(sub);
        this.evals.set(node, this.enclosures.slice());
        break;
      case "LoopJump":
        this.facts.redoesFromAfar ||= node.jump === "redo";
        break;
      case "Goto":
        if (typeof node.target === "string") this.noteGoto(node.target);
        else if (!("sigil" in node.target && node.target.sigil === "&")) this.facts.gotoLabels.add("");
        break;
      case "Block":
        return this.block(node);
      case "ExpressionStatement":
        this.visit(node.expression);
        for (const binding of conditionallyDeclared(node.expression))
          this.variable(binding).lingers = this.variable(binding).repeated;
        // What a statement with a modifier declares is seen after it too, without the value.
        if (!this.blocks.at(-1)?.modified) this.noteInitialization(node.expression);
        return;
      case "While":
        if (node.initial) {
          this.visit(node.initial);
          this.noteInitialization(node.initial);
        }
        if (node.step) this.noteRedeclared(node.step);
        return this.inLoop(node, [node.test, node.step, node.body, node.continuation]);
      case "ModifierLoop":
        this.noteRedeclared(node.test);
        this.nesting++;
        forEachChild(node, this.visit);
        this.nesting--;
        return;
      case "BareBlock":
        return this.inLoop(node, [node.body, node.continuation]);
      case "Foreach":
        return this.foreach(node);
      case "Subroutine":
        return this.subroutine(node, false);
      case "LexicalSub":
        if (!this.facts.variables.get(node.binding)?.declared) this.declare(node.binding);
        break;
      case "Format": {
        const { sub } = this.enclosure;
        this.facts.formats.set(sub, [...(this.facts.formats.get(sub) ?? []), node.sub]);
        return this.subroutine(node.sub, true);
      }
      case "SubDefinition":
      case "PhaseBlock":
      case "Class":
      case "Use":
        return forEachChild(node, (sub) => this.subroutine(sub as Subroutine, true));
    }
    forEachChild(node, this.visit);
  };

  private block(node: Block): void {
    const outer = this.statement;
    this.blocks.push(node);
    for (const statement of node.statements) {
      this.statement = statement;
      this.visit(statement);
    }
    this.blocks.pop();
    this.statement = outer;
    const { gotoLabels } = this.facts;
    const isGoneTo = ({ labels }: Statement): boolean | undefined =>
      labels?.some((label) => gotoLabels.has(label) || gotoLabels.has(""));
    const first = gotoLabels.size > 0 ? node.statements.findIndex(isGoneTo) : -1;
    if (first >= 0) node.statements.slice(first).forEach(this.noteRedeclared);
  }

  /** For what can run again within one run of its scope. */
  private readonly noteRedeclared = (node: Node): void => {
    if (node.kind === "Declaration") {
      for (const item of flatten([node.target]))
        if (item.kind === "Variable" && item.binding) this.variable(item.binding).redeclared = true;
    } else if (node.kind !== "Block" && node.kind !== "Subroutine") forEachChild(node, this.noteRedeclared);
  };

  private inLoop(loop: Statement, parts: (Node | undefined)[], start?: () => void): void {
    this.enclosure.loops.push(loop);
    this.nesting++;
    start?.();
    for (const part of parts) if (part) this.visit(part);
    this.nesting--;
    this.enclosure.loops.pop();
  }

  private foreach(node: Foreach): void {
    this.inLoop(node, [node.list, node.body, node.continuation], () => {
      for (const { binding } of node.variables) if (binding) this.declare(binding).initialized = true;
    });
  }

  /** `my $x = ...` or `my ($x, $y) = ...` as a whole statement. */
  private noteInitialization(statement: Expression): void {
    if (statement.kind !== "Assignment" || statement.target.kind !== "Declaration") return;
    if (statement.target.declarator !== "my") return;
    for (const item of flatten([statement.target.target]))
      if (item.kind === "Variable" && item.binding) this.variable(item.binding).initialized = true;
  }

  private noteRebinding(target: Assignment["target"]): void {
    if (target.kind === "List") for (const item of target.items) this.noteRebinding(item);
    else if (target.kind === "Conditional")
      for (const leg of [target.consequent, target.alternate]) this.noteRebinding(leg);
    else if (target.kind === "Declaration") this.noteRebinding(target.target);
    else if (target.kind === "Reference")
      contains(target, (part) => {
        if (part.kind === "Variable" && part.binding) this.variable(part.binding).rebound = true;
        return false;
      });
  }

  private noteGoto(label: string): void {
    this.facts.gotoLabels.add(label);
    const wanted = new Set([label]);
    const nearest = this.blocks.findLast(
      (block) => labelsWithin([block], wanted).length > 0 || labelsInForeach(block, wanted).length > 0,
    );
    if (!nearest?.statements.some(({ labels }) => labels?.includes(label))) this.facts.inwardLabels.add(label);
  }
}
