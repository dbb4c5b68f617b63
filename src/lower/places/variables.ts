import { HINT_STRICT_REFS } from "../../../runtime/values/site.ts";
import { isArguments } from "../../analyze/arguments.ts";
import { isAggregate, isNamed, unwrap } from "../../ast/forms.ts";
import type { Binding, Dereference, Expression, Named, Variable } from "../../ast/index.ts";
import * as ir from "../../ir/index.ts";
import type { Want } from "../destination.ts";
import { inlinedDo } from "../expressions/blocks.ts";
import { callForAliases } from "../expressions/calls.ts";
import { conditional } from "../expressions/conditions.ts";
import { byContext, expression, fromList, scalar } from "../expressions/expression.ts";
import { namedOperand } from "../expressions/operand-names.ts";
import type { Lowering } from "../lowering.ts";
import { variableOf } from "../scope.ts";
import { item, target } from "./access.ts";
import { ALIAS, cell, PASS } from "./place.ts";

export function lexical(l: Lowering, node: Variable): ir.Lexical {
  return ir.lexical(variableOf(l, node.binding as Binding));
}

/** The value that is dereferenced. Where it may be a name, any variable of perl's may be meant. */
export function referenceIn(l: Lowering, node: Dereference): ir.Expression {
  l.needs.everything ||= !l.hasHint(HINT_STRICT_REFS);
  return scalar(l, node.reference);
}

/** Without `strict`, an undefined reference is only warned about, by name. */
function referenceToRead(l: Lowering, node: Dereference): ir.Expression {
  if (l.hasHint(HINT_STRICT_REFS)) return referenceIn(l, node);
  l.needs.everything = true;
  return namedOperand(l, node.reference);
}

/** Whether perl gives it something new to refer to, if it is undefined when it is dereferenced as an lvalue. */
function isVivifiable(node: Expression): boolean {
  if (node.kind === "Declaration" || node.kind === "Local") return isVivifiable(node.target);
  return isNamed(node, "$") || (node.kind === "Element" && node.container.sigil !== "*");
}

const DEREFERENCES = {
  "@": { plain: "arrayOf", changed: "arrayFromCall" },
  "%": { plain: "hashOf", changed: "hashFromCall" },
  $: { plain: "scalarOf", changed: "scalarFromCall" },
} as const;

/** What becomes of an undefined reference. */
export type Access =
  /** It refers to nothing, which `strict` forbids. */
  | "read"
  /** Its variable is given something to refer to. If it has none, as for `read`. */
  | "list"
  /** The same, but without a variable it is always an error. */
  | "change";

function vivified(
  l: Lowering,
  node: Dereference,
  access: Access,
  reference: Expression = node.reference,
): ir.Expression {
  const sigil = node.sigil as keyof typeof DEREFERENCES;
  const holder = unwrap(reference);
  l.needs.everything ||= !l.hasHint(HINT_STRICT_REFS);
  if (holder.kind === "Conditional") return conditional(l, holder, (branch) => vivified(l, node, access, branch));
  if (holder.kind === "List" && holder.items.length > 0) {
    const earlier = holder.items.slice(0, -1).map((step) => expression(l, step, "void"));
    return ir.sequence([...earlier, vivified(l, node, access, holder.items[earlier.length])]);
  }
  if ((holder.kind === "Call" && holder.inlined === undefined) || holder.kind === "MethodCall")
    return ir.op(
      DEREFERENCES[sigil].changed,
      callForAliases(l, holder, "scalar", { purpose: "pass", dereferenced: true }),
      ir.flag(access === "list"),
    );
  if (holder.kind === "Do" && inlinedDo(l, holder)) return vivified(l, node, access, inlinedDo(l, holder));
  if (!isVivifiable(holder))
    return access === "list"
      ? ir.op(DEREFERENCES[sigil].plain, referenceToRead(l, { ...node, reference }))
      : ir.op(DEREFERENCES[sigil].changed, isAggregate(holder) ? item(l, holder, PASS) : scalar(l, reference));
  if (sigil === "$") return ir.op("vivifyScalar", cell(l, holder, ALIAS));
  const steps: ir.Expression[] = [];
  const place = target(l, holder, steps);
  return ir.sequence([...steps, { kind: "Vivify", place, container: sigil === "@" ? "array" : "hash" }]);
}

/** The array or hash that a node names. */
export function container(l: Lowering, node: Named, access: Access): ir.Expression {
  const kind = node.sigil === "@" ? "array" : "hash";
  if (node.kind === "Dereference")
    return access === "read" ? ir.op(`${kind}Of`, referenceToRead(l, node)) : vivified(l, node, access);
  if (node.binding) return lexical(l, node);
  if (node.name === "main::INC" && node.sigil === "@") l.needs.searchPath ??= l.site;
  return isArguments(node) ? ir.ARGUMENTS : ir.member(l.glob(node.name), kind);
}

/** The glob that holds a package variable, or that a `*` names. */
export function globFor(l: Lowering, node: Named): ir.Expression {
  if (node.kind === "Variable") return l.glob(node.name);
  return ir.op("globOf", referenceIn(l, node));
}

/** The cell of the package variable `$name`, or of `$$reference`. */
export function scalarCell(l: Lowering, node: Named, access: Access): ir.Expression {
  if (node.kind === "Variable") return ir.member(l.glob(node.name), "scalar");
  return access === "read" ? ir.op("scalarOf", referenceToRead(l, node)) : vivified(l, node, access);
}

/** What `&name` or `&$code` stands for, as a value that the runtime can call or look up. */
export function codeTarget(l: Lowering, node: Named): ir.Expression {
  if (node.kind === "Dereference") return referenceIn(l, node);
  if (node.binding) return lexical(l, node);
  const { name, generation } = node;
  if (!generation) return l.glob(name);
  const make = (): ir.Expression => ir.op("subGlob", ir.literal(name), ir.literal(generation));
  return l.constant(`*${generation} ${name}`, `${name.replace(/.*\W/s, "")}Glob`, make);
}

/** The number of `$1`, `$2` and so on. */
export function captureNumber(node: Expression): number | undefined {
  const isCapture =
    node.kind === "Variable" && node.sigil === "$" && !node.binding && /^main::[1-9]\d*$/.test(node.name);
  return isCapture ? Number(node.name.slice(6)) : undefined;
}

export function namedValue(l: Lowering, node: Named, want: Want): ir.Expression {
  switch (node.sigil) {
    case "$": {
      // Naming a tied scalar does not fetch it.
      if (want === "void" && node.kind === "Variable") return ir.undefinedValue();
      if (node.kind === "Variable" && node.binding)
        return ir.read({ kind: "Lexical", variable: variableOf(l, node.binding) });
      const group = captureNumber(node);
      return group ? ir.op("capture", ir.literal(group)) : ir.read({ kind: "Cell", cell: scalarCell(l, node, "read") });
    }
    case "*":
      return ir.op("globValue", globFor(l, node));
    case "&":
      return ir.op("codeReference", codeTarget(l, node));
    case "@":
      if (want === "caller" && node.kind === "Dereference")
        return fromList(l, namedValue(l, node, "list"), want, "count");
      return byContext(
        l,
        want,
        () => ir.method(container(l, node, "read"), "values"),
        () => ir.method(container(l, node, "read"), "size"),
      );
    case "%": {
      const steps: ir.Expression[] = [];
      const hash = want === "caller" ? l.stable(container(l, node, "read"), steps) : container(l, node, "read");
      return ir.sequence([
        ...steps,
        byContext(
          l,
          want,
          () => ir.op("pairsOf", hash),
          () => ir.method(hash, "summary"),
        ),
      ]);
    }
  }
}
