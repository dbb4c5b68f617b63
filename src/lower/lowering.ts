import { PACKAGES } from "../../runtime/predefined/catalogue.ts";
import { installerFor } from "../../runtime/predefined/everything.ts";
import { laterInstaller } from "../../runtime/predefined/later-variables.ts";
import { hasFeature } from "../../runtime/symbols/features.ts";
import { splitName } from "../../runtime/symbols/stash.ts";
import type { Pragmas } from "../../runtime/values/site.ts";
import type { Facts, VariableFacts } from "../analyze/facts.ts";
import type { Binding, Expression, Located, Subroutine } from "../ast/index.ts";
import * as ir from "../ir/index.ts";
import { Names, runtimeNameOf } from "../ir/names.ts";
import { type Destination, DISCARD, type Want } from "./destination.ts";
import type { Place } from "./places/place.ts";
import { describedPragmas } from "./pragmas.ts";
import { Scope } from "./scope.ts";
import type { JumpTarget } from "./statements/jumps.ts";

export interface LowerOptions {
  /** Where the linker can hand in the very object, gives its index among `links`. */
  link?(object: Pragmas | Binding): number;
  /** The same for the table of variables that string evals glimpse, where a unit is translated in pieces. */
  linkRunningVariables?(): number;
  /** The code is for a built module, which should need as little of the runtime as it can. */
  standalone?: boolean;
  /** The built program can translate its patterns, which are smaller as they are written. */
  parsesPatterns?: boolean;
  /** Puts the portable path of the file, which built code is to hold, in place of the real one. */
  respell?(text: string): string;
  /** The built program handles signals, so that an alarm may have to end a match. */
  signals?: boolean;
}

/** An `eval` block, to whose end a `die` that stands in it can jump. A throw takes V8 a microsecond. */
export interface NearEval {
  owner: JsFunction;
  /** The statements that leave the block with this exception. */
  leave(exception: ir.Expression): ir.Statement[];
}

/** What `return` leaves: a sub, an eval, a sort block or the unit. */
export interface ReturnTarget {
  destination: Destination;
  /** The JavaScript function that it is in. */
  owner: JsFunction;
  /** Gives the label to break to, for an eval whose value is not returned. */
  exit?: () => string;
  /** The scope that its own lies in. */
  around: Scope | undefined;
  /** Where a return goes to let go of its temporaries: see `statements/results.ts`. */
  sweep?: { label: string; result: string; walks?: string; sparesOthers?: boolean };
  /** A `return` is thrown to it. */
  thrown: boolean;
  /** It is a sub, which `goto &name` can leave. */
  ofSub: boolean;
  lvalue: boolean;
  /** The keyword of a block on the way to it that may not be left. */
  barrier?: string;
}

export class JsFunction {
  /** The temporaries in use, and the most that any statement has used. */
  temporaries = 0;
  mostTemporaries = 0;
  /** How many temporaries belong to the statements around the current one. */
  kept: ir.Temporary | undefined;
  /** The current statement has made temporaries that may hold objects. */
  holdsObjects = false;
  /** It has passed one to a sub. Such a temporary outlasts a return from the statement. */
  hasPassedTemporary = false;
  /** The same is true of a statement around it. */
  keepsPassedTemporary = false;
  /** It has labels for `goto`. */
  hasGoal = false;
  /** The function of the sub that it is part of, whose `goal` it shares. */
  readonly whole: JsFunction;

  constructor(outer?: JsFunction) {
    this.whole = outer?.whole ?? this;
  }
}

/** What a program needs besides its units. */
export interface Needs {
  /** Names of variables or subs are computed. */
  everything: boolean;
  /** The first statement that compiles Perl at run time. */
  compiler?: Located;
  /** The files of `require` and `do` with constant names, each with the package that it starts in. */
  files: Map<string, string>;
  methods: Set<string>;
  /** The built-in functions that it calls and the runtime lacks. */
  unsupported: Set<string>;
  /** The first statement that mentions `@INC`, and so may change where files are found. */
  searchPath?: Located;
  /** A sub calls a sub, so that the program may recurse. */
  deepStack: boolean;
  loops?: boolean;
}

const PUNCTUATION_NAMES: Record<string, string> = {
  _: "topic",
  "@": "error",
  "!": "osError",
  "?": "status",
  '"': "listSeparator",
  "/": "recordSeparator",
  "0": "programName",
};

function isStable(value: ir.Expression): boolean {
  if (value.kind === "Lexical") return !value.variable.rebound;
  return value.kind === "Literal" || value.kind === "Name" || value.kind === "Temporary" || value.kind === "Arguments";
}

/** The state of lowering one unit. The visitors are functions that take it first. */
export class Lowering {
  readonly names = new Names();
  /** What the unit makes once, before anything runs. */
  readonly hoisted: ir.Statement[] = [];
  readonly needs: Needs = {
    everything: false,
    deepStack: false,
    files: new Map(),
    methods: new Set(),
    unsupported: new Set(),
  };
  /** The lexicals in scope. */
  readonly variables = new Map<Binding, ir.Variable>();
  /** The names of what keeps the variables that linger. */
  readonly keepers = new Map<Binding, string>();
  /** Operands that statements have worked out already. */
  readonly computed = new Map<Expression, ir.Expression>();
  /** Operands that have been found, but are read only when those after them have run. */
  readonly found = new Map<Expression, Place>();
  /** Concatenations that perl merges with their assignment, whose target may then be to blame for an undefined value. */
  readonly contested = new Set<Expression>();
  /** The last expressions of `do` and `eval` blocks whose temporaries perl reorders. */
  readonly reordered = new Set<Expression>();
  /** The variables of the `foreach` loops whose items may have other names. */
  readonly loopAliases = new Set<Binding>();
  /** Statements that leave the temporaries of the one before them alone. */
  readonly continuing = new Set<Located>();
  /** By the name of the pragmas: the lines that `caller` reports as others. */
  readonly callerLines = new Map<string, Record<string, ir.Expression>>();
  private readonly constants = new Map<unknown, string>();

  function = new JsFunction();
  scope = new Scope();
  /** Where `state` variables and flip-flops are made: with the unit, or with each closure. */
  instance: ir.Statement[] = this.hoisted;
  sub: Subroutine | undefined;
  returnTarget: ReturnTarget = {
    destination: { kind: "return", want: "caller" },
    owner: this.function,
    around: undefined,
    thrown: false,
    ofSub: false,
    lvalue: false,
  };
  jumpTargets: JumpTarget[] = [];
  /** The `eval` block that would catch a `die` here. */
  nearEval: NearEval | undefined;
  /** Where the value of the innermost `given` goes. */
  whenDestination: Destination = DISCARD;

  constructor(
    readonly facts: Facts,
    readonly options: LowerOptions,
    /** The statement being lowered. */ public site: Located,
  ) {}

  /** A variable for use within the current statement. */
  temporary(): ir.Temporary {
    const { function: owner } = this;
    owner.mostTemporaries = Math.max(owner.mostTemporaries, ++owner.temporaries);
    return { kind: "Temporary", name: `t${owner.temporaries}` };
  }

  /** Gives an expression that can be used many times, adding to `steps` what evaluates the value once. */
  stable(value: ir.Expression, steps: ir.Expression[]): ir.Expression {
    if (isStable(value)) return value;
    const variable = this.temporary();
    steps.push(ir.assign(variable, value));
    return variable;
  }

  /** A value made once for the unit. Those with the same key are shared. */
  constant(key: unknown, name: string, make: () => ir.Expression, fallbackName?: string): ir.Name {
    let known = this.constants.get(key);
    if (known === undefined) {
      const value = make();
      known = this.names.take(name, fallbackName);
      this.constants.set(key, known);
      this.hoisted.push(ir.declare("const", known, value));
    }
    return ir.id(known);
  }

  /** Makes sure that the subs which perl predefines in a package are there. */
  predefine(home: string): void {
    const key = `package ${home}`;
    if (!Object.hasOwn(PACKAGES, home) || this.constants.has(key)) return;
    this.constants.set(key, home);
    this.hoisted.push(ir.statement(ir.op(runtimeNameOf(PACKAGES[home]))));
  }

  glob(fullName: string): ir.Name {
    const known = this.constants.get(`*${fullName}`);
    if (known) return ir.id(known);
    const [home, name] = splitName(fullName);
    const word = /^[A-Za-z]/.test(name)
      ? name
      : (PUNCTUATION_NAMES[name] ?? (/^\d/.test(name) ? `capture${name}` : /^\w/.test(name) ? name : "special"));
    this.predefine(home);
    if (home === "CORE") this.needs.compiler ??= this.site;
    const installer = installerFor(fullName) ?? laterInstaller(home, name);
    const make = (): ir.Expression =>
      ir.op("glob", ir.literal(fullName), installer && ir.runtime(runtimeNameOf(installer)));
    return this.constant(`*${fullName}`, word, make, `${word}Glob`);
  }

  linked(object: Pragmas | Binding): ir.Expression {
    if (!this.options.link) throw new Error("A whole unit declares all its variables");
    return ir.index(ir.id("links"), ir.literal(this.options.link(object)));
  }

  pragmas(pragmas: Pragmas = this.site.pragmas): ir.Name {
    const known = this.constants.get(pragmas);
    if (known) return ir.id(known);
    if (this.options.link) return this.constant(pragmas, "inScope", () => this.linked(pragmas));
    const made = describedPragmas(this, pragmas);
    this.constants.set(pragmas, made.name);
    return made;
  }

  /** Starts a statement, or with `resumeAt`, goes back to one. */
  at(site: Located, how: "at" | "resumeAt" = "at", line: ir.Expression = ir.literal(site.line)): ir.Expression {
    this.site = site;
    const frees = how === "at";
    return {
      kind: "Line",
      pragmas: this.pragmas(),
      line,
      frees,
      kept: frees ? this.function.kept : undefined,
      start: site.start,
    };
  }

  /** Ties an expression to a place in the source. */
  located(expression: ir.Expression, offset: number): ir.Expression {
    if ("start" in expression && expression.start < 0) expression.start = offset;
    return expression;
  }

  context(want: Want): ir.Expression {
    return want === "caller" ? ir.id("context") : ir.runtime(want.toUpperCase() as "VOID" | "SCALAR" | "LIST");
  }

  factsOf(binding: Binding): VariableFacts {
    return this.facts.variables.get(binding) as VariableFacts;
  }

  hasHint(hint: number): boolean {
    return (this.site.pragmas.hints & hint) !== 0;
  }

  hasFeature(name: string): boolean {
    return hasFeature(this.site.pragmas, name);
  }

  /** A string that may hold the path of the file. */
  withPath(text: string): ir.Expression {
    return ir.literal(this.options.respell?.(text) ?? text);
  }

  /** Code that dies when it is reached. */
  fail(message: string): ir.Expression {
    return ir.op("fail", ir.literal(message));
  }

  /** Lowers the body of a JavaScript function, which has temporaries of its own. */
  inFunction(lower: () => ir.Statement[], isSub = false): ir.Statement[] {
    const { function: outer, site } = this;
    const inner = new JsFunction(isSub ? undefined : outer);
    this.function = inner;
    const body = lower();
    this.function = outer;
    this.site = site;
    return [
      ...ir.declareAll(Array.from({ length: inner.mostTemporaries }, (_, index) => `t${index + 1}`)),
      ...(inner.hasGoal ? [ir.declare("let", "goal", ir.literal(""))] : []),
      ...body,
    ];
  }

  /** The same for the function of a sub or unit, which no jump leaves. */
  inSub(sub: Subroutine | undefined, lower: () => ir.Statement[]): ir.Statement[] {
    const { sub: outer, jumpTargets } = this;
    Object.assign(this, { sub, jumpTargets: [] });
    const body = this.inFunction(() => {
      this.site = sub ?? this.site;
      return lower();
    }, true);
    Object.assign(this, { sub: outer, jumpTargets });
    return body;
  }

  /** `() => value`, for an operand that the runtime evaluates when it needs to. */
  thunk(lower: () => ir.Expression): ir.Expression {
    return ir.arrow(
      [],
      this.inFunction(() => [ir.returns(lower())]),
    );
  }
}
