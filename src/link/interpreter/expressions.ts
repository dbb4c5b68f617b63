import type * as ES from "estree";
import { BINARY, SHORT_CIRCUITS, UNARY } from "./operators.ts";
import { type Closure, type Environment, reader, type Scope, unsupported, type Writer, writer } from "./scope.ts";
import { functionMaker } from "./statements.ts";

type Properties = Record<string, unknown>;
type Callable = (...operands: unknown[]) => unknown;
type Element = ES.Expression | ES.SpreadElement | null;

function key(node: ES.Node, computed: boolean, scope: Scope): Closure<string> {
  if (computed || node.type !== "Identifier") return expression(node, scope) as Closure<string>;
  const { name } = node;
  return () => name;
}

function parts(node: ES.MemberExpression, scope: Scope): [Closure<Properties>, Closure<string>] {
  return [expression(node.object, scope) as Closure<Properties>, key(node.property, node.computed, scope)];
}

function list(nodes: Element[], scope: Scope): Closure<unknown[]> {
  const spreads = nodes.map((node) => node?.type === "SpreadElement");
  const items = nodes.map((node) =>
    node ? expression(node.type === "SpreadElement" ? node.argument : node, scope) : () => undefined,
  );
  return (environment) => {
    const values: unknown[] = [];
    for (let index = 0; index < items.length; index++) {
      const value = items[index](environment);
      if (spreads[index]) for (const item of value as unknown[]) values.push(item);
      else values.push(value);
    }
    return values;
  };
}

function call({ callee, arguments: nodes }: ES.CallExpression, scope: Scope): Closure {
  if (callee.type === "MemberExpression") {
    const [object, name] = parts(callee, scope);
    const operands = list(nodes, scope);
    return (environment) => {
      const target = object(environment);
      return Reflect.apply(target[name(environment)] as Callable, target, operands(environment));
    };
  }
  const called = expression(callee, scope) as Closure<Callable>;
  if (nodes.length > 3 || nodes.some(({ type }) => type === "SpreadElement")) {
    const operands = list(nodes, scope);
    return (environment) => called(environment)(...operands(environment));
  }
  const [first, second, third] = nodes.map((node) => expression(node, scope));
  if (third) return (environment) => called(environment)(first(environment), second(environment), third(environment));
  if (second) return (environment) => called(environment)(first(environment), second(environment));
  return first ? (environment) => called(environment)(first(environment)) : (environment) => called(environment)();
}

function object({ properties }: ES.ObjectExpression, scope: Scope): Closure {
  const steps = properties.map((property): ((environment: Environment, made: Properties) => unknown) => {
    if (property.type === "SpreadElement") {
      const source = expression(property.argument, scope);
      return (environment, made) => Object.assign(made, source(environment));
    }
    if (property.kind !== "init") unsupported("accessors");
    const [name, value] = [key(property.key, property.computed, scope), expression(property.value, scope)];
    if (!property.computed) return (environment, made) => (made[name(environment)] = value(environment));
    // A computed `__proto__` is a property like any other.
    const plain = { writable: true, enumerable: true, configurable: true };
    return (environment, made) =>
      Object.defineProperty(made, name(environment), { ...plain, value: value(environment) });
  });
  return (environment) => {
    const made = {};
    for (const step of steps) step(environment, made);
    return made;
  };
}

/** What stores a value in a variable or property, or takes it apart. */
export function target(node: ES.Node, scope: Scope): Writer {
  switch (node.type) {
    case "Identifier":
      return writer(scope.find(node.name) ?? unsupported(`the variable ${node.name}`));
    case "MemberExpression": {
      const [owner, name] = parts(node, scope);
      return (environment, value) => (owner(environment)[name(environment)] = value);
    }
    case "AssignmentPattern": {
      const [store, fallback] = [target(node.left, scope), expression(node.right, scope)];
      return (environment, value) => store(environment, value === undefined ? fallback(environment) : value);
    }
    case "ArrayPattern": {
      const rest = node.elements.findIndex((element) => element?.type === "RestElement");
      const stores = node.elements.map(
        (item) => item && target(item.type === "RestElement" ? item.argument : item, scope),
      );
      return (environment, value) => {
        const items = Array.isArray(value) ? value : [...(value as Iterable<unknown>)];
        for (let index = 0; index < stores.length; index++)
          stores[index]?.(environment, index === rest ? items.slice(index) : items[index]);
        return value;
      };
    }
    case "ObjectPattern": {
      const steps = node.properties.map((property) =>
        property.type === "Property"
          ? ([key(property.key, property.computed, scope), target(property.value, scope)] as const)
          : unsupported("the rest of an object"),
      );
      return (environment, value) => {
        for (const [name, store] of steps) store(environment, (value as Properties)[name(environment)]);
        return value;
      };
    }
    default:
      return unsupported(node.type);
  }
}

/** Reads a variable or property and stores what `next` makes of it. The operands of a property are evaluated once. */
function change(node: ES.Node, scope: Scope, next: (old: number, environment: Environment) => unknown): Closure {
  if (node.type !== "MemberExpression") {
    const [read, store] = [expression(node, scope), target(node, scope)];
    return (environment) => store(environment, next(read(environment) as number, environment));
  }
  const [object, property] = parts(node, scope);
  return (environment) => {
    const [owner, name] = [object(environment), property(environment)];
    return (owner[name] = next(owner[name] as number, environment));
  };
}

function assignment({ operator, left, right }: ES.AssignmentExpression, scope: Scope): Closure {
  const value = expression(right, scope);
  if (operator === "=" && left.type === "MemberExpression") {
    const [owner, name] = parts(left, scope);
    return (environment) => (owner(environment)[name(environment)] = value(environment));
  }
  if (operator === "=") {
    const store = target(left, scope);
    return (environment) => store(environment, value(environment));
  }
  const plain = operator.slice(0, -1);
  const [keeps, operate] = [SHORT_CIRCUITS[plain as ES.LogicalOperator], BINARY[plain as ES.BinaryOperator]];
  return keeps
    ? change(left, scope, (old, environment) => (keeps(old) ? old : value(environment)))
    : change(left, scope, (old, environment) => operate(old, value(environment) as number));
}

function update({ operator, prefix, argument }: ES.UpdateExpression, scope: Scope): Closure {
  let before: number;
  const changed = change(argument, scope, (old) => {
    let value = old;
    before = operator === "++" ? value++ : value--;
    return value;
  });
  if (prefix) return changed;
  return (environment) => {
    changed(environment);
    return before;
  };
}

function variable(name: string, scope: Scope): Closure {
  const slot = scope.find(name);
  if (slot) return reader(slot);
  const value = name in globalThis ? (globalThis as Properties)[name] : unsupported(`the variable ${name}`);
  return () => value;
}

export function expression(node: ES.Node, scope: Scope): Closure {
  switch (node.type) {
    case "Identifier":
      return variable(node.name, scope);
    case "ThisExpression":
      return variable("this", scope);
    case "Literal": {
      const { value } = node;
      return "regex" in node ? () => new RegExp(node.regex.pattern, node.regex.flags) : () => value;
    }
    case "TemplateLiteral": {
      const values = list(node.expressions, scope);
      const raw = node.quasis.map(({ value }) => value.cooked ?? value.raw);
      return (environment) => String.raw({ raw }, ...values(environment));
    }
    case "ArrayExpression":
      return list(node.elements, scope);
    case "ObjectExpression":
      return object(node, scope);
    case "MemberExpression": {
      const [owner, name] = parts(node, scope);
      return (environment) => owner(environment)[name(environment)];
    }
    case "CallExpression":
      return call(node, scope);
    case "NewExpression": {
      const [maker, operands] = [expression(node.callee, scope), list(node.arguments, scope)];
      return (environment) => Reflect.construct(maker(environment) as Callable, operands(environment));
    }
    case "UnaryExpression": {
      const operate = node.operator === "delete" ? unsupported("delete") : UNARY[node.operator];
      const operand = expression(node.argument, scope) as Closure<number>;
      return (environment) => operate(operand(environment));
    }
    case "BinaryExpression": {
      const [left, right] = [node.left, node.right].map((side) => expression(side, scope) as Closure<number>);
      const operate = BINARY[node.operator];
      return (environment) => operate(left(environment), right(environment));
    }
    case "LogicalExpression": {
      const [left, right] = [expression(node.left, scope), expression(node.right, scope)];
      const keeps = SHORT_CIRCUITS[node.operator];
      return (environment) => {
        const value = left(environment);
        return keeps(value) ? value : right(environment);
      };
    }
    case "ConditionalExpression": {
      const [test, yes, no] = [node.test, node.consequent, node.alternate].map((part) => expression(part, scope));
      return (environment) => (test(environment) ? yes(environment) : no(environment));
    }
    case "SequenceExpression": {
      const steps = node.expressions.map((step) => expression(step, scope));
      return (environment) => {
        let value: unknown;
        for (let index = 0; index < steps.length; index++) value = steps[index](environment);
        return value;
      };
    }
    case "AssignmentExpression":
      return assignment(node, scope);
    case "UpdateExpression":
      return update(node, scope);
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return node.generator ? unsupported("generators, which an async sub is") : functionMaker(node, scope);
    default:
      return unsupported(node.type);
  }
}
