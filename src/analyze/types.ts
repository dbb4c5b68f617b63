import { COMPARISONS } from "../ast/forms.ts";
import type { Expression } from "../ast/index.ts";
import { builtins, type ValueType } from "../builtins/index.ts";
import type { Facts } from "./facts.ts";

const ARITHMETIC = new Set(["+", "-", "*", "/", "%", "**", "<<", ">>"]);
const BITS = new Set(["&", "|", "^"]);
/** Functions that a class can overload, and that give a number otherwise. */
const MATHEMATICS = new Set(["abs", "atan2", "cos", "exp", "int", "log", "sin", "sqrt"]);

export function union(left: ValueType, right: ValueType): ValueType {
  return left === right ? left : left === "any" || right === "any" ? "any" : "plain";
}

/** An operator gives `type` unless an operand is an object, whose class may overload it. */
function unlessOverloaded(facts: Facts, type: ValueType, operands: Expression[]): ValueType {
  return facts.conventions?.program.overloads !== false && operands.some((operand) => typeOf(facts, operand) === "any")
    ? "any"
    : type;
}

/** A bit operator works on strings unless an operand is a number. */
function bitsType(facts: Facts, operands: ValueType[]): ValueType {
  if (operands.includes("any") && facts.conventions?.program.overloads !== false) return "any";
  return operands.includes("number") ? "number" : "plain";
}

function operatorType(facts: Facts, operator: string, left: Expression, right: Expression): ValueType {
  if (operator === "&&" || operator === "||" || operator === "//")
    return union(typeOf(facts, left), typeOf(facts, right));
  if (operator === "xor" || operator === "isa") return "boolean";
  if (BITS.has(operator)) return bitsType(facts, [typeOf(facts, left), typeOf(facts, right)]);
  return unlessOverloaded(
    facts,
    ARITHMETIC.has(operator) ? "number" : COMPARISONS.has(operator) ? "boolean" : operator === "~~" ? "any" : "plain",
    [right, left],
  );
}

/** What is known of an expression's value in scalar context. */
export function typeOf(facts: Facts, node: Expression): ValueType {
  switch (node.kind) {
    case "Number":
    case "LastIndex":
      return "number";
    case "String":
    case "Version":
    case "Substitution":
    case "Transliteration":
      return "plain";
    case "Match":
      return "boolean";
    case "Interpolation":
      return node.parts.length < 2 ? "plain" : unlessOverloaded(facts, "plain", node.parts);
    case "Variable":
    case "Dereference":
      if (node.sigil === "@") return "number";
      if (node.kind === "Dereference" || node.sigil !== "$") return "any";
      return node.binding
        ? (facts.variables.get(node.binding)?.type ?? "any")
        : /^main::[1-9]/.test(node.name)
          ? "plain"
          : "any";
    case "List":
      return node.items.length === 1 ? typeOf(facts, node.items[0]) : "any";
    case "Binary":
    case "Logical":
      return operatorType(facts, node.operator, node.left, node.right);
    case "CompoundAssignment":
      return operatorType(facts, node.operator, node.target, node.value);
    case "Unary":
      return unlessOverloaded(
        facts,
        node.operator === "!"
          ? "boolean"
          : node.operator === "-" && typeOf(facts, node.operand) === "number"
            ? "number"
            : "plain",
        [node.operand],
      );
    case "Increment":
      return union(typeOf(facts, node.target), "number");
    case "Conditional":
      return union(typeOf(facts, node.consequent), typeOf(facts, node.alternate));
    case "Builtin":
      if (node.name === "scalar") return typeOf(facts, node.arguments[0]);
      return MATHEMATICS.has(node.name)
        ? unlessOverloaded(facts, "number", node.arguments)
        : (builtins.get(node.name)?.result ?? "any");
    default:
      return "any";
  }
}

/** A loop over a range is the source of its variable, which takes each item. */
function sourceType(facts: Facts, source: Expression | ValueType): ValueType {
  if (typeof source === "string") return source;
  if (source.kind !== "Range") return typeOf(facts, source);
  return typeOf(facts, source.left) === "number" || typeOf(facts, source.right) === "number" ? "number" : "plain";
}

/** Gives each scalar the narrowest type that covers all that is ever assigned to it, by widening until nothing changes. */
export function inferTypes(facts: Facts): void {
  let open = [...facts.variables.values()].filter(
    ({ binding, aliased, pinned }) => binding.sigil === "$" && !aliased && !pinned,
  );
  for (const variable of open)
    variable.type = variable.initialized && (!variable.early || variable.setInTime) ? "number" : "plain";
  for (let changed = true; changed; ) {
    changed = false;
    for (const variable of open) {
      const type = variable.sources.reduce<ValueType>(
        (known, source) => (known === "any" ? known : union(known, sourceType(facts, source))),
        variable.type,
      );
      changed ||= type !== variable.type;
      variable.type = type;
    }
    open = open.filter(({ type }) => type !== "any");
  }
}
