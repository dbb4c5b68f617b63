import type * as ir from "../ir/index.ts";
import * as b from "./builders.ts";
import { type EmitOptions, Emitter } from "./emitter.ts";
import { statements } from "./statements.ts";

export type { EmitOptions } from "./emitter.ts";

export interface Emitted {
  /** The body of a function that sets the code up and returns it. */
  statements: b.JsStatement[];
  /** What it uses of the runtime. */
  imports: Set<ir.RuntimeName>;
}

const BOOKKEEPING = "// Bookkeeping: the constants of the code above, and then what perl does as it compiles the file.";

export function emit({ hoisted, body, names }: ir.Unit, options: EmitOptions): Emitted {
  const e = new Emitter(names, options);
  // The comments between these steps belong to the code around them.
  e.reached = Infinity;
  const [constants, steps] = [statements(e, hoisted), statements(e, body)];
  const notes = Array.from(e.notes, ([text, name]) => b.declare("const", name, b.literal(text)));
  const rest = e.laidOut([...notes, ...constants, ...steps], "minor");
  if (e.comments) e.withRemarks(rest[0], [BOOKKEEPING]);
  return { statements: [...e.functions, ...rest], imports: e.imports };
}
