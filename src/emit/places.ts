import { isNamed, unwrap } from "../ast/forms.ts";
import type { Binding, Expression, Variable } from "../ast/index.ts";
import { cell } from "./aliases.ts";
import * as b from "./builders.ts";
import { declare } from "./declarations.ts";
import { elementParts, fetchElement, storeElement } from "./elements.ts";
import type { Emitter } from "./emitter.ts";
import { counted, unpackedInto } from "./optimized/unpacking.ts";
import { hasCell, lexical } from "./variables.ts";

/** A scalar lvalue that can be read and written without a cell being made for it. */
export interface Place {
  /** Evaluates its container and subscript, once. */
  steps: b.JsExpression[];
  get(): b.JsExpression;
  set(value: b.JsExpression): b.JsExpression;
}

/** Assigns to a lexical that has no cell. One that is `fresh` holds nothing to release. */
export function storeInLet(e: Emitter, node: Variable, value: b.JsExpression, fresh = false): b.JsExpression {
  if (!e.facts.counting || e.variable(node.binding as Binding).type !== "any") return b.assign(lexical(e, node), value);
  if (fresh) return b.assign(lexical(e, node), counted(e, value));
  return b.assign(lexical(e, node), e.call("replace", value, lexical(e, node)));
}

export function cellPlace(e: Emitter, found: b.JsExpression, once = false): Place {
  const steps: b.JsExpression[] = [];
  const held = once ? found : e.stable(found, steps);
  return { steps, get: () => b.method(held, "get"), set: (value) => b.method(held, "set", value) };
}

/** With `once`, the place is either read or written, a single time, and so needs no temporaries. */
export function place(e: Emitter, target: Expression, once = false): Place {
  const node = unwrap(target);
  const steps: b.JsExpression[] = [];
  const stable = (value: b.JsExpression): b.JsExpression => (once ? value : e.stable(value, steps));
  if (node.kind === "Declaration" && isNamed(node.target, "$")) {
    steps.push(...declare(e, node));
    const variable = node.target as Variable;
    const inner = place(e, variable, once);
    const fresh =
      once && node.declarator === "my" && !hasCell(e, variable) && !e.variable(variable.binding as Binding).early;
    return {
      ...inner,
      steps: [...steps, ...inner.steps],
      set: fresh ? (value) => storeInLet(e, variable, value, true) : inner.set,
    };
  }
  if (node.kind === "Variable" && node.sigil === "$") {
    if (!hasCell(e, node)) return { steps, get: () => lexical(e, node), set: (value) => storeInLet(e, node, value) };
    return {
      steps,
      get: () => b.method(cell(e, node), "get"),
      set: (value) => unpackedInto(e, node, value) ?? b.method(cell(e, node), "set", value),
    };
  }
  if (node.kind === "Element" && node.container.sigil !== "*") {
    const parts = elementParts(e, node);
    if (!once && node.container.sigil === "%" && !parts.field) {
      // One lookup serves both the read and the write. As in perl, the element exists from then on.
      return cellPlace(e, b.method(parts.target, "cell", parts.key));
    }
    const held = { ...parts, target: stable(parts.target), key: stable(parts.key) };
    return { steps, get: () => fetchElement(held), set: (value) => storeElement(held, value) };
  }
  return cellPlace(e, cell(e, node, "assigned"), once);
}
