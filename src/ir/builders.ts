import type { BinaryOperator, LogicalOperator, UnaryOperator } from "estree";
import { flatMap } from "../flat-map.ts";
import type {
  Arguments,
  Bind,
  Element,
  Expression,
  Lexical,
  List,
  Name,
  Operation,
  Read,
  RuntimeName,
  Spread,
} from "./expressions.ts";
import type { Jump, Loop, ScopeEntry, Statement } from "./statements.ts";
import type { Place, Variable } from "./variables.ts";

export const ARGUMENTS: Arguments = { kind: "Arguments" };
export const THROWN = "thrown";

export function id(name: string): Name {
  return { kind: "Name", name };
}

export function literal(value: string | number | bigint | boolean | null | undefined): Expression {
  return { kind: "Literal", value };
}

export function operandNotes(notes: string): Expression {
  return { kind: "Literal", value: notes, isNotes: true };
}

export function undefinedValue(): Expression {
  return literal(undefined);
}

/** An operand that is given only where it holds. */
export function flag(holds: boolean): Expression | undefined {
  return holds ? literal(true) : undefined;
}

export function json(data: unknown): Expression {
  return { kind: "Json", data };
}

export function regExp(pattern: string, flags: string): Expression {
  return { kind: "Regex", pattern, flags };
}

export function runtime(name: RuntimeName): Expression {
  return { kind: "Export", name, start: -1 };
}

export function array(items: Element[]): List {
  return { kind: "List", items };
}

export function spread(list: Expression): Spread {
  return { kind: "Spread", list };
}

/** Fields whose value is undefined are left out. */
export function object(fields: Record<string, Expression | undefined>): Expression {
  const names = Object.keys(fields).filter((name) => fields[name]);
  return { kind: "Fields", names, values: names.map((name) => fields[name] as Expression) };
}

export function member(target: Expression, name: string): Expression {
  return { kind: "Member", target, name };
}

export function index(list: Expression, position: Expression): Expression {
  return { kind: "Index", list, index: position };
}

/** Those that are missing at the end are not passed. */
function given(operands: (Element | undefined)[]): Element[] {
  while (operands.length > 0 && operands[operands.length - 1] === undefined) operands.pop();
  for (let position = 0; position < operands.length; position++) operands[position] ??= undefinedValue();
  return operands as Element[];
}

export function op(name: RuntimeName, ...operands: (Element | undefined)[]): Operation {
  return { kind: "Operation", name, operands: given(operands), start: -1 };
}

export function method(target: Expression, name: string, ...operands: (Element | undefined)[]): Expression {
  return { kind: "Method", target, name, operands: given(operands), start: -1 };
}

export function call(callee: Expression, context: Expression, items: Expression, start: number): Expression {
  return { kind: "Call", callee, context, items, start };
}

export function invoke(block: Expression, ...operands: Expression[]): Expression {
  return { kind: "Invoke", block, operands };
}

export function construct(maker: Expression, ...operands: Expression[]): Expression {
  return { kind: "New", maker, operands };
}

export function lexical(variable: Variable): Lexical {
  return { kind: "Lexical", variable };
}

export function read(place: Place): Read {
  return { kind: "Read", place, numeric: false };
}

export function write(place: Place, value: Expression, fresh = false): Expression {
  return { kind: "Write", place, value, fresh };
}

export function unary(operator: UnaryOperator, operand: Expression): Expression {
  return { kind: "Unary", operator, operand };
}

export function not(test: Expression): Expression {
  return test.kind === "Unary" && test.operator === "!" ? test.operand : unary("!", test);
}

export function binary(left: Expression, operator: BinaryOperator, right: Expression): Expression {
  return { kind: "Binary", operator, left, right };
}

export function logical(left: Expression, operator: LogicalOperator, right: Expression): Expression {
  return { kind: "Logical", operator, left, right };
}

export function conditional(test: Expression, consequent: Expression, alternate: Expression): Expression {
  return { kind: "Conditional", test, consequent, alternate };
}

export function assign(target: Bind["target"], value: Expression): Expression {
  return { kind: "Bind", target, value };
}

export function sequence(steps: Expression[]): Expression {
  if (steps.length === 1) return steps[0];
  return { kind: "Sequence", steps: flatMap(steps, (step) => (step.kind === "Sequence" ? step.steps : [step])) };
}

export function arrow(parameters: string[], body: Expression | Statement[]): Expression {
  return { kind: "Block", parameters, body: Array.isArray(body) ? body : [returns(body)] };
}

/** An expression evaluated for its effects: a statement for each step of a sequence, and none for what does nothing. */
export function effects(expression: Expression): Statement[] {
  if (expression.kind === "Sequence") return flatMap(expression.steps, effects);
  const { kind } = expression;
  const isIdle = kind === "Name" || kind === "Temporary" || kind === "Literal" || kind === "Lexical";
  return isIdle ? [] : [statement(expression)];
}

export function statement(expression: Expression): Statement {
  return { kind: "Evaluate", expression };
}

export function declare(kind: "const" | "let", name: string, value?: Expression): Statement {
  return { kind: "Declare", constant: kind === "const", names: [name], value };
}

export function declareAll(names: string[]): Statement[] {
  return names.length > 0 ? [{ kind: "Declare", constant: false, names, value: undefined }] : [];
}

export function scope(entries: ScopeEntry[], body: Statement[]): Statement {
  return { kind: "Scope", entries, body };
}

export function save(name: string, enter: Expression, leave?: Expression, constant = true): ScopeEntry {
  return { kind: "Save", name, constant, enter, leave };
}

/** What restores the site, and the floor of the temporaries, after a block with statements of its own. */
export function nesting(name: string): ScopeEntry {
  return save(name, op("enterBlock"), op("leaveBlock", id(name)));
}

export function when(test: Expression, consequent: Statement[], alternate: Statement[] = []): Statement {
  if (consequent.length === 0 && alternate.length > 0) return when(not(test), alternate);
  return { kind: "If", test, consequent, alternate };
}

export function loop(body: Statement[], test?: Expression, step?: Expression, label?: string): Loop {
  return { kind: "Loop", label, test, step, testsLast: false, body };
}

export function labelled(label: string | undefined, body: Statement[]): Statement {
  return { kind: "Labelled", label, body };
}

export function jump(kind: "break" | "continue", label?: string): Jump {
  return { kind: "Jump", jump: kind, label };
}

export function returns(value?: Expression): Statement {
  return { kind: "Return", value };
}

export function attempt(body: Statement[], handler: Statement[] | undefined, finalizer?: Statement[]): Statement {
  return { kind: "Try", body, handler, finalizer };
}
