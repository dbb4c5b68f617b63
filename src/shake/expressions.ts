// What each kind of expression may give.

import type {
  AnyNode,
  ArrayExpression,
  AssignmentExpression,
  CallExpression,
  MemberExpression,
  ObjectExpression,
  UnaryExpression,
} from "acorn";
import {
  BOOLEAN,
  booleanOf,
  HOST,
  has,
  isNullish,
  mayBeFalse,
  mayBeTrue,
  NOTHING,
  NUMBER,
  STRING,
  Thing,
  UNDEFINED,
  union,
  unionOver,
  type Value,
} from "./atoms.ts";
import { call, callClosure, callForeign, callMethod, given, operandsFrom } from "./calls.ts";
import { type ClassFacts, callImplicitMethods, construct, defineClass, initialize } from "./classes.ts";
import { evaluateGiven, shortCircuit, test } from "./conditions.ts";
import type { Frame, Operands } from "./frame.ts";
import { PARENTS } from "./heap.ts";
import {
  copyMembers,
  fetched,
  isName,
  iterate,
  lookUpMember,
  memberOf,
  namesIn,
  readComputed,
  readMember,
  writeComputed,
} from "./members.ts";
import { globalNamed, regExp } from "./natives.ts";
import { binary, numeric, typeOf } from "./operators.ts";
import { placeOf, readVariable } from "./patterns.ts";
import { type Closure, keyName } from "./scopes.ts";
import { Unfollowable } from "./solver.ts";

/** The elements of a literal that is no longer are told apart. */
const LONGEST_TUPLE = 4;

/** Notes whether an optional chain may end early. */
interface Chain {
  isCut: boolean;
}

export function functionValue({ flow }: Frame, node: AnyNode): Value {
  const closure = flow.scopes.closures.get(node) as Closure;
  return [flow.heap.made(node, "function", "", (fresh) => fresh.closures.push(closure))];
}

function operandsOf(frame: Frame, nodes: (AnyNode | null)[]): Operands {
  const operands: Operands = { list: [], rest: NOTHING };
  let isSpread = false;
  for (const node of nodes) {
    isSpread ||= node?.type === "SpreadElement";
    const value = !node
      ? UNDEFINED
      : node.type === "SpreadElement"
        ? iterate(frame, evaluate(frame, node.argument), node)
        : evaluate(frame, node);
    if (isSpread) operands.rest = union(operands.rest, value);
    else operands.list.push(value);
  }
  return operands;
}

function arrayLiteral(frame: Frame, node: ArrayExpression): Value {
  const { heap } = frame.flow;
  const operands = operandsOf(frame, node.elements);
  const isTuple = operands.list.length === node.elements.length && node.elements.length <= LONGEST_TUPLE;
  return isTuple ? heap.tuple(node, operands.list) : heap.list(node, operandsFrom(operands, 0));
}

function objectLiteral(frame: Frame, node: ObjectExpression): Value {
  const { flow } = frame;
  const { heap } = flow;
  const names = node.properties.map((property) => (property.type === "Property" ? keyName(property) : undefined));
  const record = heap.made(node, "record", "", (fresh) => {
    fresh.certain = new Set(names.filter((name) => name !== undefined));
    if (names.some((name) => /^(?:toString|valueOf|toJSON|then)$/.test(name ?? "")))
      flow.solver.schedule({ run: () => callImplicitMethods(flow, fresh) });
  });
  for (const [index, property] of node.properties.entries()) {
    const name = names[index];
    if (property.type === "SpreadElement") copyMembers(frame, [record], evaluate(frame, property.argument));
    else if (name === undefined) {
      const key = evaluate(frame, property.key);
      writeComputed(frame, [record], key, evaluate(frame, property.value));
      if (key.some(({ kind }) => kind === "symbol")) heap.open(record);
    } else if (property.kind === "get") {
      heap.addToField(record, name, call(frame, evaluate(frame, property.value), [record], given(), node));
    } else heap.addToField(record, name, evaluate(frame, property.value));
    if (property.type === "Property" && property.key.type === "Literal") heap.publicNames.add(`${name}`);
    if (name === "__proto__" || (property.type === "Property" && property.kind === "set")) heap.open(record);
  }
  return [record];
}

/** The prototypes, or in a static method the classes, where `super.name` is looked for. */
function superMember(frame: Frame, node: MemberExpression): Value {
  const { heap, scopes, classes } = frame.flow;
  const home = scopes.homes.get(node.object);
  const name = keyName(node);
  if (!home || name === undefined) throw new Unfollowable("This use of super");
  const self = readVariable(frame, node.object);
  const made = heap.made(home, "class");
  const parents = heap.slot(
    self.some(({ kind }) => kind === "class") ? made : (classes.get(made) as ClassFacts).prototype,
    PARENTS,
  );
  return fetched(
    unionOver(parents, (parent) =>
      parent instanceof Thing ? lookUpMember(frame, parent, name, self) : memberOf(frame, parent, name),
    ),
  );
}

/** Evaluates what stands before a `.` or `(`. The links of an optional chain are no expressions of their own. */
function base(frame: Frame, node: AnyNode, isOptional: boolean, chain?: Chain): Value {
  const isLink = chain && hasOptionalLink(node);
  const value = isLink ? link(frame, node as MemberExpression, chain) : evaluate(frame, node);
  if (!isOptional || !chain || !value.some(isNullish)) return value;
  chain.isCut = true;
  return value.filter((atom) => !isNullish(atom));
}

function hasOptionalLink(node: AnyNode): boolean {
  if (node.type === "MemberExpression") return node.optional || hasOptionalLink(node.object);
  return node.type === "CallExpression" && (node.optional || hasOptionalLink(node.callee));
}

function member(frame: Frame, node: MemberExpression, chain?: Chain): Value {
  if (node.object.type === "Super") return superMember(frame, node);
  const objects = base(frame, node.object, node.optional, chain);
  const name = keyName(node);
  if (name !== undefined) return readMember(frame, objects, name);
  return objects.length > 0 ? readComputed(frame, objects, evaluate(frame, node.property)) : NOTHING;
}

function methodCall(frame: Frame, node: CallExpression, callee: MemberExpression, chain?: Chain): Value {
  let evaluated: Operands | undefined;
  const operands = (): Operands => (evaluated ??= operandsOf(frame, node.arguments));
  if (callee.object.type === "Super")
    return call(frame, superMember(frame, callee), readVariable(frame, callee.object), operands(), node);
  const objects = base(frame, callee.object, callee.optional, chain);
  if (objects.length === 0) return NOTHING;
  const skip = (): void => {
    if (node.optional && chain) chain.isCut = true;
  };
  const name = keyName(callee);
  if (name !== undefined) return callMethod(frame, objects, name, operands, node, skip);
  const key = evaluate(frame, callee.property);
  const named = unionOver(namesIn(frame, key), (one) => callMethod(frame, objects, one, operands, node, skip));
  const mayBeInherited =
    key.includes(STRING[0]) &&
    !has(key, "number") &&
    objects.some(({ kind }) => /^(?:string|array|map|set)$/.test(kind));
  const others = union(
    readComputed(
      frame,
      objects,
      key.filter((atom) => !isName(atom)),
    ),
    mayBeInherited ? HOST : NOTHING,
  );
  if (others.some(isNullish)) skip();
  return others.length > 0 ? union(named, call(frame, others, objects, operands(), node)) : named;
}

function callExpression(frame: Frame, node: CallExpression, chain?: Chain): Value {
  const { heap, scopes } = frame.flow;
  const { callee } = node;
  if (callee.type === "MemberExpression") return methodCall(frame, node, callee, chain);
  if (callee.type === "Super") {
    const parents = heap.slot(heap.made(scopes.homes.get(callee) as object, "class"), PARENTS);
    const self = readVariable(frame, callee);
    frame.flow.effects++;
    return union(self, initialize(frame, parents, self, operandsOf(frame, node.arguments)));
  }
  const variable = scopes.variables.get(callee);
  if (variable?.closure && !variable.isMutable)
    return callClosure(frame, variable.closure, UNDEFINED, operandsOf(frame, node.arguments));
  const callees = base(frame, callee, node.optional, chain);
  return callees.length > 0 ? call(frame, callees, UNDEFINED, operandsOf(frame, node.arguments), node) : NOTHING;
}

function link(frame: Frame, node: MemberExpression | CallExpression, chain?: Chain): Value {
  return node.type === "MemberExpression" ? member(frame, node, chain) : callExpression(frame, node, chain);
}

function assignment(frame: Frame, { operator, left, right }: AssignmentExpression): Value {
  const place = placeOf(frame, left);
  const combining = operator.slice(0, -1);
  let [kept, value] = [NOTHING, NOTHING];
  if (/^(?:&&|\|\||\?\?)$/.test(combining)) {
    const old = place.read();
    kept = shortCircuit(combining, old);
    if (old.some(combining === "&&" ? mayBeTrue : combining === "||" ? mayBeFalse : isNullish))
      value = evaluateGiven(frame, frame.known, right);
  } else value = combining ? binary(frame, combining, place.read(), evaluate(frame, right)) : evaluate(frame, right);
  frame.flow.effects++;
  if (value.length > 0) place.write(left.type === "Identifier" ? union(kept, value) : value);
  return union(kept, value);
}

function deletion(frame: Frame, operand: AnyNode): Value {
  if (operand.type === "ChainExpression") throw new Unfollowable("This use of delete");
  const place = placeOf(frame, operand);
  if (operand.type === "MemberExpression") frame.flow.heap.publicNames.add(keyName(operand) ?? "");
  place.write(UNDEFINED);
  return BOOLEAN;
}

function unary(frame: Frame, { operator, argument }: UnaryExpression): Value {
  if (operator === "delete") return deletion(frame, argument);
  const value = evaluate(frame, argument);
  if (value.length === 0) return NOTHING;
  if (operator === "!") return booleanOf(value.some(mayBeFalse), value.some(mayBeTrue));
  if (operator === "typeof") return typeOf(frame, value);
  if (operator === "void") return UNDEFINED;
  if (operator === "-" && argument.type === "Literal" && typeof argument.value === "number" && argument.value > 0)
    return frame.flow.heap.constant(-argument.value);
  return operator === "+" ? NUMBER : numeric(value);
}

function template(frame: Frame, parts: AnyNode[]): Value {
  for (const part of parts) {
    const value = evaluate(frame, part);
    // The text of a function is there to be run elsewhere.
    if (frame.flow.scopes.variables.get(part)?.closure) frame.flow.heap.escape(value);
  }
  return STRING;
}

function valueOfKind(frame: Frame, node: AnyNode): Value {
  const { flow } = frame;
  const { heap } = flow;
  switch (node.type) {
    case "Identifier":
      return flow.scopes.variables.has(node) ? readVariable(frame, node) : globalNamed(flow, node.name);
    case "ThisExpression":
    case "Super":
      return readVariable(frame, node);
    case "Literal":
      return node.regex ? regExp(flow) : heap.constant(node.value as string);
    case "MemberExpression":
    case "CallExpression":
      return link(frame, node);
    case "ChainExpression": {
      const chain = { isCut: false };
      const value = frame.perhaps(() => link(frame, node.expression, chain));
      return chain.isCut ? union(value, UNDEFINED) : value;
    }
    case "BinaryExpression":
      if (node.left.type === "PrivateIdentifier") return evaluate(frame, node.right) && BOOLEAN;
      return binary(frame, node.operator, evaluate(frame, node.left), evaluate(frame, node.right));
    case "LogicalExpression": {
      if (node.operator !== "??") {
        const { value, ifTrue, ifFalse } = test(frame, node.left);
        return union(
          shortCircuit(node.operator, value),
          evaluateGiven(frame, node.operator === "&&" ? ifTrue : ifFalse, node.right),
        );
      }
      const left = evaluate(frame, node.left);
      return left.some(isNullish)
        ? union(shortCircuit("??", left), evaluateGiven(frame, frame.known, node.right))
        : left;
    }
    case "ConditionalExpression": {
      const { ifTrue, ifFalse } = test(frame, node.test);
      return union(evaluateGiven(frame, ifTrue, node.consequent), evaluateGiven(frame, ifFalse, node.alternate));
    }
    case "ParenthesizedExpression":
      return evaluate(frame, node.expression);
    case "SequenceExpression":
      return node.expressions.map((part) => evaluate(frame, part)).at(-1) as Value;
    case "AssignmentExpression":
      return assignment(frame, node);
    case "UnaryExpression":
      return unary(frame, node);
    case "UpdateExpression": {
      const place = placeOf(frame, node.argument);
      const value = numeric(place.read());
      place.write(value);
      return value;
    }
    case "ArrayExpression":
      return arrayLiteral(frame, node);
    case "ObjectExpression":
      return objectLiteral(frame, node);
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return functionValue(frame, node);
    case "ClassExpression":
      return defineClass(frame, node);
    case "NewExpression":
      return construct(frame, evaluate(frame, node.callee), operandsOf(frame, node.arguments), node);
    case "TemplateLiteral":
      return template(frame, node.expressions);
    case "TaggedTemplateExpression":
      return callForeign(frame, evaluate(frame, node.tag), operandsOf(frame, node.quasi.expressions));
    case "YieldExpression": {
      const value = node.argument ? evaluate(frame, node.argument) : UNDEFINED;
      const yields = heap.made((frame.closure as Closure).node, "set", "yields");
      heap.addElements(yields, node.delegate ? iterate(frame, value, node) : value);
      flow.effects++;
      return heap.unknown();
    }
    case "AwaitExpression":
      return callForeign(frame, evaluate(frame, node.argument), operandsOf(frame, []));
    case "ImportExpression":
      return callForeign(frame, NOTHING, operandsOf(frame, [node.source, node.options ?? null]));
    case "MetaProperty":
      return node.meta.name === "import" ? HOST : heap.unknown();
    default:
      throw new Unfollowable(`A ${node.type}`);
  }
}

export function evaluate(frame: Frame, node: AnyNode): Value {
  const { flow } = frame;
  const { effects } = flow;
  const value = valueOfKind(frame, node);
  flow.note(node, value, effects);
  return value;
}
