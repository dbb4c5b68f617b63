// Stores into variables, members and destructuring patterns.

import type { AnyNode, MemberExpression, ObjectPattern } from "acorn";
import { has, NOTHING, type Thing, UNDEFINED, union, unionOver, type Value } from "./atoms.ts";
import { evaluate } from "./expressions.ts";
import type { Frame } from "./frame.ts";
import { copyMembers, iterate, readComputed, readMember, writeComputed, writeMember } from "./members.ts";
import { keyName } from "./scopes.ts";

/** What can be read and then written, with its parts evaluated once. */
export interface Place {
  read(): Value;
  write(value: Value): void;
}

function memberPlace(frame: Frame, node: MemberExpression): Place {
  const objects = evaluate(frame, node.object);
  const name = keyName(node);
  if (name !== undefined)
    return { read: () => readMember(frame, objects, name), write: (value) => writeMember(frame, objects, name, value) };
  const key = evaluate(frame, node.property);
  return { read: () => readComputed(frame, objects, key), write: (value) => writeComputed(frame, objects, key, value) };
}

export function placeOf(frame: Frame, node: AnyNode): Place {
  const { flow } = frame;
  if (node.type === "ParenthesizedExpression") return placeOf(frame, node.expression);
  if (node.type === "MemberExpression") return memberPlace(frame, node);
  const variable = flow.scopes.variables.get(node);
  return {
    read: () => (variable ? readVariable(frame, node) : flow.heap.unknown()),
    write(value) {
      if (node.type !== "Identifier") return bindPattern(frame, node, value, false);
      flow.effects++;
      if (variable) frame.store(variable, value);
      else flow.heap.escape(value);
    },
  };
}

export function readVariable(frame: Frame, node: AnyNode): Value {
  const { heap, scopes } = frame.flow;
  const variable = scopes.variables.get(node);
  if (!variable) return UNDEFINED;
  const { closure } = variable;
  const declared = closure
    ? [heap.made(closure.node, "function", "", (fresh) => fresh.closures.push(closure))]
    : NOTHING;
  if (closure && !variable.isMutable) return declared;
  return union(frame.read(variable), variable.startsUndefined ? UNDEFINED : declared);
}

function bindObject(frame: Frame, pattern: ObjectPattern, value: Value, declares: boolean): void {
  for (const property of pattern.properties) {
    if (property.type === "RestElement") {
      const rest = [frame.flow.heap.made(property, "record")];
      copyMembers(frame, rest, value);
      bindPattern(frame, property.argument, rest, declares);
      continue;
    }
    const isNamed = !property.computed && property.key.type === "Identifier";
    const part = isNamed
      ? readMember(frame, value, keyName(property) as string)
      : readComputed(frame, value, evaluate(frame, property.key));
    bindPattern(frame, property.value, part, declares);
  }
}

export function bindPattern(frame: Frame, pattern: AnyNode, value: Value, declares: boolean): void {
  const { heap, scopes } = frame.flow;
  if (pattern.type === "ObjectPattern") bindObject(frame, pattern, value, declares);
  else if (pattern.type === "AssignmentPattern") {
    const defined = value.filter(({ kind }) => kind !== "undefined");
    const fallback = has(value, "undefined") ? frame.perhaps(() => evaluate(frame, pattern.right)) : NOTHING;
    bindPattern(frame, pattern.left, union(defined, fallback), declares);
  } else if (pattern.type === "ArrayPattern") {
    for (const [index, element] of pattern.elements.entries()) {
      const at = (atom: Thing): Value =>
        atom.kind === "array" ? heap.elementAt(atom, index) : union(iterate(frame, [atom], pattern), UNDEFINED);
      if (element?.type === "RestElement")
        bindPattern(frame, element.argument, heap.list(element, iterate(frame, value, pattern)), declares);
      else if (element) bindPattern(frame, element, unionOver(value as Thing[], at), declares);
    }
  } else if (declares) frame.store(scopes.variables.get(pattern) as never, value);
  else placeOf(frame, pattern).write(value);
}
