import type { ArrayValue } from "./array.ts";
import { ALIASING, type Convention } from "./convention.ts";
import { releaseAll, retain, retainAll, temporary } from "./lifetime.ts";
import { type Package, Referent, type ReferentNotes } from "./referent.ts";
import type { Pragmas } from "./site.ts";
import type { Context, Item, Result, Value } from "./value.ts";
import { inherit } from "./value.ts";

/** A sub as a function of its context and its arguments one by one: see `symbols/callees.ts`. */
export type Entry = (context: Context, ...items: Item[]) => Result;

/** What a call site finds, and then calls. */
export interface Callee {
  readonly convention: Convention;
  entry: Entry;
}

export interface Body {
  (args: ArrayValue, context: Context): Result;
  convention?: Convention;
  /** The same sub as a function with parameters. */
  positional?: Entry;
  /** Of one that stands for a sub which is translated when it is first needed. This runs no Perl, and cannot fail. */
  translated?(): Body;
  /** Of a sub of the runtime that needs only the values of its arguments. */
  native?(values: Value[], context: Context): Result | void;
}

/** The offsets of a sub's signature and block, and the lines of its first and last statements. */
export type Span = readonly [from: number, to: number, firstLine: number, lastLine: number];

/** What is known of a sub besides its body. Closures of one sub share it, so it is replaced, never changed. */
export interface Traits {
  /** Qualified, except for a lexical sub. */
  readonly name: string;
  readonly prototype?: string;
  readonly lvalue?: boolean;
  /** Though it is not `:lvalue`, what it returns may be among its arguments. */
  readonly givesAliases?: boolean;
  readonly attributes?: readonly string[];
  /** Where it was compiled. Subs of the runtime have neither. */
  readonly pragmas?: Pragmas;
  readonly line?: number;
  readonly braceLine?: number;
  /** Where it is in its file. A built program has no such file, and is not told. */
  readonly span?: Span;
  /** What a constant sub returns. */
  readonly constant?: readonly Value[];
  /** It is one of a standard module's constants, which in perl the others that export it take from there. */
  readonly isShared?: boolean;
  /** It takes the values of its arguments, where its body has no `convention` to say so. */
  readonly copies?: boolean;
  /** Given only an invocant, it does nothing but return the element with this key. */
  readonly reads?: string;
  /** The file of perl's own module that this sub is part of our version of. Its definition there is passed over. */
  readonly supersedes?: string;
}

export class Code {
  count = 0;
  stash: Package | undefined = undefined;
  notes: ReferentNotes | undefined = undefined;
  /** How many calls of it are running. They hold no count: the last to leave frees it if that is due. */
  depth = 0;

  traits: Traits;
  private definition: Body | undefined;
  /** What makes it a `Callee`. The first call works them out from the body. */
  entry: Entry | undefined = undefined;
  convention: Convention = ALIASING;
  /** The variables that it closes over, counted already. */
  captures: Item[] | undefined;

  constructor(traits: Traits, body?: Body, captures?: Item[]) {
    this.traits = traits;
    this.definition = body;
    this.captures = captures;
  }

  /** Missing while the sub is only declared. */
  get body(): Body | undefined {
    return this.definition;
  }

  set body(body: Body | undefined) {
    this.definition = body;
    this.entry = undefined;
  }

  get type(): string {
    return "CODE";
  }

  free(): void {
    if (this.depth === 0 && this.expire() && this.captures !== undefined) releaseAll(this.captures);
  }

  static {
    inherit(Code, Referent);
  }
}

export interface Code extends Referent {}

/** `sub {...}` */
export function closure(traits: Traits, captures: Item[], body: Body): Code {
  return temporary(new Code(traits, body, retainAll(captures)));
}

/** A `sub {...}` that closes over nothing, which is one and the same sub each time. */
export function lastingSub(traits: Traits, body: Body): Code {
  return retain(new Code(traits, body));
}
