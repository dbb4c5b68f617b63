import { isArguments } from "../../analyze/arguments.ts";
import { contains, type Node } from "../../analyze/walk.ts";
import { isNamed } from "../../ast/forms.ts";
import type { Binding, Expression, Statement, Subroutine } from "../../ast/index.ts";
import type { Annotation, Comment } from "./comments.ts";
import type { Type } from "./types.ts";

export interface Parameter {
  name: string;
  /** Only a signature or an annotation makes one required. */
  kind: "required" | "optional" | "rest";
  /** The rest is a hash. */
  pairs?: boolean;
  /** Of each item of an array, and of the whole of a hash. */
  type?: Type;
  binding?: Binding;
}

const ANY_MORE: Parameter = { name: "args", kind: "rest" };

function isShift(node: Expression): boolean {
  if (node.kind === "Logical") return isShift(node.left);
  return node.kind === "Builtin" && node.name === "shift" && node.arguments.every(isArguments);
}

/** Whether the node may read `@_`, which includes handing it to another sub. */
function readsArguments(node: Node): boolean {
  if (node.kind === "Builtin" && /^(shift|pop)$/.test(node.name)) return node.arguments.length === 0;
  return isArguments(node) || (node.kind === "Call" && node.arguments === undefined) || node.kind === "Goto";
}

/** The keys and values of `{ ... }` or of `my %hash = (...)`. */
function pairsIn(node: Node): Expression[] {
  if (node.kind === "AnonymousHash") return node.items;
  if (node.kind !== "Assignment") return [];
  const target = node.target.kind === "Declaration" ? node.target.target : node.target;
  return !isNamed(target, "%") ? [] : node.value.kind === "List" ? node.value.items : [node.value];
}

function parameterFor(node: Expression): Parameter {
  if (node.kind !== "Variable") return { name: "ignored", kind: "optional" };
  return {
    name: node.name.replace(/.*::/, ""),
    kind: node.sigil === "$" ? "optional" : "rest",
    pairs: node.sigil === "%",
    binding: node.binding,
  };
}

/** What `my $x = shift` or `my (...) = @_` declares. After the latter there are no more. */
function unpacked(statement: Statement): { parameters: Parameter[]; last: boolean } | undefined {
  if (statement.kind !== "ExpressionStatement" || statement.expression.kind !== "Assignment") return undefined;
  const { target, value } = statement.expression;
  if (target.kind !== "Declaration") return undefined;
  const parameters = (target.target.kind === "List" ? target.target.items : [target.target]).map(parameterFor);
  const takesList = target.target.kind === "List" || parameters[0].kind === "rest";
  if (takesList) return isArguments(value) ? { parameters, last: true } : undefined;
  return isShift(value) ? { parameters, last: false } : undefined;
}

/** The parameters of a sub, from its signature or from how it starts. */
function declaredBy(sub: Subroutine | undefined): Parameter[] {
  if (sub?.signature) {
    return sub.signature.map(({ sigil, variable, optional }) => ({
      name: variable?.name ?? "ignored",
      kind: sigil !== "$" ? "rest" : optional ? "optional" : "required",
      pairs: sigil === "%",
      binding: variable?.binding,
    }));
  }
  if (!sub?.body) return [ANY_MORE];
  const parameters: Parameter[] = [];
  const statements = [...sub.body.statements];
  for (let step = statements[0] && unpacked(statements[0]); step; step = statements[0] && unpacked(statements[0])) {
    statements.shift();
    parameters.push(...step.parameters);
    if (step.last) break;
  }
  const rest = parameters.findIndex(({ kind }) => kind === "rest");
  if (rest >= 0) return parameters.slice(0, rest + 1);
  const inHashes = new Set<Node>();
  const takesOtherwise = (node: Node): boolean => {
    const last = pairsIn(node).at(-1);
    if (last && isArguments(last)) inHashes.add(last);
    return readsArguments(node) && !inHashes.has(node);
  };
  if (statements.some((statement) => contains(statement, takesOtherwise))) return [...parameters, ANY_MORE];
  return inHashes.size > 0 ? [...parameters, { ...ANY_MORE, pairs: true }] : parameters;
}

function parameterFrom({ name, type, optional, isList }: Annotation): Parameter {
  const kind = isList || /^[@%]/.test(name) ? "rest" : optional ? "optional" : "required";
  return { name: name.replace(/^[$@%]/, ""), kind, pairs: name.startsWith("%"), type };
}

/** Annotations give types to those that they name. The others name, in order, what the sub reads from `@_` later. */
export function parametersOf(sub: Subroutine | undefined, comment?: Comment): Parameter[] {
  const declared = declaredBy(sub);
  const written = (comment?.annotations ?? []).filter(({ tag, name }) => tag === "param" && name).map(parameterFrom);
  const further = written.filter(({ name }) => !declared.some((other) => other !== ANY_MORE && other.name === name));
  const parameters = declared.flatMap((parameter) => {
    if (parameter === ANY_MORE) return further.length > 0 ? further : parameter;
    const { kind = parameter.kind, type } = written.find(({ name }) => name === parameter.name) ?? {};
    return {
      ...parameter,
      type,
      kind: sub?.signature || parameter.kind === "rest" || kind === "rest" ? parameter.kind : kind,
    };
  });
  const rest = parameters.findIndex(({ kind }) => kind === "rest");
  const kept = rest < 0 ? parameters : parameters.slice(0, rest + 1);
  const lastRequired = kept.findLastIndex(({ kind }) => kind === "required");
  return kept.map((parameter, index) => (index < lastRequired ? { ...parameter, kind: "required" } : parameter));
}
