import type * as ES from "estree";
import { flatMap } from "../flat-map.ts";
import { doubleQuoted, singleQuoted } from "./quoting.ts";

// Constructors of ESTree nodes. They also keep out of the tree whatever astring would print wrongly.

export type JsExpression = ES.Expression;
export type JsStatement = ES.Statement;
export type JsElement = ES.Expression | ES.SpreadElement;

export function id(name: string): ES.Identifier {
  return { type: "Identifier", name };
}

export function undefinedValue(): JsExpression {
  return id("undefined");
}

export function literal(value: string | number | bigint | boolean | null | undefined): JsExpression {
  if (value === undefined) return undefinedValue();
  if (typeof value === "string") return { type: "Literal", value, raw: doubleQuoted(value) };
  if (typeof value === "boolean" || value === null) return { type: "Literal", value };
  if (value < 0 || Object.is(value, -0)) return unary("-", literal(-value));
  if (typeof value === "bigint") return { type: "Literal", value, bigint: `${value}`, raw: `${value}n` };
  return Number.isFinite(value) ? { type: "Literal", value, raw: `${value}` } : id(`${value}`);
}

/** A string that holds the JSON of a value. */
export function json(data: unknown): JsExpression {
  const value = JSON.stringify(data);
  return { type: "Literal", value, raw: singleQuoted(value) };
}

export function regExp(pattern: string, flags: string): JsExpression {
  return { type: "Literal", regex: { pattern, flags } };
}

export function array(elements: JsElement[]): JsExpression {
  return { type: "ArrayExpression", elements };
}

export function spread(argument: JsExpression): ES.SpreadElement {
  return { type: "SpreadElement", argument };
}

/** Properties whose value is undefined are left out. */
export function object(properties: Record<string, JsExpression | undefined>): JsExpression {
  const present = flatMap(Object.keys(properties), (name): ES.Property[] => {
    const value = properties[name];
    if (!value) return [];
    const key = /^[A-Za-z$][\w$]*$/.test(name) ? id(name) : literal(name);
    const shorthand = value.type === "Identifier" && value.name === name;
    return [{ type: "Property", key, value, kind: "init", method: false, shorthand, computed: name === "__proto__" }];
  });
  return { type: "ObjectExpression", properties: present };
}

export function member(target: JsExpression, name: string): ES.MemberExpression {
  return { type: "MemberExpression", object: target, property: id(name), computed: false, optional: false };
}

export function index(target: JsExpression, key: JsExpression): ES.MemberExpression {
  return { type: "MemberExpression", object: target, property: key, computed: true, optional: false };
}

export function call(callee: JsExpression, ...operands: (JsElement | undefined)[]): JsExpression {
  let count = operands.length;
  while (count > 0 && operands[count - 1] === undefined) count--;
  const given = count < operands.length ? operands.slice(0, count) : operands;
  for (let index = 0; index < count; index++) given[index] ??= undefinedValue();
  return { type: "CallExpression", callee, arguments: given as JsElement[], optional: false };
}

export function apply(callee: JsExpression, operands: JsElement[]): JsExpression {
  return { type: "CallExpression", callee, arguments: operands, optional: false };
}

export function thisValue(): JsExpression {
  return { type: "ThisExpression" };
}

export function method(target: JsExpression, name: string, ...operands: (JsElement | undefined)[]): JsExpression {
  return call(member(target, name), ...operands);
}

export function construct(callee: JsExpression, ...operands: JsExpression[]): JsExpression {
  return { type: "NewExpression", callee, arguments: operands };
}

export function unary(operator: ES.UnaryOperator, argument: JsExpression): JsExpression {
  return { type: "UnaryExpression", operator, argument, prefix: true };
}

export function not(test: JsExpression): JsExpression {
  return test.type === "UnaryExpression" && test.operator === "!" ? test.argument : unary("!", test);
}

export function binary(left: JsExpression, operator: ES.BinaryOperator, right: JsExpression): JsExpression {
  return { type: "BinaryExpression", operator, left, right };
}

/** `??` cannot be mixed with the others unless parenthesized, which astring does for a sequence. */
export function logical(left: JsExpression, operator: ES.LogicalOperator, right: JsExpression): JsExpression {
  const apart = (operand: JsExpression): JsExpression =>
    operand.type === "LogicalExpression" && (operand.operator === "??") !== (operator === "??")
      ? { type: "SequenceExpression", expressions: [operand] }
      : operand;
  return { type: "LogicalExpression", operator, left: apart(left), right: apart(right) };
}

export function conditional(test: JsExpression, consequent: JsExpression, alternate: JsExpression): JsExpression {
  return { type: "ConditionalExpression", test, consequent, alternate };
}

export function assign(
  left: ES.Identifier | ES.MemberExpression,
  right: JsExpression,
  operator: ES.AssignmentOperator = "=",
): JsExpression {
  return { type: "AssignmentExpression", operator, left, right };
}

export function sequence(steps: JsExpression[]): JsExpression {
  if (steps.length === 1) return steps[0];
  const expressions = flatMap(steps, (step) => (step.type === "SequenceExpression" ? step.expressions : [step]));
  return { type: "SequenceExpression", expressions };
}

export function arrow(parameters: string[], body: JsExpression | JsStatement[]): JsExpression {
  const only =
    Array.isArray(body) && body.length === 1 && body[0].type === "ReturnStatement" ? body[0].argument : undefined;
  const printed = only ?? (Array.isArray(body) ? block(body) : body);
  return {
    type: "ArrowFunctionExpression",
    params: parameters.map(id),
    body: printed,
    expression: printed.type !== "BlockStatement",
  };
}

export function namedFunction(name: string | undefined, parameters: string[], body: JsStatement[]): JsExpression {
  return { type: "FunctionExpression", id: name ? id(name) : null, params: parameters.map(id), body: block(body) };
}

export function generator(parameters: string[], body: JsStatement[]): JsExpression {
  return { type: "FunctionExpression", id: null, params: parameters.map(id), body: block(body), generator: true };
}

export function yielding(argument: JsExpression, delegate: boolean): JsExpression {
  return { type: "YieldExpression", argument, delegate };
}

export function declareFunction(name: string, parameters: string[], body: JsStatement[]): JsStatement {
  return { type: "FunctionDeclaration", id: id(name), params: parameters.map(id), body: block(body) };
}

/** A function in parentheses, which V8 compiles at once instead of reading it twice. */
export function eager(callable: JsExpression): JsExpression {
  return { type: "SequenceExpression", expressions: [callable] };
}

/** An expression evaluated for its effects: a statement for each step of a sequence, and none for what does nothing. */
export function effects(expression: JsExpression): JsStatement[] {
  if (expression.type === "SequenceExpression") return flatMap(expression.expressions, effects);
  return expression.type === "Identifier" || expression.type === "Literal" ? [] : [statement(expression)];
}

export function statement(expression: JsExpression): JsStatement {
  return { type: "ExpressionStatement", expression };
}

export function block(body: JsStatement[]): ES.BlockStatement {
  return body.length === 1 && body[0].type === "BlockStatement" ? body[0] : { type: "BlockStatement", body };
}

export function declare(kind: "const" | "let", name: string, init?: JsExpression): ES.VariableDeclaration {
  return { type: "VariableDeclaration", kind, declarations: [{ type: "VariableDeclarator", id: id(name), init }] };
}

/** One `let` for all the names, or nothing if there are none. */
export function declareAll(names: string[]): JsStatement[] {
  const declarations = names.map((name) => declare("let", name).declarations[0]);
  return names.length > 0 ? [{ type: "VariableDeclaration", kind: "let", declarations }] : [];
}

export function when(test: JsExpression, consequent: JsStatement[], alternate: JsStatement[] = []): JsStatement {
  if (consequent.length === 0 && alternate.length > 0) return when(not(test), alternate);
  const otherwise = alternate.length === 1 && alternate[0].type === "IfStatement" ? alternate[0] : block(alternate);
  return {
    type: "IfStatement",
    test,
    consequent: block(consequent),
    alternate: alternate.length > 0 ? otherwise : null,
  };
}

export interface LoopHead {
  init?: ES.VariableDeclaration;
  test?: JsExpression;
  update?: JsExpression;
}

export function loop({ init, test, update }: LoopHead, body: JsStatement[]): JsStatement {
  if (!init && !update) return { type: "WhileStatement", test: test ?? literal(true), body: block(body) };
  return { type: "ForStatement", init, test, update, body: block(body) };
}

export function doWhile(body: JsStatement[], test: JsExpression): JsStatement {
  return { type: "DoWhileStatement", body: block(body), test };
}

export function labelled(label: string, body: JsStatement): JsStatement {
  return { type: "LabeledStatement", label: id(label), body };
}

export function jump(kind: "break" | "continue", label?: string): ES.BreakStatement | ES.ContinueStatement {
  return { type: kind === "break" ? "BreakStatement" : "ContinueStatement", label: label ? id(label) : null };
}

export function returns(argument?: JsExpression): JsStatement {
  return { type: "ReturnStatement", argument };
}

/** The `catch` clause's parameter. */
export const THROWN = "thrown";

export function attempt(
  body: JsStatement[],
  handler: JsStatement[] | undefined,
  finalizer?: JsStatement[],
): JsStatement {
  return {
    type: "TryStatement",
    block: block(body),
    handler: handler && { type: "CatchClause", param: id(THROWN), body: block(handler) },
    finalizer: finalizer && block(finalizer),
  };
}

export function switchOn(discriminant: JsExpression, cases: [JsExpression, JsStatement[]][]): JsStatement {
  return {
    type: "SwitchStatement",
    discriminant,
    cases: cases.map(([test, consequent]) => ({ type: "SwitchCase", test, consequent })),
  };
}

export type JsModuleItem = ES.Statement | ES.ModuleDeclaration;

export function importNames(names: string[], source: string): JsModuleItem {
  const specifiers = names.map(
    (name): ES.ImportSpecifier => ({ type: "ImportSpecifier", imported: id(name), local: id(name) }),
  );
  return { type: "ImportDeclaration", specifiers, source: literal(source) as ES.Literal, attributes: [] };
}

export function importDefault(name: string, source: string): JsModuleItem {
  return {
    type: "ImportDeclaration",
    specifiers: [{ type: "ImportDefaultSpecifier", local: id(name) }],
    source: literal(source) as ES.Literal,
    attributes: [],
  };
}

export function importMeta(name: string): JsExpression {
  return member({ type: "MetaProperty", meta: id("import"), property: id("meta") }, name);
}

/** `const { a, b } = source` */
export function destructure(names: string[], source: JsExpression): JsStatement {
  const properties = names.map(
    (name): ES.AssignmentProperty => ({
      type: "Property",
      key: id(name),
      value: id(name),
      kind: "init",
      method: false,
      shorthand: true,
      computed: false,
    }),
  );
  return {
    type: "VariableDeclaration",
    kind: "const",
    declarations: [{ type: "VariableDeclarator", id: { type: "ObjectPattern", properties }, init: source }],
  };
}

export function program(body: JsModuleItem[]): ES.Program {
  return { type: "Program", sourceType: "module", body };
}

export function importNamespace(name: string, source: string): JsModuleItem {
  return {
    type: "ImportDeclaration",
    specifiers: [{ type: "ImportNamespaceSpecifier", local: id(name) }],
    source: literal(source) as ES.Literal,
    attributes: [],
  };
}

export function exportDefault(declaration: JsExpression): JsModuleItem {
  return { type: "ExportDefaultDeclaration", declaration };
}

export function exportNames(names: [local: string, exported: string][]): JsModuleItem {
  const specifiers = names.map(
    ([local, exported]): ES.ExportSpecifier => ({ type: "ExportSpecifier", local: id(local), exported: id(exported) }),
  );
  return { type: "ExportNamedDeclaration", specifiers, attributes: [] };
}
