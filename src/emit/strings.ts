import type { BuiltinCall, Transliteration } from "../ast/index.ts";
import { cell } from "./aliases.ts";
import * as b from "./builders.ts";
import { declaredOperands } from "./builtins.ts";
import type { Emitter } from "./emitter.ts";
import { scalar } from "./expression.ts";

export function transliteration(e: Emitter, node: Transliteration): b.JsExpression {
  const ranges = (list: [number, number][]): b.JsExpression =>
    b.array(list.map((pair) => b.array(pair.map(b.literal))));
  const table = e.constant(node, "table", () =>
    e.call("transliteration", ranges(node.search), ranges(node.replacement), b.literal(node.flags)),
  );
  const reads = node.flags.includes("r") || (node.replacement.length === 0 && !/[ds]/.test(node.flags));
  return e.call("transliterate", reads ? scalar(e, node.subject) : cell(e, node.subject), table);
}

/** The string functions whose calls their declarations cannot describe. */
export function stringCall(e: Emitter, node: BuiltinCall): b.JsExpression | undefined {
  if (node.name !== "substr" || node.arguments.length < 4) return undefined;
  return e.call("replaceSubstring", cell(e, node.arguments[0]), ...declaredOperands(e, node, 1));
}
