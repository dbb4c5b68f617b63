import type { Block, Expression, Statement } from "../ast/index.ts";
import { unpacks } from "./arguments.ts";
import type { Facts } from "./facts.ts";
import { typeOf } from "./types.ts";
import { contains } from "./walk.ts";

const OPERATORS = new Set(["+", "-", "*", "<", ">", "<=", ">=", "==", "!=", "&", "|", "^", "<<", ">>"]);

function cannotFail(operator: string, right: Expression): boolean {
  return (
    OPERATORS.has(operator) || ((operator === "/" || operator === "%") && right.kind === "Number" && right.value >= 1)
  );
}

/**
 * Whether it is arithmetic on numbers that no sub can see, and so cannot warn, die, call anything or leave a temporary.
 * Nothing then reads the site, or can tell that the temporaries of the statement before are still there.
 */
export function isSilent(facts: Facts, node: Expression): boolean {
  const silent = (part: Expression): boolean => isSilent(facts, part);
  const numeric = (part: Expression): boolean => silent(part) && typeOf(facts, part) === "number";
  switch (node.kind) {
    case "Number":
      return facts.optimize;
    case "Variable": {
      const variable = node.binding && facts.variables.get(node.binding);
      return variable?.type === "number" && !variable.captured;
    }
    case "List":
      return node.items.every(silent);
    case "Declaration":
    case "Increment":
      return silent(node.target);
    case "Assignment":
      return silent(node.target) && silent(node.value);
    case "CompoundAssignment":
      return cannotFail(node.operator, node.value) && numeric(node.target) && numeric(node.value);
    case "Binary":
      return cannotFail(node.operator, node.right) && numeric(node.right) && numeric(node.left);
    case "Logical":
      return silent(node.left) && silent(node.right);
    case "Conditional":
      return silent(node.test) && silent(node.consequent) && silent(node.alternate);
    default:
      return false;
  }
}

/** Only a hash can complain of the arguments that it is given. */
function unpacksScalars(statement: Statement): boolean {
  return unpacks(statement) && !contains(statement, (node) => node.kind === "Variable" && node.sigil === "%");
}

/** Whether a statement needs no `at`. After one that is not silent it does, to free that one's temporaries in time. */
export function needsNoSite(facts: Facts, node: Statement, previous: Statement | undefined): boolean {
  const silent = (statement: Statement): boolean =>
    statement.kind === "ExpressionStatement" &&
    !statement.labels &&
    (isSilent(facts, statement.expression) || (facts.optimize && unpacksScalars(statement)));
  return silent(node) && (previous === undefined || silent(previous));
}

/** Whether the temporaries of a block's last statement may hold objects, and so must be freed in time. */
export function leavesObjects(facts: Facts, block: Block | undefined): boolean {
  const last = facts.counting ? block?.statements.at(-1) : undefined;
  return last !== undefined && contains(last, ({ kind }) => kind === "Call" || kind === "MethodCall");
}
