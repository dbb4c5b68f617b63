// What JavaScript's operators may give.

import {
  type Atom,
  BIGINT,
  BOOLEAN,
  booleanOf,
  current,
  has,
  isNullish,
  NOTHING,
  NUMBER,
  STRING,
  union,
  unionOver,
  type Value,
} from "./atoms.ts";
import { instanceOf } from "./classes.ts";
import type { Frame } from "./frame.ts";
import { isName, listKeys, namesIn } from "./members.ts";

/** These are followed on constants. None can make ever new ones. */
const FOLDED: Record<string, (left: number, right: number) => number | boolean> = {
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

function mayBeSame(left: Atom, right: Atom): boolean {
  if (left.kind === "host" || right.kind === "host") {
    const { isPrimitive, kind } = left.kind === "host" ? right : left;
    return isPrimitive ? kind === "symbol" : kind !== "instance";
  }
  if (left.kind !== right.kind) return false;
  return left === right || (left.isPrimitive && !(left.isConstant && right.isConstant));
}

export function equality({ flow }: Frame, left: Value, right: Value): Value {
  if (left.length === 0 || right.length === 0) return NOTHING;
  const latest = (atom: Atom): Atom => (atom.merges ? flow.heap.watched(atom as never) : atom);
  const others = right.map(latest);
  const mayBeEqual = left.some((one) =>
    others.some((other) => mayBeSame(other.merges ? latest(one) : current(one), other)),
  );
  const isSame = left.length === 1 && right.length === 1 && left[0] === right[0] && left[0].isConstant;
  return booleanOf(mayBeEqual, !isSame);
}

export function negation(value: Value): Value {
  return value.length === 1 ? booleanOf(!value[0].constant, Boolean(value[0].constant)) : value;
}

export function typeOf({ flow: { heap } }: Frame, value: Value): Value {
  return unionOver(value, ({ kind, isPrimitive }) => {
    if (kind === "host" || kind === "native")
      return unionOver(["object", "function", "symbol"], (name) => heap.constant(name));
    if (kind === "function" || kind === "class") return heap.constant("function");
    return heap.constant(isPrimitive && kind !== "null" ? kind : "object");
  });
}

export function numeric(...operands: Value[]): Value {
  if (operands.some(({ length }) => length === 0)) return NOTHING;
  const mayBeBig = operands.every((value) => value.some(({ kind, isPrimitive }) => kind === "bigint" || !isPrimitive));
  const mayBeSmall = operands.every((value) => value.some(({ kind }) => kind !== "bigint"));
  return union(
    mayBeSmall ? NUMBER : NOTHING,
    mayBeBig && operands.some((value) => has(value, "bigint") || has(value, "host")) ? BIGINT : NOTHING,
  );
}

function sum(left: Value, right: Value): Value {
  const isTextual = ({ kind, isPrimitive }: Atom): boolean => kind === "string" || !isPrimitive;
  const others = (value: Value): Value => value.filter(({ kind }) => kind !== "string");
  return union(left.some(isTextual) || right.some(isTextual) ? STRING : NOTHING, numeric(others(left), others(right)));
}

export function binary(frame: Frame, operator: string, left: Value, right: Value): Value {
  if (left.length === 0 || right.length === 0) return NOTHING;
  const isKnown = ({ kind, isConstant }: Atom): boolean => kind === "number" && isConstant;
  if (operator in FOLDED && left.every(isKnown) && right.every(isKnown)) {
    const folded = (one: Atom, other: Atom): Value =>
      frame.flow.heap.constant(FOLDED[operator](Number(one.constant), Number(other.constant)));
    return unionOver(left, (one) => unionOver(right, (other) => folded(one, other)));
  }
  switch (operator) {
    case "===":
      return equality(frame, left, right);
    case "==":
      if (right.every(isNullish)) return booleanOf(left.some(isNullish), !left.every(isNullish));
      return BOOLEAN;
    case "!==":
    case "!=":
      return negation(binary(frame, operator.replace("!", "="), left, right));
    case "instanceof":
      return instanceOf(frame, left, right);
    case "in":
      namesIn(frame, left);
      if (!left.every(isName)) listKeys(frame, right);
      return BOOLEAN;
    case "<":
    case "<=":
    case ">":
    case ">=":
      return BOOLEAN;
    case "+":
      return sum(left, right);
    default:
      return numeric(left, right);
  }
}
