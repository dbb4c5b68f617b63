import type { ArrayValue } from "./array.ts";
import { releaseAll, retainAll, temporary } from "./lifetime.ts";
import { type Package, Referent, type ReferentNotes } from "./referent.ts";
import type { Pragmas } from "./site.ts";
import type { Context, Item, Result, Value } from "./value.ts";

export type Body = (args: ArrayValue, context: Context) => Result;

/** What is known of a sub besides its body. Closures of one sub share it, so it is replaced, never changed. */
export interface Traits {
  /** Qualified, except for a lexical sub. */
  readonly name: string;
  readonly prototype?: string;
  readonly lvalue?: boolean;
  readonly attributes?: readonly string[];
  /** Where it was compiled. Subs of the runtime have neither. */
  readonly pragmas?: Pragmas;
  readonly line?: number;
  /** What a constant sub returns. */
  readonly constant?: readonly Value[];
  /** It starts by copying its arguments, and so cannot tell an alias from a value. */
  readonly copies?: boolean;
}

export class Code extends Referent {
  count = 0;
  override stash: Package | undefined = undefined;
  override notes: ReferentNotes | undefined = undefined;
  /** How many calls of it are running. */
  depth = 0;

  constructor(
    public traits: Traits,
    /** Missing while the sub is only declared. */
    public body?: Body,
    /** The variables that it closes over, counted already. */
    public captures?: Item[],
  ) {
    super();
  }

  get type(): string {
    return "CODE";
  }

  override free(): void {
    if (this.expire() && this.captures !== undefined) releaseAll(this.captures);
  }
}

/** `sub {...}` */
export function closure(traits: Traits, captures: Item[], body: Body): Code {
  return temporary(new Code(traits, body, retainAll(captures)));
}
