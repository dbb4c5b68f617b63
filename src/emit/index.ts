import type * as ir from "../ir/index.ts";
import type * as b from "./builders.ts";
import { Emitter, type Locator } from "./emitter.ts";
import { statements } from "./statements.ts";

export type { Locator } from "./emitter.ts";

export interface Emitted {
  /** The body of a function that sets the code up and returns it. */
  statements: b.JsStatement[];
  /** What it uses of the runtime. */
  imports: Set<ir.RuntimeName>;
}

export function emit({ hoisted, body }: ir.Unit, locate?: Locator): Emitted {
  const e = new Emitter(locate);
  return { statements: statements(e, [...hoisted, ...body]), imports: e.imports };
}
