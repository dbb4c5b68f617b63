// JavaScript's own functions, as far as the runtime leans on them. Any other is foreign code, which may do anything.

import {
  Atom,
  BIGINT,
  BOOLEAN,
  booleanOf,
  HOST,
  has,
  NOTHING,
  NULL,
  NUMBER,
  STRING,
  SYMBOL,
  Thing,
  UNDEFINED,
  union,
  unionOver,
  type Value,
} from "./atoms.ts";
import { call, callForeign, given, operandAt, operandsFrom } from "./calls.ts";
import type { Flow } from "./flow.ts";
import type { Frame, Operands } from "./frame.ts";
import { PARENTS } from "./heap.ts";
import { copyMembers, isName, iterate, listKeys, namesIn, writeComputed } from "./members.ts";
import { Unfollowable } from "./solver.ts";

type Model = (frame: Frame, operands: Operands, site: object) => Value;

/** The paths of those that change nothing and throw nothing. */
const PURE =
  /^(?:Math\.(?!random)|Number\.is|Array\.isArray|Object\.(?:is|hasOwn|getPrototypeOf)$|Boolean$|new (?:Weak)?(?:Map|Set)$)/;
/** What those give that keep nothing and call nothing. */
const PLAIN: [RegExp, Value][] = [
  [/^(?:Boolean|Number\.is\w+|Object\.is|isNaN|isFinite)$/, BOOLEAN],
  [/^(?:Number|Math\.[a-z]\w*|(?:Number\.)?parse(?:Int|Float)|Date\.(?:now|UTC)|performance\.now)$/, NUMBER],
  [/^(?:String|String\.from\w+|(?:en|de)codeURIComponent|decoder\.decode|atob|btoa)$/, STRING],
  [/^view\.get(?:Uint|Int|Float)\d+$/, NUMBER],
  [/^view\.set\w+$/, UNDEFINED],
  [/^BigInt(?:\.as\w+)?$/, BIGINT],
  [/^Symbol(?:\.for)?$/, SYMBOL],
];
const TYPED_ARRAY = /^(?:new )?(?:Big)?(?:Uint|Int|Float)\d+Array(?:\.from|\.of)?$/;

export function regExp({ heap }: Flow): Value {
  return [heap.made(heap, "regexp")];
}

export function typedArray({ heap }: Flow): Value {
  return [heap.made(heap, "bytes")];
}

function thingsIn(value: Value): Thing[] {
  return value.filter((atom) => atom instanceof Thing);
}

/** The values in the pairs that an iterable gives, at a position. */
function partsOfPairs(frame: Frame, source: Value, index: number, site: object): Value {
  const { heap } = frame.flow;
  const part = (pair: Atom): Value =>
    pair.kind === "array" ? heap.elementAt(pair as Thing, index) : heap.ownValues(pair);
  return unionOver(iterate(frame, source, site), part);
}

const newMap: Model = (frame, operands, site) => {
  const { heap } = frame.flow;
  const map = heap.made(site, "map");
  heap.addToSlot(map, "keys", partsOfPairs(frame, operandAt(operands, 0), 0, site));
  heap.addElements(map, partsOfPairs(frame, operandAt(operands, 0), 1, site));
  return [map];
};

const newSet: Model = (frame, operands, site) =>
  frame.flow.heap.list(site, iterate(frame, operandAt(operands, 0), site), "", "set");
const newArray: Model = ({ flow }, operands, site) => {
  const isSized = operands.list.length === 1 && operands.list[0].every(({ kind }) => kind === "number");
  return flow.heap.list(site, isSized ? UNDEFINED : union(UNDEFINED, operandsFrom(operands, 0)));
};

function ownValues({ flow: { heap } }: Frame, objects: Value): Value {
  return unionOver(objects, (atom) => heap.ownValues(atom));
}

const MODELS: Record<string, Model> = {
  "new Array": newArray,
  Array: newArray,
  "new Map": newMap,
  "new WeakMap": newMap,
  "new Set": newSet,
  "new WeakSet": newSet,
  "new RegExp": ({ flow }) => regExp(flow),
  RegExp: ({ flow }) => regExp(flow),
  "new TextEncoder": ({ flow }) => native(flow, "encoder"),
  "encoder.encode": ({ flow }) => typedArray(flow),
  "new TextDecoder": ({ flow }) => native(flow, "decoder"),
  "new DataView": ({ flow }) => native(flow, "view"),
  "view.getBigInt64": () => BIGINT,
  "view.getBigUint64": () => BIGINT,
  "Array.isArray": (_frame, operands) =>
    unionOver(operandAt(operands, 0), ({ kind }) => booleanOf(kind === "array" || kind === "host", kind !== "array")),
  "Array.from"(frame, operands, site) {
    const source = operandAt(operands, 0);
    const isCounted = has(source, "record") || has(source, "instance");
    if (isCounted) frame.flow.heap.publicNames.add("length");
    const items = union(iterate(frame, source, site), isCounted ? UNDEFINED : NOTHING);
    const mapper = operandAt(operands, 1);
    const mapped = call(frame, mapper, operandAt(operands, 2), given(items, NUMBER), site);
    return frame.flow.heap.list(site, has(mapper, "undefined") ? union(mapped, items) : mapped, "from");
  },
  "Object.keys": (frame, operands, site) => frame.flow.heap.list(site, listKeys(frame, operandAt(operands, 0))),
  "Object.values"(frame, operands, site) {
    for (const thing of thingsIn(operandAt(operands, 0))) frame.flow.heap.reflect(thing);
    return frame.flow.heap.list(site, ownValues(frame, operandAt(operands, 0)));
  },
  "Object.entries"(frame, operands, site) {
    const { heap } = frame.flow;
    const objects = operandAt(operands, 0);
    const [keys, values] = [listKeys(frame, objects), ownValues(frame, objects)];
    return heap.list(site, values.length > 0 ? heap.tuple(site, [keys, values]) : NOTHING);
  },
  "Object.fromEntries"(frame, operands, site) {
    const record = [frame.flow.heap.made(site, "record")];
    writeComputed(frame, record, STRING, partsOfPairs(frame, operandAt(operands, 0), 1, site));
    return record;
  },
  "Object.assign"(frame, operands) {
    copyMembers(frame, operandAt(operands, 0), operandsFrom(operands, 1));
    return operandAt(operands, 0);
  },
  "Object.freeze": (_frame, operands) => operandAt(operands, 0),
  "Object.hasOwn"(frame, operands) {
    const key = operandAt(operands, 1);
    namesIn(frame, key);
    if (!key.every(isName)) listKeys(frame, operandAt(operands, 0));
    return BOOLEAN;
  },
  "Object.getPrototypeOf": ({ flow: { heap } }, operands) =>
    unionOver(operandAt(operands, 0), (atom) => {
      const parents = atom instanceof Thing ? heap.slot(atom, PARENTS) : NOTHING;
      return atom.kind === "instance" && parents.length > 0 ? parents : union(parents, union(HOST, NULL));
    }),
  "Object.setPrototypeOf"({ flow }, operands) {
    const { heap } = flow;
    const [objects, parents] = [operandAt(operands, 0), operandAt(operands, 1)];
    for (const thing of thingsIn(objects)) {
      if (thing.kind === "class" || (thing.isPrototype && thing !== flow.defining))
        throw new Unfollowable("A class that changes its parent");
      heap.inherit(
        thing,
        parents.map((parent) => (parent.merges ? HOST[0] : parent)),
      );
    }
    for (const parent of thingsIn(parents)) if (parent.merges || has(objects, "host")) heap.open(parent);
    if (parents.some((parent) => parent.merges || parent.kind === "host"))
      for (const thing of thingsIn(objects)) heap.open(thing);
    return objects;
  },
  "Reflect.apply"(frame, operands, site) {
    const rest = iterate(frame, operandAt(operands, 2), site);
    return call(frame, operandAt(operands, 0), operandAt(operands, 1), { list: [], rest }, site);
  },
  "JSON.parse"(frame, operands, site) {
    if (operands.list.length > 1) return callForeign(frame, NOTHING, operands);
    const { heap } = frame.flow;
    const [array, record] = [heap.made(site, "array"), heap.made(site, "record")];
    const data = [...NULL, ...BOOLEAN, ...NUMBER, ...STRING, array, record];
    heap.addElements(array, data);
    writeComputed(frame, [record], STRING, data);
    return data;
  },
};

const NAMESPACES =
  /^(?:Math|Number|String|Boolean|BigInt|Symbol|Array|Object|Reflect|JSON|Date|Proxy|(?:Weak)?(?:Map|Set)|RegExp|Text(?:En|De)coder|DataView|performance|structuredClone)$/;

function native({ natives }: Flow, path: string): Value {
  if (!natives.has(path)) natives.set(path, [new Atom("native", true, path)]);
  return natives.get(path) as Value;
}

export function globalNamed(flow: Flow, name: string): Value {
  if (name === "undefined") return UNDEFINED;
  if (name === "NaN" || name === "Infinity") return NUMBER;
  if (name === "eval" || name === "Function") throw new Unfollowable("Code that is made from strings");
  const isKnown = NAMESPACES.test(name) || TYPED_ARRAY.test(name) || PLAIN.some(([paths]) => paths.test(name));
  return isKnown ? native(flow, name) : flow.heap.unknown();
}

export function nativeMember(flow: Flow, path: string): Value | undefined {
  if (/^(?:Math|Number)\.(?:[A-Z_\d]+|NaN)$|^performance\.timeOrigin$/.test(path)) return NUMBER;
  if (/^Symbol\.(?:iterator|asyncIterator|toPrimitive|toStringTag)$/.test(path)) return SYMBOL;
  const isFunction =
    /^(?:Object|Reflect|JSON)\.(?!prototype)\w+$/.test(path) || Object.hasOwn(MODELS, path) || TYPED_ARRAY.test(path);
  return isFunction || PLAIN.some(([paths]) => paths.test(path)) ? native(flow, path) : undefined;
}

/** `path` starts with `new` for a construction. */
export function callNative(frame: Frame, path: string, operands: Operands, site: object): Value {
  const { flow } = frame;
  if (!PURE.test(path)) flow.effects++;
  if (Object.hasOwn(MODELS, path)) return MODELS[path](frame, operands, site);
  const plain = PLAIN.find(([paths]) => paths.test(path));
  if (plain) return plain[1];
  if (TYPED_ARRAY.test(path)) {
    if (path.endsWith(".from")) MODELS["Array.from"](frame, operands, site);
    return typedArray(flow);
  }
  // These look into instances too.
  if (/^(?:Object\b|Reflect|JSON|new Proxy|structuredClone)/.test(path))
    for (const thing of thingsIn(operandsFrom(operands, 0))) flow.heap.open(thing);
  const result = callForeign(frame, NOTHING, operands);
  return path === "JSON.stringify" ? union(STRING, UNDEFINED) : path.startsWith("new ") ? HOST : result;
}
