import * as runtime from "../../../runtime/index.ts";
import { hooks } from "../../../runtime/values/hooks.ts";
import type { Facts } from "../../analyze/facts.ts";
import type { Action, Binding, Located, Subroutine, Unit } from "../../ast/index.ts";
import {
  factsOf,
  type Options,
  type Translated,
  translateLateSub,
  translateRemainder,
  translateSub,
} from "../../pipeline.ts";
import { whileCompiling } from "./compiler-mode.ts";
import type { DirectiveCode } from "./directives.ts";
import {
  compilePiece,
  evaluate,
  type FreshPiece,
  interpretPiece,
  type PieceFunction,
  type PieceLink,
} from "./evaluate.ts";
import { printPiece } from "./piece-printing.ts";
import type { Session } from "./session.ts";

const MAKERS = { $: runtime.scalar, "@": runtime.array, "%": runtime.hash };

export interface ReadyPiece {
  compiled: PieceFunction;
  links: PieceLink[];
}

/** Keeps pieces from one compilation to the next. */
export interface PieceStore {
  /** The piece under this key, or else the one that `make` gives. */
  piece(key: string, make: () => FreshPiece): ReadyPiece;
  /** Parses the unit again, without performing anything, for a piece that is not there. */
  recoverTrees(): Unit | undefined;
}

/** Stands for the body of a sub that has no JavaScript yet. */
interface Stub {
  body: runtime.Body;
  install(real: runtime.Body): void;
}

/** The JavaScript of a unit that runs as it is compiled. Subs go by the number of the action that they belong to. */
export class UnitCode {
  readonly start: Located = { pragmas: runtime.compiling.pragmas, line: 0, start: 0 };
  readonly globs = new Map<string, runtime.Glob>();
  /** The lexicals that exist already, by the numbers of their bindings. Code that runs early adds those that it uses. */
  private readonly pins = new Map<number, runtime.Item>();
  /** Those around a string eval, whose numbers count down from -1. */
  outer: runtime.Item[] | undefined;
  private runningVariables: object | undefined;
  /** Its code runs once, and is neither optimised nor compiled. */
  isBrief = false;
  store: PieceStore | undefined;
  private readonly trees = new Map<number, Subroutine>();
  /** Subs that nothing has called yet. Those that cannot wait for their first call are compiled with the rest of the unit. */
  private readonly stubs = new Map<number, Stub>();
  /** Of the parse that `trees` are from, once the unit is complete. */
  private facts: Facts | undefined;

  constructor(private readonly session: Session) {}

  learn(number: number, action: Action): void {
    const sub = action.kind === "Use" ? action.list : action.kind === "Package" ? undefined : action.sub;
    if (sub) this.trees.set(number, sub);
  }

  private tree(number: number): Subroutine {
    if (!this.trees.has(number)) this.store?.recoverTrees();
    return this.trees.get(number) as Subroutine;
  }

  private pin({ number, sigil, name }: Binding): runtime.Item {
    const outer = number < 0 ? this.outer?.[-1 - number] : undefined;
    if (outer !== undefined) return outer;
    if (!this.pins.has(number)) this.pins.set(number, sigil === "&" ? runtime.lexicalSub(name) : MAKERS[sigil]());
    return this.pins.get(number);
  }

  private readonly isPinned = (binding: Binding): boolean => this.pins.has(binding.number);

  /** `what` tells the piece from the unit's others. Its key adds all else that lowering heeds. */
  private run(what: string, translate: (options: Options) => Translated): unknown {
    const { store, isPinned, isBrief } = this;
    const optimize = this.session.optimize && !isBrief;
    const make = (): FreshPiece =>
      whileCompiling(() =>
        printPiece(({ link, linkRunningVariables }) => translate({ optimize, isPinned, link, linkRunningVariables })),
      );
    const ready = (piece: FreshPiece): ReadyPiece => ({
      compiled: (isBrief ? interpretPiece : compilePiece)(piece),
      links: piece.links,
    });
    const { compiled, links } = store
      ? store.piece(`${what} ${optimize} ${hooks.forcedWarnings}`, make)
      : ready(make());
    return evaluate(
      compiled,
      links.map((link) => this.linked(link)),
      this.globs,
    );
  }

  private linked(link: PieceLink): unknown {
    if ("hints" in link) return link;
    return "sigil" in link ? this.pin(link) : (this.runningVariables ??= {});
  }

  private compileEarly(number: number): runtime.Body {
    const what = `early ${number} ${[...this.pins.keys()]}`;
    return this.run(what, (options) => translateSub(this.tree(number), options)) as runtime.Body;
  }

  /** All that such a sub shares is pinned, so its code is the same whatever has run before. */
  private compileLate(number: number): runtime.Body {
    const body = this.run(`late ${number}`, (options) => {
      this.facts ??= factsOf(this.store?.recoverTrees() as Unit, this.isPinned);
      return translateLateSub(this.tree(number), this.facts, options);
    });
    this.trees.delete(number);
    return body as runtime.Body;
  }

  /** Defines a sub with a body that compiles the real one when it is called. */
  private defineLazily(number: number, define: (body: runtime.Body) => runtime.Code): runtime.Code {
    let real: runtime.Body | undefined;
    const tree = this.session.calledSubs && this.tree(number);
    const install = (compiled: runtime.Body): void => {
      if (tree) this.session.calledSubs?.add(tree);
      real = compiled;
      body.translated = () => compiled;
      this.stubs.delete(number);
      if (code.body === body) code.body = compiled;
    };
    const body: runtime.Body = (args, context) => {
      if (!real) install(body.translated?.() ?? this.compileEarly(number));
      return (real as runtime.Body)(args, context);
    };
    const code = define(body);
    this.stubs.set(number, { body, install });
    return code;
  }

  private postpone(number: number, { body, install }: Stub, ready?: runtime.Body): void {
    body.translated = (): runtime.Body => {
      const compiled = ready ?? this.compileLate(number);
      install(compiled);
      return compiled;
    };
  }

  of(number: number): DirectiveCode {
    return { now: () => this.compileEarly(number), later: (define) => this.defineLazily(number, define) };
  }

  complete(parsed: Unit | undefined, main: boolean): runtime.Body {
    const stubs = [...this.stubs];
    const numbers = [...this.stubs.keys()];
    const translate = (options: Options): Translated => {
      const unit = parsed ?? (this.store?.recoverTrees() as Unit);
      const { size } = this.pins;
      const subs = numbers.map((number) => this.tree(number));
      this.facts = factsOf(unit, this.isPinned);
      const translated = translateRemainder(unit, subs, this.facts, { site: this.start, main, ...options });
      // A pattern may have called a user-defined property, whose variables exist from then on.
      return this.pins.size > size ? translate(options) : translated;
    };
    const [body, ...bodies] = this.run(`rest ${numbers} ${[...this.pins.keys()]}`, translate) as runtime.Body[];
    for (const [index, [number, stub]] of stubs.entries()) {
      if (bodies[index] && !this.session.calledSubs) stub.install(bodies[index]);
      else this.postpone(number, stub, bodies[index]);
    }
    // Running code holds on to this object, but needs only the trees of the subs that wait.
    for (const number of this.trees.keys()) if (!this.facts || !this.stubs.has(number)) this.trees.delete(number);
    if (this.stubs.size === 0) this.facts = undefined;
    return body;
  }
}
