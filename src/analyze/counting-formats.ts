import type { BuiltinCall, Expression } from "../ast/index.ts";

/** Whether it is a `sprintf` or `printf` whose literal format has `%n`, and so assigns to an argument. */
export function storesLength({ name, arguments: [format] }: BuiltinCall): boolean {
  if ((name !== "sprintf" && name !== "printf") || format?.kind !== "String") return false;
  return /%[^a-zA-Z%]*n/.test(format.value.replaceAll("%%", ""));
}

/** For each argument of a literal format that takes them in order, whether it is used as a number. */
export function numericArguments(format: Expression | undefined): boolean[] {
  if (format?.kind !== "String" || /%[^a-zA-Z%]*[$v]/.test(format.value)) return [];
  const directives = format.value.replaceAll("%%", "").match(/%[-+ #*.\d]*[hlqLV]*[a-zA-Z]/g) ?? [];
  return directives.flatMap((written) => [...(written.match(/\*/g) ?? []).map(() => true), /[^snp]$/.test(written)]);
}

/** Whether a literal template of `pack` uses all its arguments as numbers. */
export function packsNumbers(template: Expression | undefined): boolean {
  return template?.kind === "String" && /^[cCWsSlLqQiInNvVjJfdFU<>!\d\s]*\*?$/.test(template.value);
}
