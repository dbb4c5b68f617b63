import * as b from "./builders.ts";

/** The context that an expression is compiled for. `caller` is that of the running sub, known only at run time. */
export type Want = "void" | "scalar" | "list" | "caller";

/** Where the value of a statement goes. */
export type Destination =
  /** `foo();` */
  | { kind: "discard"; want: "void" }
  /** The last statement of a sub. */
  | { kind: "return"; want: Want }
  /** The last statement of the block in `my $x = do { ... }`. */
  | { kind: "assign"; want: Want; variable: string };

export const DISCARD: Destination = { kind: "discard", want: "void" };

export function deliver(destination: Destination, value: b.JsExpression): b.JsStatement[] {
  switch (destination.kind) {
    case "discard":
      return b.effects(value);
    case "assign":
      return [b.statement(b.assign(b.id(destination.variable), value))];
    case "return": {
      const steps = value.type === "SequenceExpression" ? value.expressions : [value];
      return [...steps.slice(0, -1).flatMap(b.effects), b.returns(steps.at(-1))];
    }
  }
}
