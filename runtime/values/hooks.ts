import type { Referent } from "./referent.ts";
import type { Scalar } from "./scalar.ts";
import type { Context, Item, Result, Value } from "./value.ts";

/** Each method gives null when the operands do not overload the operation. */
export interface Overloading {
  /** `""`, `0+`, `bool`, `qr`, `-X` (with the letter as `argument`) and the dereferences such as `@{}`. `holder` is a tied scalar to pass in the object's place. */
  convert(object: Referent, operator: string, argument?: Value, holder?: Scalar): Value | null;
  /** `<>`, the one conversion that sees its context. */
  iterate(object: Referent, context: Context): Result | null;
  /** `numeric` marks a numeric operator of the `bitwise` feature. */
  unary(operator: string, operand: Referent, numeric?: boolean): Value | null;
  /** Where `first` or `second` is the cell or the `Unfetched` that an operand came from, the method is given that scalar. */
  binary(
    operator: string,
    left: Value,
    right: Value,
    assigning?: boolean,
    numeric?: boolean,
    first?: Item,
    second?: Item,
  ): Value | null;
}

/** Where a sub, or the code outside any, has got to. `depth` counts the frames up to its own. */
export interface TraceStep {
  sub?: string;
  file: string;
  line: number;
  depth: number;
}

/**
 * The one registry through which a layer reaches those above it. Each entry is filled in only when a program links that
 * layer. An entry whose type belongs to a higher layer is added to this interface beside that type.
 */
export interface Hooks {
  destroy?: (object: Referent) => void;
  /** Runs a sub that perl calls of itself, such as FETCH, which no `goto` or `next` may leave. */
  isolate?: <T>(run: () => T) => T;
  /** Gives what `find` does, which is the same in every run, from an earlier run if it can. */
  remember?: (question: string, find: () => string | undefined) => string | undefined;
  /** Makes an `Unfetched`, once something has been tied. */
  unfetched?: (cell: Scalar) => Value;
  /** The package scalar that a warning calls by this name, once one may be another name for something. */
  scalarNamed?: (name: string) => Scalar | undefined;
  /** Global destruction. */
  destroyAll?: () => void;
  /** Delivers a finished warning. */
  warn?: (message: Value) => void;
  /** Sees an exception before it is thrown, for `$SIG{__DIE__}`. */
  die?: (exception: Value) => void;
  /** Sees it after that, so that destructors find it in `$@` while the stack unwinds. */
  unwinding?: (exception: Value) => void;
  /** The running subs, innermost first, once JavaScript has called Perl and so may catch an exception. */
  trace?: () => TraceStep[];
  /** Calls the handler of `__WARN__` or `__DIE__`, in a program that has `%SIG`. False if there is none. */
  callHandler?: (name: string, operand: Value) => boolean;
  /** Whether `LC_CTYPE` is a UTF-8 locale, in a program that has `use locale` or `setlocale`. */
  isUtf8Locale?: () => boolean;
  /** Runs the handlers of signals that have arrived, while an alarm is set. */
  interrupt?: () => void;
  /** The `, <STDIN> line 5` of a message. */
  inputPosition?: () => string;
  /** Runs the handlers of pending signals, in a program that can have any. */
  dispatchSignals?: () => void;
  /** Loads a module by its file name, in a program that can. Handles load IO::File when a method is first called. */
  loadModule?: (file: string) => void;
  /** Runs the subs of `%{^HOOK}` around a `require` or `do`, in a program that names that. */
  aroundLoading?: <T>(operand: Value, keyword: string, load: (operand: Value) => T) => T;
  loadStandIn?: (module: string) => void;
  /** The prototype of a built-in function, from the compiler's declarations. */
  corePrototype?: (name: string) => string | undefined;
  /** Looks up `\N{name}`. The names weigh a megabyte, so they are a module, _charnames.pm. */
  characterNamed?: (name: string) => string | undefined;
  /** `$File::Glob::DEFAULT_FLAGS`, once that module is loaded. */
  globFlags?: () => number;
  /** Forgets the END blocks, in a program that has any. */
  cancelEndBlocks?: () => void;
  /** Lets JavaScript call back into a program that has run its last statement, before it ends. */
  waitToEnd?: (end: () => number) => number | Promise<number>;
  overloading?: Overloading;
  /** Whether any class overloads a dereference, which takes objects off the fast path. */
  overloadsDereference: boolean;
  /** `$^W` */
  warnsByDefault: boolean;
  /** `-W` turns every warning on, `-X` off. */
  forcedWarnings?: boolean;
}

export const hooks: Hooks = {
  destroy: undefined,
  destroyAll: undefined,
  warn: undefined,
  die: undefined,
  unwinding: undefined,
  callHandler: undefined,
  inputPosition: undefined,
  dispatchSignals: undefined,
  isolate: undefined,
  overloading: undefined,
  overloadsDereference: false,
  warnsByDefault: false,
  forcedWarnings: undefined,
};

/** Runs the handlers of pending signals. It stands wherever control can come round again. */
export function pollSignals(): void {
  if (hooks.dispatchSignals !== undefined) hooks.dispatchSignals();
}
