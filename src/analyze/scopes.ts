import { opensScope } from "../ast/forms.ts";
import type { Block } from "../ast/index.ts";
import { contains } from "./walk.ts";

export function isScopeless(block: Block): boolean {
  return !contains(block, opensScope);
}

/** Whether a branch is like that of `if ($busy) { my $guard = lock() }`, whose variable lasts as long as the scope around the `if`. */
export function leavesVariableOutside(branch: Block): boolean {
  return isScopeless(branch) && contains(branch, ({ kind }) => kind === "Declaration");
}
