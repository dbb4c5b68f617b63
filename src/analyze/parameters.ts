import { isLiteral, unwrap } from "../ast/forms.ts";
import type { Binding, Expression, Statement, Subroutine, Variable } from "../ast/index.ts";
import { isArguments, isShift, unpacks } from "./arguments.ts";
import { flatten } from "./arity.ts";
import { contains, type Node } from "./walk.ts";

// Where each use of `@_` in a sub stands for an argument whose place is known, the sub needs no `@_`.

const MOST_PARAMETERS = 12;

/** The parameters of a sub that takes its arguments one by one. */
export interface Parameters {
  /** By position. An argument that the sub ignores has none. */
  bindings: (Binding | undefined)[];
  /** How many of the first statements did nothing but name them. */
  prologue: number;
  /** Each `$_[n]` and `shift`, with its position. */
  reads: Map<Expression, number>;
  /** Each `@_` that is assigned to a list of scalars, with the reads that stand for it. */
  lists: Map<Expression, Expression[]>;
  /** Each test of the size of `@_`, with how many arguments were shifted before it. */
  sizes: Map<Expression, number>;
}

/** The variables of `my $x = shift` or `my ($x, undef, $y) = @_`. */
function variablesUnpackedBy(statement: Statement): (Binding | undefined)[] | undefined {
  const node = unpacks(statement) && statement.kind === "ExpressionStatement" ? statement.expression : undefined;
  if (node?.kind !== "Assignment" || node.target.kind !== "Declaration") return undefined;
  const { target } = node.target;
  const items = flatten([target]);
  const value = unwrap(node.value);
  const fits = isShift(value) ? items.length === 1 : isArguments(value) && target.kind === "List";
  if (!fits || items.some((item) => item.kind === "Variable" && item.sigil !== "$")) return undefined;
  return items.map((item) => (item.kind === "Variable" ? item.binding : undefined));
}

/** The operands of which only the truth, or how they compare with a small number, can matter. */
export function testedBy(node: Node): Expression[] {
  switch (node.kind) {
    case "If":
      return node.branches.map(({ test }) => test);
    case "Conditional":
      return [node.test];
    case "Logical":
      return node.operator === "&&" ? [node.left] : [];
    case "Unary":
      return node.operator === "!" ? [node.operand] : [];
    case "Binary":
      return /^(?:[<>]=?|[=!]=)$/.test(node.operator) && node.right.kind === "Number" && node.right.value < 1000
        ? [node.left]
        : [];
    default:
      return [];
  }
}

/** `exists $_[1]` is about `@_` itself. */
function asksForElement(node: Node): boolean {
  const operand =
    node.kind === "Builtin" && /^(?:exists|delete)$/.test(node.name) ? unwrap(node.arguments[0]) : undefined;
  return operand?.kind === "Element" && isArguments(operand.container);
}

function mayRepeat({ kind }: Node): boolean {
  return /^(?:While|Foreach|ModifierLoop|ListTransform|Sort|Substitution|LoopJump)$/.test(kind);
}

class Placing implements Parameters {
  readonly bindings: (Binding | undefined)[] = [];
  readonly reads = new Map<Expression, number>();
  readonly lists = new Map<Expression, Expression[]>();
  readonly sizes = new Map<Expression, number>();
  prologue = 0;
  /** Unknown after a `shift` that may not run. */
  private shifted = 0;

  /** Takes the statements at the start that only name arguments. The last one gives the sub's value, and so must stay. */
  name(statements: Statement[]): void {
    for (const statement of statements.slice(0, -1)) {
      const bindings = variablesUnpackedBy(statement);
      if (!bindings || this.bindings.length > this.shifted) return;
      this.bindings.push(...bindings);
      this.prologue++;
      if (contains(statement, isShift)) this.shifted++;
    }
  }

  /** Takes `local ($x, $y) = @_`, whose value must not be used. */
  placeList(statement: Statement): boolean {
    const node = unpacks(statement) && statement.kind === "ExpressionStatement" ? statement.expression : undefined;
    if (node?.kind !== "Assignment" || node.target.kind !== "Local" || node.target.target.kind !== "List") return false;
    const { value } = node;
    if (!isArguments(value)) return false;
    const reads = flatten([node.target.target]).map(
      (): Expression => ({ kind: "List", items: [], parenthesized: true, start: value.start }),
    );
    for (const [index, read] of reads.entries()) this.reads.set(read, this.shifted + index);
    this.lists.set(value, reads);
    return true;
  }

  /** False if the statement uses `@_` in some other way. */
  place(statement: Statement): boolean {
    const explained = new Set<Node>();
    const tested = new Set<Node>();
    return !contains(statement, (node) => {
      for (const test of testedBy(node)) tested.add(unwrap(test));
      if (isArguments(node) && tested.has(node)) this.sizes.set(node as Expression, this.shifted);
      if (asksForElement(node)) return true;
      if (node.kind === "Element" && isArguments(node.container) && node.key.kind === "Number") {
        this.reads.set(node, this.shifted + Math.trunc(Number(node.key.value)));
        explained.add(node.container);
      } else if (isShift(node) && !contains(statement, mayRepeat)) {
        this.reads.set(node, this.shifted);
        explained.add(node.arguments[0]);
        // Operands do not run in the order of the tree, so a statement may have nothing of `@_` but tests before its `shift`.
        this.shifted = explained.size > 1 || !unpacks(statement) ? Number.NaN : this.shifted + 1;
        return explained.size > 1;
      }
      return isArguments(node) && !explained.has(node) && !this.sizes.has(node as Expression);
    });
  }

  isSound(): boolean {
    const positions = [...this.reads.values()];
    return (
      positions.every((position) => position < MOST_PARAMETERS && this.bindings[position] === undefined) &&
      ![...this.sizes.values()].some(Number.isNaN) &&
      this.bindings.length <= MOST_PARAMETERS
    );
  }
}

/** Undefined for a sub that needs its `@_`. */
export function placeParameters({ body, signature }: Subroutine): Parameters | undefined {
  const placing = new Placing();
  const statements = body?.statements ?? [];
  if (!signature) placing.name(statements);
  else {
    const isPlain = signature.every(({ sigil, fallback }) => sigil === "$" && (!fallback || isLiteral(fallback)));
    if (!isPlain || statements.some((statement) => contains(statement, isArguments))) return undefined;
    placing.bindings.push(...signature.map(({ variable }) => variable?.binding));
  }
  const placed = statements
    .slice(placing.prologue)
    .every(
      (statement) => (statement !== statements.at(-1) && placing.placeList(statement)) || placing.place(statement),
    );
  return placed && placing.isSound() ? placing : undefined;
}

/** Makes each read a mention of its parameter, in the tree itself. */
export function bindParameters({ bindings, reads, lists }: Parameters): void {
  for (const [node, items] of lists) Object.assign(node, { kind: "List", items, parenthesized: true });
  for (const [node, position] of reads) {
    bindings[position] ??= { sigil: "$", name: `arg${position}`, declarator: "my", number: -1 };
    const name = node.kind === "Element" && node.key.kind === "Number" ? `_[${node.key.value}]` : "";
    const mention: Variable = { kind: "Variable", sigil: "$", name, binding: bindings[position], start: node.start };
    Object.assign(node, mention);
  }
}
