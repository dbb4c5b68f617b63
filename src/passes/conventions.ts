import * as ir from "../ir/index.ts";
import { type Rewriter, rewriteChildren, rewriteExpressions } from "../ir/walk.ts";
import { ArgumentUses } from "./argument-uses.ts";
import { isLine } from "./lines.ts";

// Tells the callers of each sub how it could tell an alias from a value, and gives it parameters if it needs no `@_`.

const MOST_PARAMETERS = 12;
const CALLED = [ir.id("this"), ir.id("arguments")];

/** An argument as it was passed. It is borrowed, as the items of `@_` are. */
function argument(position: number): ir.Variable {
  return {
    name: `arg${position}`,
    sigil: "$",
    storage: "item",
    counted: false,
    fixed: false,
    captured: false,
    lasting: false,
    initialized: false,
    rebound: false,
  };
}

function countAfter(shifted: number): ir.Expression {
  return ir.op("argumentCount", ...CALLED, shifted > 0 ? ir.literal(shifted) : undefined);
}

/** Where another operand could be to blame for a warning, only an argument that exists, and is not undef itself, is named. */
function noteArgument(
  { operands: [, key, , rivals] }: ir.Operation,
  variable: ir.Variable,
  position: number,
): ir.Expression {
  const name = ir.literal(`$_[${(key as ir.Literal).value}]`);
  const isGiven = ir.logical(
    ir.binary(countAfter(0), ">", ir.literal(position)),
    "&&",
    ir.not(ir.op("isUndefItself", { kind: "Stored", variable })),
  );
  return ir.op("noteUndefined", rivals ? ir.conditional(isGiven, name, ir.literal("")) : name);
}

/** What a use of an element of `@_` becomes. */
function useOf(node: ir.Expression, variable: ir.Variable, position: number): ir.Expression {
  const place: ir.Place = { kind: "Lexical", variable };
  if (node.kind === "Read" || node.kind === "Vivify") return { ...node, place };
  if (node.kind !== "Operation") return ir.read(place);
  if (node.name === "noteElement") return noteArgument(node, variable, position);
  if (node.name === "shiftAlias" || node.name === "storedItem") return { kind: "Stored", variable };
  // A cell that it is given must be released.
  variable.counted = true;
  if (node.name !== "lendElement" && node.name !== "lendFetched") return ir.lexical(variable);
  const [callee, positions] = node.operands as [ir.Expression, ir.Literal];
  return { kind: "Lend", variable, callee, positions: positions.value as number };
}

/** Makes the variables of `my $x = shift` and `my ($x, $y) = @_` the parameters themselves. */
function takeCopies(scope: ir.Scope, { positions }: ArgumentUses, parameters: ir.Variable[]): void {
  const all = [...positions.values()];
  const isTaken = (node: ir.Expression): boolean => {
    if (node.kind !== "Write" || !node.fresh || node.place.kind !== "Lexical") return false;
    const { variable } = node.place;
    const position = node.value.kind === "Method" || node.value.kind === "Read" ? positions.get(node.value) : undefined;
    const entry = scope.entries.find((each) => each.kind === "Own" && each.variable === variable);
    if (position === undefined || entry?.kind !== "Own" || all.indexOf(position) !== all.lastIndexOf(position))
      return false;
    entry.parameter = "copy";
    parameters[position] = variable;
    return true;
  };
  const end = scope.body.findIndex((node) => !isLine(node) && !(node.kind === "Evaluate" && isTaken(node.expression)));
  // The last line is that of what follows.
  scope.body.splice(0, end < 0 ? scope.body.length : end - Number(end > 0 && isLine(scope.body[end - 1])));
}

function giveParameters(sub: ir.Sub, uses: ArgumentUses, count: number): void {
  const parameters = Array.from({ length: count }, (_, position) => argument(position));
  const borrowed = [...parameters];
  const first = sub.body.findIndex(({ kind }) => kind !== "Declare");
  const statements = sub.body.splice(first < 0 ? sub.body.length : first);
  const scope =
    statements.length === 1 && statements[0].kind === "Scope" ? statements[0] : (ir.scope([], statements) as ir.Scope);
  takeCopies(scope, uses, parameters);
  const replacing: Rewriter = {
    expression(node) {
      const [position, shifted] = [uses.positions.get(node), uses.sizes.get(node)];
      if (position !== undefined) return useOf(node, parameters[position], position);
      if (shifted !== undefined) return countAfter(shifted);
      if (node.kind !== "Sub") rewriteChildren(node, replacing);
      return node;
    },
    statements(nodes) {
      for (const node of nodes) rewriteChildren(node, replacing);
      return nodes;
    },
  };
  rewriteChildren(scope, replacing);
  const held = borrowed
    .filter(({ counted }) => counted)
    .map((variable): ir.ScopeEntry => ({ kind: "Own", variable, parameter: "itself" }));
  scope.entries.unshift(ir.save("frame", ir.op("enter", ...CALLED), ir.op("leave", ir.id("frame"))), ...held);
  sub.body.push(scope);
  sub.parameters = parameters.map(({ name }) => name);
}

export function findConventions(unit: ir.Unit): void {
  const declared = new Map<string, ir.Expression>();
  const declarations: ir.Statement[] = [];
  const named = (sets: number[]): ir.Expression | undefined => {
    while (sets.at(-1) === 0) sets.pop();
    if (sets.length > 0 && !declared.has(`${sets}`)) {
      const name = unit.names.takeUnused("passing");
      declarations.push(ir.declare("const", name, ir.op("convention", ...sets.map(ir.literal))));
      declared.set(`${sets}`, ir.id(name));
    }
    return declared.get(`${sets}`);
  };
  rewriteExpressions(unit, (node) => {
    if (node.kind !== "Sub" || !node.isOrdinary) return node;
    const uses = new ArgumentUses();
    uses.statements(node.body);
    const { shifts, watches, touches, changes } = uses;
    const count = Math.max(-1, ...new Set(uses.positions.values())) + 1;
    if (uses.needsArray || count > MOST_PARAMETERS)
      return changes === -1 ? node : ir.op("withConvention", node, named([0, watches, touches, changes]));
    giveParameters(node, uses, count);
    return ir.op("withParameters", node, named([shifts, watches, touches, changes]));
  });
  unit.hoisted.unshift(...declarations);
}
