// The methods that strings, arrays, collections and functions have from JavaScript.

import {
  type Atom,
  BIGINT,
  BOOLEAN,
  NOTHING,
  NULL,
  NUMBER,
  STRING,
  type Thing,
  UNDEFINED,
  union,
  unionOver,
  type Value,
} from "./atoms.ts";
import { call, callForeign, given, operandAt, operandsFrom } from "./calls.ts";
import type { Frame, Operands } from "./frame.ts";
import { ELEMENTS, KEYS } from "./heap.ts";
import { iterate, writeComputed } from "./members.ts";

interface MethodCall {
  frame: Frame;
  thing: Thing;
  name: string;
  operands: Operands;
  site: object;
}

const TEXT_OR_NONE = union(STRING, UNDEFINED);
/** These change nothing and throw nothing, whatever has them. What they call has its own effects. */
const PURE = /^(?:has|get|at|includes|(?:starts|ends)With|charCodeAt|indexOf|slice|split|filter|map|some|every|find)$/;
const SEARCHES = /^(?:indexOf|lastIndexOf|search|localeCompare|charCodeAt)$/;
const TESTS = /^(?:includes|startsWith|endsWith|test|has|isWellFormed)$/;

/** An object with a key for each named group. */
function groups(frame: Frame, site: object, role: string, value: Value): Value {
  const record = [frame.flow.heap.made(site, "record", role)];
  writeComputed(frame, record, STRING, value);
  return union(record, UNDEFINED);
}

function match({ frame, site }: MethodCall): Value {
  const { heap } = frame.flow;
  const found = heap.list(site, TEXT_OR_NONE, "match");
  const span = union(heap.list(site, NUMBER, "span"), UNDEFINED);
  const spans = heap.list(site, span, "spans");
  const fields = {
    index: union(NUMBER, UNDEFINED),
    input: TEXT_OR_NONE,
    indices: union(spans, UNDEFINED),
    groups: groups(frame, site, "groups", TEXT_OR_NONE),
  };
  for (const [name, value] of Object.entries(fields)) {
    heap.publicNames.add(name);
    heap.addToField(found[0] as Thing, name, value);
  }
  heap.addToField(spans[0] as Thing, "groups", groups(frame, site, "spans", span));
  return found;
}

/** Of a primitive or a RegExp. */
function textMethod(method: MethodCall): Value {
  const { frame, name, operands, site } = method;
  const { heap } = frame.flow;
  if (name === "replace" || name === "replaceAll") {
    const rest = union(union(TEXT_OR_NONE, NUMBER), groups(frame, site, "groups", TEXT_OR_NONE));
    call(frame, operandAt(operands, 1), UNDEFINED, { list: [STRING], rest }, site);
  }
  if (name === "match" || name === "exec") return union(match(method), NULL);
  if (name === "matchAll") return heap.list(site, match(method), "", "set");
  if (name === "split") return heap.list(site, TEXT_OR_NONE);
  if (name === "codePointAt") return union(NUMBER, UNDEFINED);
  if (name === "valueOf") return [method.thing];
  if (/^(?:hasOwnProperty|isPrototypeOf|propertyIsEnumerable)$/.test(name) || TESTS.test(name)) return BOOLEAN;
  return SEARCHES.test(name) ? NUMBER : name === "at" ? TEXT_OR_NONE : STRING;
}

/** The elements of those that are arrays, and the others themselves. */
function flattened({ frame, site }: MethodCall, value: Value): Value {
  return unionOver(value, (atom) =>
    atom.kind === "array" ? iterate(frame, [atom], site) : atom.kind === "host" ? frame.flow.heap.unknown() : [atom],
  );
}

function reduction({ frame, thing, operands, site }: MethodCall, elements: Value): Value {
  const { heap } = frame.flow;
  const totals = heap.made(site, "set", "totals");
  heap.addElements(totals, operands.list[1] ?? union(elements, operands.rest));
  const step = given(heap.slot(totals, ELEMENTS), elements, NUMBER, [thing]);
  heap.addElements(totals, call(frame, operandAt(operands, 0), UNDEFINED, step, site));
  return heap.slot(totals, ELEMENTS);
}

/** A copy of an array is taken for that same array. */
function arrayMethod(method: MethodCall): Value | undefined {
  const { frame, thing, name, operands, site } = method;
  const { heap } = frame.flow;
  const elements = heap.slot(thing, ELEMENTS);
  const visit = (): Value =>
    call(frame, operandAt(operands, 0), operandAt(operands, 1), given(elements, NUMBER, [thing]), site);
  if (
    /^(?:shift|pop|unshift|splice|toSpliced|slice|filter|(?:toS|s)ort(?:ed)?|(?:toR|r)eversed?|copyWithin)$/.test(name)
  )
    heap.shuffle(thing);
  switch (name) {
    case "push":
    case "unshift":
      heap.addElements(thing, operandsFrom(operands, 0));
      return NUMBER;
    case "fill":
    case "with":
    case "splice":
    case "toSpliced":
      heap.addElements(
        thing,
        name === "fill" ? operandAt(operands, 0) : operandsFrom(operands, name === "with" ? 1 : 2),
      );
      return [thing];
    case "sort":
    case "toSorted":
      call(frame, operandAt(operands, 0), UNDEFINED, given(elements, elements), site);
      return [thing];
    case "slice":
    case "reverse":
    case "toReversed":
    case "copyWithin":
      return [thing];
    case "at":
    case "pop":
    case "shift":
      return union(elements, UNDEFINED);
    case "filter":
      return visit() && [thing];
    case "find":
    case "findLast":
      return visit() && union(elements, UNDEFINED);
    case "findIndex":
    case "findLastIndex":
      return visit() && NUMBER;
    case "some":
    case "every":
      return visit() && BOOLEAN;
    case "forEach":
      return visit() && UNDEFINED;
    case "map":
      // Holes stay.
      return heap.list(
        site,
        union(
          visit(),
          elements.filter(({ kind }) => kind === "undefined"),
        ),
        name,
      );
    case "flatMap":
      return heap.list(site, flattened(method, visit()), name);
    case "flat":
      return operands.list.length === 0 ? heap.list(site, flattened(method, elements), name) : undefined;
    case "concat":
      return heap.list(site, union(elements, flattened(method, operandsFrom(operands, 0))), name);
    case "reduce":
    case "reduceRight":
      return reduction(method, elements);
    case "keys":
    case "values":
      return heap.list(site, name === "keys" ? NUMBER : elements, name, "set");
    case "entries":
      return heap.list(site, elements.length > 0 ? heap.tuple(site, [NUMBER, elements]) : NOTHING, name, "set");
    default:
      return name === "join" ? STRING : SEARCHES.test(name) ? NUMBER : TESTS.test(name) ? BOOLEAN : undefined;
  }
}

function collectionMethod({ frame, thing, name, operands, site }: MethodCall): Value | undefined {
  const { heap } = frame.flow;
  const elements = heap.slot(thing, ELEMENTS);
  const keys = thing.kind === "map" ? heap.slot(thing, KEYS) : elements;
  switch (name) {
    case "set":
      heap.addToSlot(thing, KEYS, operandAt(operands, 0));
      heap.addElements(thing, operandAt(operands, 1));
      return [thing];
    case "add":
      heap.addElements(thing, operandAt(operands, 0));
      return [thing];
    case "get":
      return union(elements, UNDEFINED);
    case "has":
    case "delete":
      return BOOLEAN;
    case "clear":
      return UNDEFINED;
    case "keys":
    case "values":
      return heap.list(site, name === "keys" ? keys : elements, name, "set");
    case "entries":
      return heap.list(site, elements.length > 0 ? heap.tuple(site, [keys, elements]) : NOTHING, name, "set");
    default:
      return undefined;
  }
}

function functionMethod({ frame, thing, name, operands, site }: MethodCall): Value | undefined {
  const self = operandAt(operands, 0);
  if (name === "call") return call(frame, [thing], self, { list: operands.list.slice(1), rest: operands.rest }, site);
  if (name !== "apply") return undefined;
  return call(frame, [thing], self, { list: [], rest: iterate(frame, operandAt(operands, 1), site) }, site);
}

function bytesMethod({ frame, thing, name, operands, site }: MethodCall): Value | undefined {
  const element = union(NUMBER, BIGINT);
  if (/^(?:map|filter|every|some|sort)$/.test(name))
    call(frame, operandAt(operands, 0), operandAt(operands, 1), given(element, element, [thing]), site);
  if (/^(?:subarray|slice|fill|copyWithin|reverse|map|filter|sort)$/.test(name)) return [thing];
  if (name === "every" || name === "some") return BOOLEAN;
  if (name === "at") return union(element, UNDEFINED);
  return name === "set" ? UNDEFINED : SEARCHES.test(name) ? NUMBER : TESTS.test(name) ? BOOLEAN : undefined;
}

const BY_KIND: Partial<Record<Atom["kind"], (method: MethodCall) => Value | undefined>> = {
  array: arrayMethod,
  map: collectionMethod,
  set: collectionMethod,
  function: functionMethod,
  native: functionMethod,
  bytes: bytesMethod,
};

export function callInherited(frame: Frame, atom: Atom, name: string, operands: Operands, site: object): Value {
  if (operands.list.some(({ length }) => length === 0)) return NOTHING;
  if (!PURE.test(name)) frame.flow.effects++;
  const method = { frame, thing: atom as Thing, name, operands, site };
  return (BY_KIND[atom.kind] ?? textMethod)(method) ?? callForeign(frame, [atom], operands);
}
