// One pass over one function, and what it knows of variables at the point that it has reached.

import { NOTHING, union, type Value } from "./atoms.ts";
import type { Flow } from "./flow.ts";
import type { Closure, Variable } from "./scopes.ts";

/** What stores and tests have shown, latest first. */
export interface Known {
  variable?: Variable;
  value: Value;
  /** By the frame's clock. */
  time: number;
  earlier?: Known;
}

/** Beyond this, a variable's cell answers. */
const LONGEST_SEARCH = 64;

function lookUp(known: Known | undefined, variable: Variable, most = LONGEST_SEARCH): Known | undefined {
  for (; known !== undefined && most > 0; most--, known = known.earlier) if (known.variable === variable) return known;
  return undefined;
}

/** What holds where two paths from `start` meet. Undefined is a path that is never taken. */
export function joined(start: Known, left: Known | undefined, right: Known | undefined): Known | undefined {
  if (left === undefined || right === undefined || left === right) return left ?? right;
  let both = start;
  for (let entry: Known | undefined = left; entry?.variable && entry !== start; entry = entry.earlier) {
    const { variable, value, time } = entry;
    const other = lookUp(left, variable) === entry && lookUp(right, variable);
    if (other) both = { variable, value: union(value, other.value), time: Math.min(time, other.time), earlier: both };
  }
  return both;
}

/** The arguments of a call. `rest` is what any number of further ones may be. */
export interface Operands {
  list: Value[];
  rest: Value;
}

export class Frame {
  known: Known = { value: NOTHING, time: 0 };
  result: Value = NOTHING;
  /** The labels that a `break` has named, with "" for none. */
  readonly breaks = new Set<string>();
  /** Ticks at each store and loop. What was known of a variable before either is outdated. */
  private clock = 0;
  private loopStart = 0;
  private readonly stores = new Map<Variable, number>();

  constructor(
    readonly flow: Flow,
    readonly closure?: Closure,
  ) {}

  read(variable: Variable): Value {
    const entry = lookUp(this.known, variable, this.closure?.isSmall ? Infinity : undefined);
    const holds =
      entry && (!variable.isMutable || entry.time >= Math.max(this.loopStart, this.stores.get(variable) ?? 0));
    return holds ? entry.value : this.flow.solver.read(variable);
  }

  /** What is known once a test has shown that a variable is just `value`. */
  knowing(variable: Variable, value: Value, earlier: Known): Known {
    return variable.isMutable && !variable.isLocal ? earlier : { variable, value, time: this.clock, earlier };
  }

  store(variable: Variable, value: Value): void {
    if (variable.isMutable) this.stores.set(variable, ++this.clock);
    if (variable.isMutable || !this.closure?.isSmall) this.flow.solver.write(variable, value);
    if (variable.isLocal || !variable.isMutable) this.known = this.knowing(variable, value, this.known);
  }

  /** Looks at code that may not run, where `known` holds. */
  perhaps<T>(look: () => T, known: Known = this.known): T {
    const outer = this.known;
    this.known = known;
    const result = look();
    this.known = outer;
    return result;
  }

  /** Looks at code that may run many times. */
  repeating<T>(look: () => T): T {
    const { loopStart } = this;
    this.flow.effects++;
    this.loopStart = ++this.clock;
    const result = this.perhaps(look);
    this.loopStart = loopStart;
    return result;
  }
}
