// Follows the values of a whole bundle, to leave out the code that none of them can reach. A bundler keeps each function
// that is mentioned. This also drops the branches for kinds of value that the program never makes.

import { parse } from "acorn";
import { useFreely } from "./calls.ts";
import { Flow, Unfollowable } from "./flow.ts";
import { Frame } from "./frame.ts";
import { rewritten, type Shaken } from "./rewrite.ts";
import { execute } from "./statements.ts";

export { pruned } from "./prune.ts";
export type { Shaken };

/** A few seconds' work. In a program that takes more, nearly any value seems able to get anywhere, and little is gained. */
const BUDGET = 4_000_000;

/** `code` is an unminified bundle, as esbuild writes it. Undefined if it cannot be followed to the end. */
export function shaken(code: string): Shaken | undefined {
  const program = parse(code, { ecmaVersion: "latest", sourceType: "module", preserveParens: true });
  const flow = new Flow(program, useFreely);
  for (const statement of program.body) flow.solver.schedule({ run: () => execute(new Frame(flow), statement) });
  try {
    return flow.solver.solve(BUDGET) ? rewritten(flow, code, program) : undefined;
  } catch (error) {
    if (error instanceof Unfollowable) return undefined;
    throw error;
  }
}
