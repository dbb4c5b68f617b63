import type { Identifier } from "estree";
import { PACKAGES } from "../../runtime/predefined/catalogue.ts";
import { installerFor } from "../../runtime/predefined/everything.ts";
import { hasFeature } from "../../runtime/symbols/features.ts";
import { splitName } from "../../runtime/symbols/stash.ts";
import { toCharacters } from "../../runtime/values/convert.ts";
import type { Pragmas } from "../../runtime/values/site.ts";
import type { Facts, VariableFacts } from "../analyze/index.ts";
import { typeOf } from "../analyze/types.ts";
import type { Binding, Expression, Located, Subroutine } from "../ast/index.ts";
import type { ValueType } from "../builtins/index.ts";
import * as b from "./builders.ts";
import { type Destination, DISCARD, type Want } from "./destination.ts";
import type { JumpTarget } from "./jumps.ts";
import { Names, runtimeNameOf } from "./names.ts";
import type { NearEval } from "./optimized/near-deaths.ts";
import type { Outline } from "./optimized/outlining.ts";
import { Scope } from "./scope.ts";

export interface EmitOptions {
  /** The expression for a variable that the linker hands in. */
  pinned(binding: Binding): b.JsExpression;
  /** The expression for a set of pragmas, where the linker can hand in the very object. */
  pragmas?(pragmas: Pragmas): b.JsExpression;
  /** The code is for a built module, which should need as little of the runtime as it can. */
  standalone?: boolean;
  /** Puts the portable path of the file, which built code is to hold, in place of the real one. */
  respell?(text: string): string;
  /** Whether loops look for signals. */
  signals: boolean;
  /** Turns an offset into a position, when a source map is wanted. */
  locate?(offset: number): { line: number; column: number };
}

/** What `return` leaves: a sub, an eval, a sort block or the unit. */
export interface ReturnTarget {
  destination: Destination;
  /** The JavaScript function that it is in. */
  owner: JsFunction;
  /** Gives the label to break to, for an eval whose value is not returned. */
  exit?: () => string;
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

/** The state of emitting one unit. The visitors are functions that take it first. */
export class Emitter {
  readonly names = new Names();
  readonly imports = new Set<string>();
  /** What the unit makes once, before anything runs. */
  readonly hoisted: b.JsStatement[] = [];
  readonly needs: Needs = {
    everything: false,
    deepStack: false,
    files: new Map(),
    methods: new Set(),
    unsupported: new Set(),
  };
  readonly variableNames = new Map<Binding, string>();
  /** The variable that last had each name. */
  readonly variablesByName = new Map<string, VariableFacts>();
  /** The functions of the subs that take their arguments one by one. */
  readonly entryNames = new Map<Subroutine, string>();
  /** The names of what keeps the variables that linger. */
  readonly keepers = new Map<Binding, string>();
  /** The array and index of the element that a loop's variable is a copy of. */
  readonly loopElements = new Map<Binding, [array: b.JsExpression, index: b.JsExpression]>();
  /** Operands that statements have worked out already. */
  readonly computed = new Map<Expression, b.JsExpression>();
  /** Statements that leave the temporaries of the one before them alone. */
  readonly continuing = new Set<Located>();
  /** By the name of the pragmas: the lines that `caller` reports as others. */
  readonly callerLines = new Map<string, Record<string, b.JsExpression>>();
  private readonly constants = new Map<unknown, string>();
  private readonly hoistedNames = new Set<string>();
  private hoistedSeen = 0;

  function = new JsFunction();
  scope = new Scope();
  /** Where `state` variables and flip-flops are made: with the unit, or with each closure. */
  instance: b.JsStatement[] = this.hoisted;
  sub: Subroutine | undefined;
  returnTarget: ReturnTarget = {
    destination: { kind: "return", want: "caller" },
    owner: this.function,
    thrown: false,
    ofSub: false,
    lvalue: false,
  };
  jumpTargets: JumpTarget[] = [];
  /** Set where loops may become functions. */
  outline: Outline | undefined;
  /** The `eval` block that would catch a `die` here. */
  nearEval: NearEval | undefined;
  /** The pragmas that the site is sure to have, where there are no temporaries to free either. */
  settledPragmas: Pragmas | undefined;
  /** The statement just emitted, if it leaves the site with its own pragmas. */
  settledAfter: Located | undefined;
  /** Where the value of the innermost `given` goes. */
  whenDestination: Destination = DISCARD;

  constructor(
    readonly facts: Facts,
    readonly options: EmitOptions,
    /** The statement being emitted. */ public site: Located,
  ) {}

  runtime(name: string): Identifier {
    this.imports.add(name);
    return b.id(name);
  }

  /** Calls a function of the runtime. */
  call(name: string, ...operands: (b.JsElement | undefined)[]): b.JsExpression {
    return b.call(this.runtime(name), ...operands);
  }

  /** Passes a value through a function that holds it, unless nothing is counted. */
  held(name: "keep" | "retain" | "temporary", value: b.JsExpression): b.JsExpression {
    return this.facts.counting ? this.call(name, value) : value;
  }

  /** A variable for use within the current statement. */
  temporary(): Identifier {
    const { function: owner } = this;
    owner.mostTemporaries = Math.max(owner.mostTemporaries, ++owner.temporaries);
    return b.id(`t${owner.temporaries}`);
  }

  /** Gives an expression that can be used many times, adding to `steps` what evaluates the value once. */
  stable(value: b.JsExpression, steps: b.JsExpression[]): b.JsExpression {
    if (value.type === "Literal" || (value.type === "Identifier" && !value.name.startsWith("$"))) return value;
    const variable = this.temporary();
    steps.push(b.assign(variable, value));
    return b.id(variable.name);
  }

  /** A value made once for the unit. Those with the same key are shared. */
  constant(key: unknown, name: string, make: () => b.JsExpression, fallbackName?: string): Identifier {
    let known = this.constants.get(key);
    if (known === undefined) {
      const value = make();
      known = this.names.take(name, fallbackName);
      this.constants.set(key, known);
      this.hoisted.push(b.declare("const", known, value));
    }
    return b.id(known);
  }

  /** Whether the unit declares this name before anything runs. */
  isHoisted(name: string): boolean {
    for (; this.hoistedSeen < this.hoisted.length; this.hoistedSeen++) {
      const statement = this.hoisted[this.hoistedSeen];
      for (const { id } of statement.type === "VariableDeclaration" ? statement.declarations : [])
        if (id.type === "Identifier") this.hoistedNames.add(id.name);
    }
    return this.hoistedNames.has(name);
  }

  /** Makes sure that the subs which perl predefines in a package are there. */
  predefine(home: string): void {
    const key = `package ${home}`;
    if (!Object.hasOwn(PACKAGES, home) || this.constants.has(key)) return;
    this.constants.set(key, home);
    this.hoisted.push(b.statement(this.call(runtimeNameOf(PACKAGES[home]))));
  }

  glob(fullName: string): Identifier {
    const known = this.constants.get(`*${fullName}`);
    if (known) return b.id(known);
    const [home, name] = splitName(fullName);
    const word = /^[A-Za-z]/.test(name)
      ? name
      : (PUNCTUATION_NAMES[name] ?? (/^\d/.test(name) ? `capture${name}` : /^\w/.test(name) ? name : "special"));
    this.predefine(home);
    if (home === "CORE") this.needs.compiler ??= this.site;
    const installer = installerFor(fullName);
    const make = (): b.JsExpression =>
      this.call("glob", b.literal(fullName), installer && this.runtime(runtimeNameOf(installer)));
    return this.constant(`*${fullName}`, word, make, `${word}Glob`);
  }

  pragmas(pragmas: Pragmas = this.site.pragmas): Identifier {
    const known = this.constants.get(pragmas);
    if (known) return b.id(known);
    const given = this.options.pragmas;
    if (given) return this.constant(pragmas, "inScope", () => given(pragmas));
    const hints = [...(pragmas.hintHash ?? [])].map(
      ([key, value]) => [key, typeof value === "object" ? toCharacters(value) : value] as const,
    );
    const key = [pragmas.file, pragmas.package, pragmas.hints, pragmas.warnings, hints].join("\n");
    const made = this.constant(
      key,
      `in${pragmas.package.replace(/^./, (first) => first.toUpperCase()).replaceAll("::", "")}`,
      () =>
        b.object({
          file: this.withPath(pragmas.file),
          package: b.literal(pragmas.package),
          hints: b.literal(pragmas.hints),
          warnings: pragmas.warnings === undefined ? undefined : b.literal(pragmas.warnings),
          hintHash:
            hints.length > 0
              ? b.construct(b.id("Map"), b.array(hints.map((pair) => b.array(pair.map(b.literal)))))
              : undefined,
        }),
    );
    this.constants.set(pragmas, made.name);
    return made;
  }

  /** Starts a statement, or with `resumeAt`, goes back to one. */
  at(site: Located, how: "at" | "resumeAt" = "at"): b.JsExpression {
    this.site = site;
    const line = b.literal(site.line);
    if (site.pragmas !== this.settledPragmas)
      return this.located(this.call(this.facts.counting ? how : "onLine", this.pragmas(), line), site.start);
    return b.assign(b.member(this.located(this.runtime("site"), site.start), "line"), line);
  }

  /** Ties an expression to a place in the source. astring maps identifiers only, so a call is mapped by its callee. */
  located(expression: b.JsExpression, offset: number): b.JsExpression {
    if (!this.options.locate) return expression;
    const callee = expression.type === "CallExpression" ? expression.callee : expression;
    const anchor = callee.type === "MemberExpression" ? callee.property : callee;
    const start = this.options.locate(offset);
    if (anchor.type === "Identifier") anchor.loc ??= { start, end: start };
    return expression;
  }

  context(want: Want): b.JsExpression {
    return want === "caller" ? b.id("context") : this.runtime(want.toUpperCase());
  }

  variable(binding: Binding): VariableFacts {
    return this.facts.variables.get(binding) as VariableFacts;
  }

  typeOf(node: Expression): ValueType {
    return typeOf(this.facts, node);
  }

  hasHint(hint: number): boolean {
    return (this.site.pragmas.hints & hint) !== 0;
  }

  hasFeature(name: string): boolean {
    return hasFeature(this.site.pragmas, name);
  }

  /** A string that may hold the path of the file. */
  withPath(text: string): b.JsExpression {
    return b.literal(this.options.respell?.(text) ?? text);
  }

  /** Code that dies when it is reached. */
  fail(message: string): b.JsExpression {
    return this.call("fail", b.literal(message));
  }

  /** Emits the body of a JavaScript function, which has temporaries of its own. */
  inFunction(emit: () => b.JsStatement[], isSub = false): b.JsStatement[] {
    const { function: outer, site } = this;
    const inner = new JsFunction(isSub ? undefined : outer);
    this.function = inner;
    const body = emit();
    this.function = outer;
    this.site = site;
    return [
      ...b.declareAll(Array.from({ length: inner.mostTemporaries }, (_, index) => `t${index + 1}`)),
      ...(inner.hasGoal ? [b.declare("let", "goal", b.literal(""))] : []),
      ...body,
    ];
  }

  /** The same for the function of a sub or unit, which no jump leaves. */
  inSub(sub: Subroutine | undefined, emit: () => b.JsStatement[]): b.JsStatement[] {
    const { sub: outer, jumpTargets, settledPragmas } = this;
    Object.assign(this, { sub, jumpTargets: [], settledPragmas: undefined });
    const body = this.inFunction(() => {
      this.site = sub ?? this.site;
      return emit();
    }, true);
    Object.assign(this, { sub: outer, jumpTargets, settledPragmas });
    return body;
  }

  /** `() => value`, for an operand that the runtime evaluates when it needs to. */
  thunk(emit: () => b.JsExpression): b.JsExpression {
    return b.arrow(
      [],
      this.inFunction(() => [b.returns(emit())]),
    );
  }
}
