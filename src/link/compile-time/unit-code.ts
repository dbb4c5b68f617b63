import * as runtime from "../../../runtime/index.ts";
import { hooks } from "../../../runtime/values/hooks.ts";
import type { Action, Binding, Located, Subroutine, Unit } from "../../ast/index.ts";
import { type Options, type Translated, translateRemainder, translateSub } from "../../pipeline.ts";
import { whileCompiling } from "./compiler-mode.ts";
import type { DirectiveCode } from "./directives.ts";
import { compilePiece, evaluate, type FreshPiece, type Piece, type PieceFunction } from "./evaluate.ts";
import { printPiece } from "./piece-printing.ts";
import type { Session } from "./session.ts";

const MAKERS = { $: runtime.scalar, "@": runtime.array, "%": runtime.hash };

/** Keeps pieces from one run to the next. */
export interface PieceStore {
  /** The piece under this key, or else the one that `make` gives. */
  piece(key: string, make: () => FreshPiece): Piece;
  compile(piece: Piece): PieceFunction;
  /** Parses the unit again, without performing anything, for a piece that is not there. */
  recoverTrees(): Unit;
}

/** The JavaScript of a unit that runs as it is compiled. Subs go by the number of the action that they belong to. */
export class UnitCode {
  readonly start: Located = { pragmas: runtime.compiling.pragmas, line: 0, start: 0 };
  readonly globs = new Map<string, runtime.Glob>();
  /** The lexicals that exist already, by the numbers of their bindings. Code that runs early adds those that it uses. */
  readonly pins = new Map<number, runtime.Item>();
  store: PieceStore | undefined;
  private readonly trees = new Map<number, Subroutine>();
  /** Subs that nothing has called yet, which are compiled with the rest of the unit. */
  private readonly stubs = new Map<number, (body: runtime.Body) => void>();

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
    if (!this.pins.has(number)) this.pins.set(number, sigil === "&" ? runtime.lexicalSub(name) : MAKERS[sigil]());
    return this.pins.get(number);
  }

  /** `what` tells the piece from the unit's others. Its key adds all else that lowering heeds. */
  private run(what: string, translate: (options: Options) => Translated): unknown {
    const { optimize } = this.session;
    const isPinned = (binding: Binding): boolean => this.pins.has(binding.number);
    const make = (): FreshPiece => whileCompiling(() => printPiece((link) => translate({ optimize, isPinned, link })));
    const { store } = this;
    const settings = (): string => JSON.stringify([what, [...this.pins.keys()], optimize, hooks.forcedWarnings]);
    const piece = store ? store.piece(settings(), make) : make();
    const links = piece.links.map((link) => ("sigil" in link ? this.pin(link) : link));
    return evaluate(store ? store.compile(piece) : compilePiece(piece as FreshPiece), links, this.globs);
  }

  private compileEarly(number: number): runtime.Body {
    return this.run(`${number}`, (options) => translateSub(this.tree(number), options)) as runtime.Body;
  }

  /** Defines a sub with a body that compiles the real one if it is called before the unit is complete. */
  private defineLazily(number: number, define: (body: runtime.Body) => runtime.Code): runtime.Code {
    let real: runtime.Body | undefined;
    const install = (body: runtime.Body): void => {
      real = body;
      this.stubs.delete(number);
      if (code.body === stub) code.body = body;
    };
    const stub: runtime.Body = (args, context) => {
      if (!real) install(this.compileEarly(number));
      return (real as runtime.Body)(args, context);
    };
    const code = define(stub);
    this.stubs.set(number, install);
    return code;
  }

  of(number: number): DirectiveCode {
    return { now: () => this.compileEarly(number), later: (define) => this.defineLazily(number, define) };
  }

  complete(parsed: Unit | undefined, main: boolean): runtime.Body {
    const stubs = [...this.stubs];
    const numbers = [...this.stubs.keys()];
    const translate = (options: Options): Translated => {
      const unit = parsed ?? (this.store as PieceStore).recoverTrees();
      const { size } = this.pins;
      const subs = numbers.map((number) => this.tree(number));
      const translated = translateRemainder(unit, subs, { ...options, site: this.start, main });
      // A pattern may have called a user-defined property, whose variables exist from then on.
      return this.pins.size > size ? translate(options) : translated;
    };
    const [body, ...bodies] = this.run(`rest ${numbers}`, translate) as runtime.Body[];
    for (const [index, [, install]] of stubs.entries()) install(bodies[index]);
    // Running code holds on to this object, but needs no trees.
    this.trees.clear();
    return body;
  }
}
