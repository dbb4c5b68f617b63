import type { BuiltinCall } from "../ast/index.ts";

/** Whether it is a `sprintf` or `printf` whose literal format has `%n`, and so assigns to an argument. */
export function storesLength({ name, arguments: [format] }: BuiltinCall): boolean {
  if ((name !== "sprintf" && name !== "printf") || format?.kind !== "String") return false;
  return /%[^a-zA-Z%]*n/.test(format.value.replaceAll("%%", ""));
}
