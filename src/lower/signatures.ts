import type { Binding, Parameter } from "../ast/index.ts";
import * as ir from "../ir/index.ts";
import { scalar } from "./expressions/expression.ts";
import type { Lowering } from "./lowering.ts";
import { argumentAt } from "./places/list-assignment.ts";
import { declareVariable } from "./scope.ts";

/** Where a parameter finds its argument. That of a slurpy one is a list. */
interface Argument {
  value: ir.Expression;
  isGiven: ir.Expression;
}

function positional({ sigil }: Parameter, index: number): Argument {
  return {
    value: sigil === "$" ? argumentAt(index) : ir.method(ir.ARGUMENTS, "rest", ir.literal(index)),
    isGiven: ir.binary(ir.method(ir.ARGUMENTS, "size"), ">", ir.literal(index)),
  };
}

function amongPairs({ isNamed, variable }: Parameter, pairs: ir.Expression): Argument {
  const [named, name] = [ir.member(pairs, "named"), ir.literal(variable?.name)];
  return {
    value: isNamed ? ir.method(named, "get", name) : ir.member(pairs, "rest"),
    isGiven: ir.method(named, "has", name),
  };
}

function parameter(l: Lowering, node: Parameter, { value, isGiven }: Argument): ir.Statement[] {
  const { sigil, variable, fallback, replaces } = node;
  const otherwise = fallback && ir.sequence([l.at(node, "resumeAt"), scalar(l, fallback)]);
  const isKept =
    replaces === "||" ? ir.op("isTrue", value) : replaces ? ir.binary(value, "!==", ir.literal(undefined)) : isGiven;
  if (!variable) return otherwise ? [ir.when(ir.not(isKept), ir.effects(otherwise))] : [];
  const declared = declareVariable(l, variable.binding as Binding);
  if (sigil !== "$") return [ir.statement(ir.method(ir.lexical(declared), "assign", value))];
  const chosen = otherwise ? ir.conditional(isKept, value, otherwise) : value;
  return [ir.statement(ir.write({ kind: "Lexical", variable: declared }, chosen, !declared.fixed))];
}

export function signature(l: Lowering, parameters: Parameter[]): ir.Statement[] {
  const scalars = parameters.filter(({ sigil, isNamed }) => sigil === "$" && !isNamed);
  const named = parameters.filter(({ isNamed }) => isNamed);
  const slurpy = parameters.find(({ sigil }) => sigil !== "$")?.sigil;
  const rest = slurpy ?? (named.length > 0 ? "%" : undefined);
  const check = ir.op(
    "checkSignature",
    ir.method(ir.ARGUMENTS, "size"),
    ir.literal(scalars.filter(({ optional }) => !optional).length),
    ir.literal(scalars.length),
    rest && ir.literal(rest),
  );
  if (named.length === 0)
    return [ir.statement(check), ...parameters.flatMap((each, index) => parameter(l, each, positional(each, index)))];
  const namesOf = (some: Parameter[]): ir.Expression =>
    ir.array(some.map(({ variable }) => ir.literal(variable?.name)));
  const pairs = ir.id(l.names.take("pairs"));
  const sorted = ir.op(
    "namedArguments",
    ir.method(ir.ARGUMENTS, "rest", ir.literal(scalars.length)),
    namesOf(named),
    namesOf(named.filter(({ optional }) => !optional)),
    ir.flag(slurpy !== undefined),
  );
  return [
    ir.statement(check),
    ir.declare("const", pairs.name, sorted),
    ...parameters.flatMap((each, index) =>
      parameter(l, each, index < scalars.length ? positional(each, index) : amongPairs(each, pairs)),
    ),
  ];
}
