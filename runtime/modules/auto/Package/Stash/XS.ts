import { ensureHandle } from "../../../../io/handles/handle.ts";
import { blessInto } from "../../../../ops/objects.ts";
import { linkedFiles } from "../../../../program/units.ts";
import { callScalar } from "../../../../symbols/calls.ts";
import { hashOf } from "../../../../symbols/dereference.ts";
import { Glob, GlobValue, globItself, namedScalars } from "../../../../symbols/glob.ts";
import { assignGlob, setCode } from "../../../../symbols/glob-assignment.ts";
import { findMethod, parentList } from "../../../../symbols/inheritance.ts";
import { glob, outdateMethods, type Stash, stashNamed } from "../../../../symbols/stash.ts";
import { StashHash, stashVariable } from "../../../../symbols/stash-hash.ts";
import { constantSub, defineNatives } from "../../../../symbols/subs.ts";
import { Code } from "../../../../values/code.ts";
import { toCharacters } from "../../../../values/convert.ts";
import { fail } from "../../../../values/errors.ts";
import { anonymousHash, HashValue } from "../../../../values/hash.ts";
import { replace, temporary } from "../../../../values/lifetime.ts";
import { isBlessed, Referent } from "../../../../values/referent.ts";
import { ScalarReference, temporaryCell } from "../../../../values/scalar.ts";
import { site } from "../../../../values/site.ts";
import { textFrom } from "../../../../values/text.ts";
import type { Value } from "../../../../values/value.ts";

const SLOTS = { SCALAR: "scalar", ARRAY: "array", HASH: "hash", CODE: "code", IO: "io" } as const;
type Type = keyof typeof SLOTS;
const TYPES_BY_SIGIL: Record<string, Type> = { $: "SCALAR", "@": "ARRAY", "%": "HASH", "&": "CODE" };

/** A name within a package, and which of its variables is meant. */
interface Variable {
  name: string;
  type: Type;
}

function typeNamed(value: Value): Type {
  const type = toCharacters(value);
  return Object.hasOwn(SLOTS, type)
    ? (type as Type)
    : fail(`Type must be one of 'SCALAR', 'ARRAY', 'HASH', 'CODE', or 'IO', not '${type}'`);
}

function parseVariable(given: Value): Variable {
  if (given instanceof HashValue) {
    const part = (key: string): Value => given.get(key) ?? fail(`The '${key}' key is required in variable specs`);
    return { name: toCharacters(part("name")), type: typeNamed(part("type")) };
  }
  if (given instanceof Referent) fail("varspec must be a string or a hashref");
  const text = toCharacters(given ?? "") || fail("You must pass a variable name");
  const type = TYPES_BY_SIGIL[text[0]];
  return type ? { name: text.slice(1), type } : { name: text, type: "IO" };
}

function variableIn(given: Value): Variable {
  const variable = parseVariable(given);
  return variable.name.includes("::") ? fail("Variable names may not contain ::") : variable;
}

function fieldsOf(object: Value, method: string): HashValue {
  return object instanceof HashValue ? object : fail(`Can't call ${method} as a class method`);
}

/** A package that has been deleted is made anew. */
function namespaceOf(object: Value): HashValue {
  const fields = fieldsOf(object, "namespace");
  const name = fields.get("name");
  return name === undefined
    ? (fields.get("namespace") as HashValue)
    : glob(`${toCharacters(name)}::`, stashVariable).hash;
}

/** A subclass may have another `namespace`. */
function symbolTable(object: Value): HashValue {
  const method = isBlessed(object) ? findMethod(object.stash as Stash, "namespace") : undefined;
  return method?.traits.pragmas ? hashOf(callScalar(method, [object])) : namespaceOf(object);
}

/** An ordinary hash may serve as a symbol table. As in a package, an entry that is no glob stands for a sub or a constant. */
function globAt(table: HashValue, name: string): Glob {
  if (table instanceof StashHash) return table.symbols.glob(name);
  const key = textFrom(name);
  const entry = table.get(key);
  if (entry instanceof GlobValue) return entry.glob;
  const symbol = temporary(new Glob({ isPlain: true, name: "__ANON__" }, name));
  const prototype = typeof entry === "string" ? entry : undefined;
  if (entry instanceof ScalarReference) setCode(symbol, constantSub(symbol.fullName, [entry.target.get()]));
  else if (entry !== undefined)
    setCode(symbol, entry instanceof Code ? entry : new Code({ name: symbol.fullName, prototype }));
  table.set(key, globItself(symbol));
  return symbol;
}

function existingGlob(object: Value, name: string): Glob | undefined {
  const table = symbolTable(object);
  return table.has(name) ? globAt(table, name) : undefined;
}

/** Built code does not say which variables of a glob it names, so there the scalar is taken to exist, lest it be dropped. */
function referenceIn(symbol: Glob | undefined, type: Type): Value {
  if (!symbol) return undefined;
  if (type !== "SCALAR") return symbol.slots[SLOTS[type]];
  const { scalar } = symbol.slots;
  const isNamed = namedScalars.get(symbol.slots) ?? (symbol.linked && linkedFiles.size > 0);
  const exists = isNamed || scalar.value !== undefined || scalar.magic !== undefined || scalar.count > 1;
  return exists ? scalar.reference() : undefined;
}

function vivify(symbol: Glob, type: Type): Value {
  if (type === "CODE") fail("Don't know how to vivify CODE variables");
  if (type === "IO") return ensureHandle(symbol);
  if (type === "ARRAY") return symbol.name === "ISA" ? parentList(symbol) : symbol.array;
  if (type === "HASH") return symbol.hash;
  namedScalars.set(symbol.slots, true);
  return symbol.scalar.reference();
}

function checkType(value: Value, type: Type): void {
  const actual = value instanceof Referent ? value.type : value instanceof GlobValue ? "GLOB" : "SCALAR";
  const fits = type === "SCALAR" ? !/^(?:ARRAY|HASH|CODE|IO|GLOB)$/.test(actual) : actual === type;
  if (!fits) fail(`${toCharacters(value)} is not of type ${type}`);
}

function add(table: HashValue, { name, type }: Variable, value: Value): void {
  if (value !== undefined) checkType(value, type);
  const symbol = globAt(table, name);
  if (value === undefined) {
    if (type !== "CODE") vivify(symbol, type);
    return;
  }
  // As if from another package, and with no warning of what it replaces.
  const { pragmas } = site;
  site.pragmas = { ...pragmas, package: "" };
  if (type === "CODE" && symbol.slots.code !== value) setCode(symbol, undefined);
  assignGlob(symbol, value instanceof Referent ? value : temporaryCell(value).reference());
  site.pragmas = pragmas;
  if (type === "SCALAR") namedScalars.set(symbol.slots, true);
}

function remove({ slots }: Glob, type: Type): void {
  outdateMethods();
  if (type === "SCALAR") {
    slots.scalar = replace(temporaryCell(), slots.scalar);
    namedScalars.set(slots, false);
  } else slots[SLOTS[type]] = replace(undefined, slots[SLOTS[type]]);
}

/** Each name with its variable of a type, or without a type its glob. */
function entriesOf(object: Value, given: Value): [Value, Value][] {
  const type = given === undefined ? undefined : typeNamed(given);
  const table = symbolTable(object);
  return table.keys().flatMap((key): [Value, Value][] => {
    const name = toCharacters(key);
    const symbol = globAt(table, name);
    if (name.endsWith("::")) stashVariable(symbol);
    const found = type ? referenceIn(symbol, type) : globItself(symbol);
    return found ? [[key, found]] : [];
  });
}

function find(object: Value, variable: Variable): Value {
  return referenceIn(existingGlob(object, variable.name), variable.type);
}

function construct(kind: Value, home: Value): Value {
  if (home === undefined || (home instanceof Referent && !(home instanceof HashValue)))
    fail("Package::Stash->new must be passed the name of the package to access");
  if (!(home instanceof HashValue) && !/^\w+(?:::\w+)*$/.test(toCharacters(home)))
    fail(`${toCharacters(home)} is not a module name`);
  const fields = anonymousHash([home instanceof HashValue ? "namespace" : "name", home]);
  return blessInto(fields, stashNamed(toCharacters(kind)));
}

export default function load(): void {
  defineNatives("Package::Stash::XS", {
    new: ([kind, home]) => construct(kind, home),
    name: ([object]) => fieldsOf(object, "name").get("name") ?? fail("Can't get the name of an anonymous package"),
    namespace: ([object]) => namespaceOf(object),
    add_symbol([object, variable, value]) {
      add(symbolTable(object), variableIn(variable), value);
      return [];
    },
    has_symbol([object, given]) {
      const { name, type } = variableIn(given);
      const symbol = existingGlob(object, name);
      return symbol && Number(referenceIn(symbol, type) !== undefined);
    },
    get_symbol: ([object, variable]) => find(object, variableIn(variable)),
    get_or_add_symbol([object, given]) {
      const variable = variableIn(given);
      return find(object, variable) ?? vivify(globAt(symbolTable(object), variable.name), variable.type);
    },
    remove_symbol([object, given]) {
      const { name, type } = variableIn(given);
      const symbol = existingGlob(object, name);
      if (symbol) remove(symbol, type);
      return [];
    },
    remove_glob([object, name]) {
      symbolTable(object).delete(name);
      return [];
    },
    list_all_symbols: ([object, type]) => entriesOf(object, type).map(([name]) => name),
    get_all_symbols: ([object, type]) =>
      type === undefined ? symbolTable(object) : anonymousHash(entriesOf(object, type).flat()),
  });
}
