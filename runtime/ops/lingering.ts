import { subFrame } from "../symbols/frames.ts";
import type { Item } from "../values/value.ts";

/** The variable of `my $x = ... if TEST`, which keeps its value for the scope's next run when the `my` is skipped. */
export class Lingering {
  /** By the depth of recursion, as each has variables of its own. */
  private readonly left: Item[] = [];
  /** The depths of the runs in progress. */
  private readonly depths: number[] = [];
  private readonly declared = new Set<Item>();

  /** What the last run left, if anything. */
  enter(): Item {
    const depth = subFrame()?.code?.depth ?? 0;
    const variable = this.left[depth];
    this.left[depth] = undefined;
    this.depths.push(depth);
    return variable;
  }

  declare(variable: Item): void {
    this.declared.add(variable);
  }

  /** Gives the variable back if it is to be released. */
  leave(variable: Item): Item {
    const depth = this.depths.pop() as number;
    if (this.declared.delete(variable)) return variable;
    this.left[depth] = variable;
    return undefined;
  }
}

export function lingering(): Lingering {
  return new Lingering();
}
