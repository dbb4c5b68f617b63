import * as ir from "../ir/index.ts";
import type { Purpose } from "./places/place.ts";

/** The context that an expression is compiled for. `caller` is that of the running sub, known only at run time. */
export type Want = "void" | "scalar" | "list" | "caller";

/** Where the value of a statement goes. */
export type Destination =
  /** `foo();` */
  | { kind: "discard"; want: "void" }
  /** The last statement of a sub or of a block that is a function. With a `purpose`, it gives aliases. */
  | { kind: "return"; want: Want; purpose?: Purpose }
  /** The last statement of the block in `my $x = do { ... }`. */
  | { kind: "assign"; want: Want; variable: ir.Temporary };

export const DISCARD: Destination = { kind: "discard", want: "void" };

export function deliver(destination: Destination, value: ir.Expression): ir.Statement[] {
  switch (destination.kind) {
    case "discard":
      return ir.effects(value);
    case "assign":
      return [ir.statement(ir.assign(destination.variable, value))];
    case "return": {
      const steps = value.kind === "Sequence" ? value.steps : [value];
      return [...steps.slice(0, -1).flatMap(ir.effects), ir.returns(steps.at(-1))];
    }
  }
}
