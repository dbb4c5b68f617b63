import { HINT_STRICT_REFS } from "../../runtime/values/site.ts";
import { isArguments } from "../analyze/arguments.ts";
import { flatten } from "../analyze/arity.ts";
import { isNamed, unwrap } from "../ast/forms.ts";
import type { Binding, Dereference, Expression, Named, Variable } from "../ast/index.ts";
import { cell } from "./aliases.ts";
import * as b from "./builders.ts";
import { mayBeLvalue } from "./calls.ts";
import { conditional } from "./conditions.ts";
import type { Want } from "./destination.ts";
import { elementParts } from "./elements.ts";
import type { Emitter } from "./emitter.ts";
import { byContext, fromList, scalar } from "./expression.ts";
import { namedOperand } from "./operand-names.ts";
import { variableName } from "./scope.ts";

export function lexical(e: Emitter, node: Variable): ReturnType<typeof b.id> {
  return b.id(variableName(e, node.binding as Binding));
}

/** False for a lexical that is a plain `let`. */
export function hasCell(e: Emitter, node: Variable): boolean {
  return !node.binding || e.variable(node.binding).boxed;
}

/** The value that is dereferenced. Where it may be a name, any variable of perl's may be meant. */
export function referenceIn(e: Emitter, node: Dereference): b.JsExpression {
  e.needs.everything ||= !e.hasHint(HINT_STRICT_REFS);
  return scalar(e, node.reference);
}

/** Without `strict`, an undefined reference is only warned about, by name. */
function referenceToRead(e: Emitter, node: Dereference): b.JsExpression {
  if (e.hasHint(HINT_STRICT_REFS)) return referenceIn(e, node);
  e.needs.everything = true;
  return namedOperand(e, node.reference);
}

/** Whether `?:` or a comma list gives a variable or an element whichever way it goes. */
function isLvalueChoice(expression: Expression | undefined): boolean {
  const node = expression && unwrap(expression);
  if (node?.kind === "Conditional") return isLvalueChoice(node.consequent) && isLvalueChoice(node.alternate);
  if (node?.kind === "List") return isLvalueChoice(node.items.at(-1));
  return node !== undefined && (isNamed(node, "$") || (node.kind === "Element" && node.container.sigil !== "*"));
}

/** Dereferences a variable or element, which gets something new to refer to if it is undefined. */
function vivified(e: Emitter, node: Dereference): b.JsExpression | undefined {
  const holder = unwrap(node.reference);
  const kind = node.sigil === "@" ? "array" : "hash";
  e.needs.everything ||= !e.hasHint(HINT_STRICT_REFS);
  if (holder.kind === "Variable" && holder.sigil === "$" && !hasCell(e, holder)) {
    const variable = lexical(e, holder);
    const { type, binding } = e.variable(holder.binding as Binding);
    const element = e.loopElements.get(binding);
    if (type !== "any") return undefined;
    const made = element ? e.held("retain", e.call(`${kind}At`, ...element)) : e.call(kind);
    return e.call(`${kind}Of`, b.assign(variable, made, "??="));
  }
  if (holder.kind === "Element" && holder.container.sigil !== "*") {
    const { target, key, field } = elementParts(e, holder);
    return field ? e.call(`${kind}AtField`, target, field) : e.call(`${kind}At`, target, key);
  }
  if (holder.kind === "Conditional" && !isLvalueChoice(holder))
    return conditional(e, holder, (reference) => container(e, { ...node, reference }, true));
  const isLvalue =
    mayBeLvalue(e, holder) ||
    isLvalueChoice(holder) ||
    ((holder.kind === "Declaration" || holder.kind === "Local") && isNamed(holder.target, "$"));
  return isLvalue ? e.call(kind === "array" ? "vivifyArray" : "vivifyHash", cell(e, holder)) : undefined;
}

/** The array or hash that a node names. */
export function container(e: Emitter, node: Named, vivify: boolean): b.JsExpression {
  const kind = node.sigil === "@" ? "array" : "hash";
  if (node.kind === "Dereference")
    return (
      (vivify || e.facts.vivified.has(node) ? vivified(e, node) : undefined) ??
      e.call(`${kind}Of`, referenceToRead(e, node))
    );
  if (node.binding) return lexical(e, node);
  if (node.name === "main::INC" && node.sigil === "@") e.needs.searchPath ??= e.site;
  return isArguments(node) ? b.id("args") : b.member(e.glob(node.name), kind);
}

/** The glob that holds a package variable, or that a `*` names. */
export function globFor(e: Emitter, node: Named): b.JsExpression {
  if (node.kind === "Variable") return e.glob(node.name);
  return e.call("globOf", referenceIn(e, node));
}

/** The cell of `$name` or `$$reference`. The lexical must have one. */
export function scalarCell(e: Emitter, node: Named, vivify: boolean): b.JsExpression {
  if (node.kind === "Variable") return node.binding ? lexical(e, node) : b.member(e.glob(node.name), "scalar");
  const holder = unwrap(node.reference);
  if (
    !vivify ||
    !(holder.kind === "Element"
      ? holder.container.sigil !== "*"
      : isLvalueChoice(holder) || mayBeLvalue(e, flatten([holder]).at(-1) ?? holder))
  )
    return e.call("scalarOf", referenceToRead(e, node));
  e.needs.everything ||= !e.hasHint(HINT_STRICT_REFS);
  return e.call("vivifyScalar", cell(e, holder));
}

/** What `&name` or `&$code` stands for, as a value that the runtime can call or look up. */
export function codeTarget(e: Emitter, node: Named): b.JsExpression {
  if (node.kind === "Dereference") return referenceIn(e, node);
  return node.binding ? lexical(e, node) : e.glob(node.name);
}

export function namedValue(e: Emitter, node: Named, want: Want): b.JsExpression {
  switch (node.sigil) {
    case "$":
      if (node.kind === "Variable" && /^main::[1-9]\d*$/.test(node.name))
        return e.call("capture", b.literal(Number(node.name.slice(6))));
      return node.kind === "Variable" && !hasCell(e, node)
        ? lexical(e, node)
        : b.method(scalarCell(e, node, false), "get");
    case "*":
      return e.call("globValue", globFor(e, node));
    case "&":
      return e.call("codeReference", codeTarget(e, node));
    case "@":
      if (want === "caller" && node.kind === "Dereference")
        return fromList(e, namedValue(e, node, "list"), want, "count");
      return byContext(
        e,
        want,
        () => b.method(container(e, node, false), "values"),
        () => b.method(container(e, node, false), "size"),
      );
    case "%": {
      const steps: b.JsExpression[] = [];
      const hash = want === "caller" ? e.stable(container(e, node, false), steps) : container(e, node, false);
      return b.sequence([
        ...steps,
        byContext(
          e,
          want,
          () => e.call("pairsOf", hash),
          () => b.method(hash, "summary"),
        ),
      ]);
    }
  }
}
