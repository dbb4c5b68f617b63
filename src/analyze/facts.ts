import type {
  Binding,
  Call,
  Expression,
  Foreach,
  ListTransform,
  MethodCall,
  Statement,
  Subroutine,
} from "../ast/index.ts";
import type { ValueType } from "../builtins/index.ts";
import type { Conventions } from "./conventions.ts";

/**
 * What is done with an expression. `peek` reads through it as a reference, and may autovivify it; `vivify` stores through it.
 * `pass` hands it to a sub, which may do anything with it; `alias` is that, with the intent to modify or keep it.
 */
export type Use = "read" | "peek" | "vivify" | "write" | "pass" | "alias";

/** A mention of `@_`, of an element of it, or a `shift` or `pop` from it. */
export interface ArgumentUse {
  node: Expression;
  use: Use;
  /** The innermost call that it is an argument of. */
  call: Call | MethodCall | undefined;
}

export interface VariableFacts {
  binding: Binding;
  /** The sub that declares it; undefined at the top of the unit, and for one declared outside. */
  owner: Subroutine | undefined;
  /** It exists already, made for a BEGIN block or by the code around a string eval, and the linker hands it in. */
  pinned: boolean;
  /** Declared in the code being compiled. */
  declared: boolean;
  /** A named sub or phase block closes over it, so it must exist before its scope is entered. */
  early: boolean;
  /** Its scope can be entered more than once. */
  repeated: boolean;
  /** Its `my` has an `if` or `unless`. Perl clears a variable at the end of its scope only if the `my` has run. */
  lingers?: boolean;
  /** Something may hold on to the variable itself: a reference, an alias, a tie or a string eval. */
  aliased: boolean;
  /** An element of it may have another name. */
  lendsElements: boolean;
  captured: boolean;
  /** Assigned to, apart from a loop's binding of it. */
  written: boolean;
  /** `\$x = ...` makes it another name for something else. */
  rebound: boolean;
  /** It has a value from its declaration on. */
  initialized: boolean;
  /** No sub can run before that declaration has. */
  setInTime?: boolean;
  /** It is the operand of `++` or a bit operator, which care whether a string has been used as a number. */
  watchesNumericUse: boolean;
  /** What is assigned to it. */
  sources: (Expression | ValueType)[];
  type: ValueType;
  /** A scalar that lives in a `Scalar`, not in a plain `let`. */
  boxed: boolean;
}

/** What the emitter knows of the code that it compiles, besides its tree. */
export interface Facts {
  /** False under `--no-optimize`, when each scalar is a cell that may hold anything. */
  optimize: boolean;
  /** For a closed program: see `program.ts`. */
  conventions: Conventions | undefined;
  /** Whether variables must count what they hold. */
  counting: boolean;
  variables: Map<Binding, VariableFacts>;
  /** The outer variables that each closure uses. */
  captures: Map<Subroutine, Set<VariableFacts>>;
  /** Loops that need the items of their lists as aliases. */
  aliasing: Set<Foreach | ListTransform>;
  /** Loops that may assign to their items. */
  modifying: Set<Foreach | ListTransform>;
  /** The variables of loops over anything but a range: lexicals, and the names of package variables. */
  loopVariables: Set<Binding | string>;
  /** The mentions of variables and the dereferences that are changed, or whose elements are. */
  changed: Set<Expression>;
  /** Dereferences, elements and slices that autovivify although they are only read. */
  vivified: Set<Expression>;
  /** Whether any of its subs is `:lvalue`. */
  lvalueSubs: boolean;
  /** The named subs, by qualified name, that may assign to their arguments. */
  argumentWriters: Set<string>;
  /** What each sub does with its arguments. */
  argumentUses: Map<Subroutine, ArgumentUse[]>;
  /** The package scalars that may be aliased or referred to. */
  lentGlobals: Set<string>;
  /** The statements that were a `local` of package scalars which are now `let`s: see `globals.ts`. */
  savings: Map<Statement, Binding[]>;
  /** It assigns to `$^W`. */
  switchesWarnings: boolean;
  /** The lexicals, and the kinds of element, whose strings are changed in place. */
  edited: Set<Binding | string>;
  /** Those whose strings `substr` or `vec` reads in parts. */
  sampled: Set<Binding | string>;
  /** The labels that `goto` names. Empty string: a computed one. */
  gotoLabels: Set<string>;
  /** Those that it names from outside the block that they stand in. */
  inwardLabels: Set<string>;
  /** The labels that `next`, `last` and `redo` name from outside the loop's sub. Empty string: none, or a computed one. */
  farLoopLabels: Set<string>;
}

export function newVariable(binding: Binding): VariableFacts {
  return {
    binding,
    owner: undefined,
    pinned: false,
    declared: false,
    early: false,
    repeated: false,
    aliased: false,
    lendsElements: false,
    captured: false,
    written: false,
    rebound: false,
    initialized: false,
    watchesNumericUse: false,
    sources: [],
    type: "any",
    boxed: true,
  };
}
