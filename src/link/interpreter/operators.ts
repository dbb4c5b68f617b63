import type * as ES from "estree";

// JavaScript's operators take any values. They are typed here as the numbers that they mostly get.

export const BINARY: Record<ES.BinaryOperator, (left: number, right: number) => unknown> = {
  "===": (left, right) => left === right,
  "!==": (left, right) => left !== right,
  // biome-ignore lint/suspicious/noDoubleEquals: this is the operator itself
  "==": (left, right) => left == right,
  // biome-ignore lint/suspicious/noDoubleEquals: this is the operator itself
  "!=": (left, right) => left != right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
  "<<": (left, right) => left << right,
  ">>": (left, right) => left >> right,
  ">>>": (left, right) => left >>> right,
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
  "**": (left, right) => left ** right,
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "&": (left, right) => left & right,
  in: (left, right: unknown) => left in (right as object),
  instanceof: (left: unknown, right: unknown) => left instanceof (right as ObjectConstructor),
};

export const UNARY: Record<Exclude<ES.UnaryOperator, "delete">, (operand: number) => unknown> = {
  "-": (operand) => -operand,
  "+": (operand) => +operand,
  "!": (operand) => !operand,
  "~": (operand) => ~operand,
  typeof: (operand) => typeof operand,
  void: () => undefined,
};

/** Whether the left operand is the result. */
export const SHORT_CIRCUITS: Record<ES.LogicalOperator, (left: unknown) => boolean> = {
  "&&": (left) => !left,
  "||": (left) => Boolean(left),
  "??": (left) => left !== undefined && left !== null,
};
