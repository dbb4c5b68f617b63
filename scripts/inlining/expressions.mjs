// Turns the body of a small function into one expression.

export const UNDEFINED = {
  type: "UnaryExpression",
  operator: "void",
  prefix: true,
  argument: { type: "Literal", value: 0 },
};

export function identifier(name) {
  return { type: "Identifier", name };
}

export function assignment(left, right) {
  return { type: "AssignmentExpression", operator: "=", left, right };
}

function conditional(test, consequent, alternate) {
  return { type: "ConditionalExpression", test, consequent, alternate };
}

function stepsOf(node) {
  return node.type === "SequenceExpression" ? node.expressions : [node];
}

/** Gives the value of the last step. */
export function sequence(steps) {
  const expressions = [...steps.slice(0, -1).flatMap(effectsOf), ...stepsOf(steps.at(-1))];
  return expressions.length === 1 ? expressions[0] : { type: "SequenceExpression", expressions };
}

/** The steps that remain of an expression whose value is not used. */
export function effectsOf(node) {
  if (node.type === "SequenceExpression") return node.expressions.flatMap(effectsOf);
  if (node.type === "Identifier" || (node.operator === "void" && node.argument.type === "Literal")) return [];
  if (node.type !== "ConditionalExpression") return [node];
  const [consequent, alternate] = [node.consequent, node.alternate].map(effectsOf);
  if (consequent.length > 0 && alternate.length > 0)
    return [conditional(node.test, sequence(consequent), sequence(alternate))];
  if (consequent.length === 0 && alternate.length === 0) return effectsOf(node.test);
  const operator = consequent.length > 0 ? "&&" : "||";
  return [{ type: "LogicalExpression", operator, left: node.test, right: sequence([...consequent, ...alternate]) }];
}

/** A copy in which `replace` has had its say on each node but the names of properties. Where it gives nothing, it sees the children. */
export function mapped(node, replace) {
  if (Array.isArray(node)) return node.map((child) => mapped(child, replace));
  return node?.type ? (replace(node) ?? withChildrenMapped(node, replace)) : node;
}

export function withChildrenMapped(node, replace) {
  const isName = (key) => (key === "property" || key === "key" || key === "label") && !node.computed;
  const fields = Object.entries(node).map(([key, child]) => [key, isName(key) ? child : mapped(child, replace)]);
  return { ...Object.fromEntries(fields), ...(node.shorthand && { shorthand: false }) };
}

export function contains(root, test) {
  let found = false;
  mapped(root, (node) => ((found ||= test(node)) ? node : undefined));
  return found;
}

function statementsOf(node) {
  return node?.type === "BlockStatement" ? node.body : node ? [node] : [];
}

/** The assignments that a declaration comes to. It adds its names to `locals`. */
export function bindings(pattern, value, locals) {
  if (pattern.type === "Identifier") {
    locals.add(pattern.name);
    return [assignment(pattern, value)];
  }
  if (pattern.type !== "ObjectPattern") throw new Error(`It declares with an ${pattern.type}`);
  if (value.type !== "Identifier" && value.type !== "ThisExpression") {
    const whole = identifier(`whole ${pattern.start}`);
    return [...bindings(whole, value, locals), ...bindings(pattern, whole, locals)];
  }
  return pattern.properties.flatMap(({ key, value: part }) =>
    bindings(part, { type: "MemberExpression", object: value, property: key }, locals),
  );
}

export function expressionFor(statements, locals) {
  if (statements.length === 0) return UNDEFINED;
  const [first, ...rest] = statements;
  const before = (...steps) => sequence([...steps, expressionFor(rest, locals)]);
  switch (first.type) {
    case "ReturnStatement":
      return first.argument ?? UNDEFINED;
    case "ExpressionStatement":
      return before(first.expression);
    case "VariableDeclaration":
      return before(...first.declarations.flatMap(({ id, init }) => bindings(id, init ?? UNDEFINED, locals)));
    case "IfStatement": {
      const returns = contains(first, ({ type }) => type === "ReturnStatement");
      const branch = (node) => expressionFor([...statementsOf(node), ...(returns ? rest : [])], locals);
      const choice = conditional(first.test, branch(first.consequent), branch(first.alternate));
      return returns ? choice : before(choice);
    }
    default:
      throw new Error(`It has a ${first.type}`);
  }
}
