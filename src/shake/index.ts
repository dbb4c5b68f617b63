// Follows the values of a whole bundle, to leave out the code that none of them can reach. A bundler keeps each function
// that is mentioned. This also drops the branches for kinds of value that the program never makes.

import { parse } from "acorn";
import { useFreely } from "./calls.ts";
import { Flow } from "./flow.ts";
import { Frame } from "./frame.ts";
import { rewritten, type Shaken } from "./rewrite.ts";
import { Unfollowable } from "./solver.ts";
import { execute } from "./statements.ts";

export { withoutParts } from "./parts.ts";
export { type Naming, namingOf } from "./private-names.ts";
export { pruned } from "./prune.ts";
export type { Shaken };

function shakenOnce(code: string): Shaken | undefined {
  const program = parse(code, { ecmaVersion: "latest", sourceType: "module", preserveParens: true });
  const flow = new Flow(program, useFreely);
  for (const statement of program.body) flow.solver.schedule({ run: () => execute(new Frame(flow), statement) });
  try {
    flow.solver.solve();
    // Such a variable is read before it is set, or never set: either way, what follows was wrongly taken for unreachable.
    for (const [node, { only }] of flow.facts)
      if (node.type === "Identifier" && only === undefined && !flow.scopes.variables.get(node)?.isLocal)
        return undefined;
    return rewritten(flow, code, program);
  } catch (error) {
    // A RangeError is a full stack.
    if (error instanceof Unfollowable || error instanceof RangeError) return undefined;
    throw error;
  }
}

/** What one round leaves unused, such as an argument that was only passed on, the next one drops. */
const ROUNDS = 2;

/** `code` is an unminified bundle, as esbuild writes it. Undefined if it cannot be followed to the end. */
export function shaken(code: string): Shaken | undefined {
  let result = shakenOnce(code);
  for (let round = 1; result && round < ROUNDS; round++) result = shakenOnce(result.code) ?? result;
  return result;
}
