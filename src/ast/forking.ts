import type { BuiltinCall } from "./index.ts";

/** Whether it is a `fork`, or an `open` on `-|` or `|-` that names no command. */
export function isForking({ name, arguments: operands }: BuiltinCall): boolean {
  if (name !== "open") return name === "fork";
  const [, mode, ...command] = operands.map((operand) => (operand.kind === "String" ? operand.value : "?"));
  return /^\s*(?:-\s*\||\|\s*-)\s*$/.test(mode ?? "") && ["", "-"].includes(command.join());
}
