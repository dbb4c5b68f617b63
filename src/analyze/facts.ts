import type { Binding, EvalString, Located, Pattern, Subroutine } from "../ast/index.ts";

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
  /** A string eval in an inner sub can see it, but only while its scope runs, for that sub does not hold it. */
  glimpsed: boolean;
  /** It is `early` for the sake of such an eval alone, and so goes with its scope. */
  unheld: boolean;
  /** Its scope can be entered more than once. */
  repeated: boolean;
  /** Its `my` has an `if` or `unless`. Perl clears a variable at the end of its scope only if the `my` has run. */
  lingers: boolean;
  captured: boolean;
  /** `\$x = ...` makes it another name for something else. */
  rebound: boolean;
  /** Its `my` can run again without its scope being entered anew, as in the test of `... while my $x = ...`. */
  redeclared: boolean;
  /** It has a value from its declaration on. */
  initialized: boolean;
}

/** What ties a named sub or phase block to the rest of its unit. The named subs within it have facts of their own. */
export interface NamedSubFacts {
  /** The variables from outside that it reaches. */
  outer: Set<VariableFacts>;
  /** A named sub, format or phase block within it reaches a variable of an enclosing sub. */
  lends: boolean;
  /** Those without interpolation, each with its statement. */
  patterns: { pattern: Pattern; site: Located }[];
}

/** What lowering must know of code that it has not come to yet. */
export interface Facts {
  variables: Map<Binding, VariableFacts>;
  /** The outer variables that each closure uses. */
  captures: Map<Subroutine, Set<VariableFacts>>;
  namedSubs: Map<Subroutine, NamedSubFacts>;
  /** Those that each string eval glimpses. */
  glimpses: Map<EvalString, Set<Binding>>;
  /** The formats, by the sub that they stand in. */
  formats: Map<Subroutine | undefined, Subroutine[]>;
  /** The subs with a string eval in them, which may use any outer variable. */
  evaluating: Set<Subroutine>;
  /** The lexicals, and the kinds of element, whose strings are changed in place. */
  edited: Set<Binding | string>;
  /** Those whose strings `substr` or `vec` reads in parts. */
  sampled: Set<Binding | string>;
  /** Those that may be appended to again and again. */
  grown: Set<Binding | string>;
  /** Those in whose strings `index`, `rindex`, `chomp` or an anchored pattern looks. */
  searched: Set<Binding | string>;
  /** The labels that `goto` names. Empty string: a computed one. */
  gotoLabels: Set<string>;
  /** Those that it names from outside the block that they stand in. */
  inwardLabels: Set<string>;
  /** A `redo` may come from outside its loop's sub. */
  redoesFromAfar: boolean;
}

/** Whether a variable is made once, with its unit, and never released. */
export function isHoisted(variable: VariableFacts): boolean {
  return (variable.early || variable.pinned) && !variable.repeated;
}
