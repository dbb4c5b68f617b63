import type { Identifier } from "estree";
import type { RuntimeName } from "../ir/index.ts";
import * as b from "./builders.ts";

/** Turns an offset in the Perl into a position. */
export type Locator = (offset: number) => { line: number; column: number };

export class Emitter {
  readonly imports = new Set<RuntimeName>();

  constructor(private readonly locate: Locator | undefined) {}

  /** astring maps identifiers only, so a call is mapped by its callee. */
  located(name: Identifier, offset: number): Identifier {
    if (offset < 0 || !this.locate) return name;
    const start = this.locate(offset);
    name.loc = { start, end: start };
    return name;
  }

  runtime(name: RuntimeName, offset = -1): Identifier {
    this.imports.add(name);
    return this.located(b.id(name), offset);
  }

  /** Calls a function of the runtime. */
  call(name: RuntimeName, ...operands: (b.JsElement | undefined)[]): b.JsExpression {
    return b.call(this.runtime(name), ...operands);
  }
}
