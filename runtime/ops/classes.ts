import { invoke } from "../symbols/calls.ts";
import { setCode } from "../symbols/glob-assignment.ts";
import { callMethod } from "../symbols/methods.ts";
import { glob, type Stash, stashNamed } from "../symbols/stash.ts";
import { type Native, nativeSub } from "../symbols/subs.ts";
import { ArrayValue, array } from "../values/array.ts";
import { type Body, Code, type Traits } from "../values/code.ts";
import { isTrue, toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { HashValue, hash } from "../values/hash.ts";
import { releaseAll, retain, temporary } from "../values/lifetime.ts";
import { listOf } from "../values/lists.ts";
import { usePart } from "../values/optional-parts.ts";
import { Referent } from "../values/referent.ts";
import { setReadOnly } from "../values/restricted.ts";
import { Scalar, scalar } from "../values/scalar.ts";
import { textFrom } from "../values/text.ts";
import { LIST, SCALAR, type Value, VOID } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import { pairsOf } from "./containers.ts";
import { blessInto } from "./objects.ts";
import { failCount } from "./signatures.ts";

// The `class` feature. Its methods are subs that start with `checkInvocant`, and with `holdField` for each field they use.

interface FieldPart {
  is: "field";
  sigil: "$" | "@" | "%";
  name: string;
  /** The name of its argument to the constructor. */
  param?: string;
  /** With `//=` or `||=`, the initializer also replaces an argument that is undefined, or false. */
  replaces?: "//" | "||";
  reader?: string;
  writer?: string;
}

/** What the compiler meets of a class, in order. */
export type ClassPart =
  { is: "start"; parent?: string; parentVersion?: string } | FieldPart | { is: "ADJUST" } | { is: "end" };

interface Field extends FieldPart {
  initializer: Code | undefined;
}

type Storage = Scalar | ArrayValue | HashValue;

class Class {
  state: "named" | "open" | "complete" = "named";
  /** Its ancestors from the first, and itself. */
  lineage: Class[] = [this];
  readonly fields: Field[] = [];
  readonly adjusters: Code[] = [];
  /** Where its own fields start in an instance. That is known once there is one. */
  offset = 0;
  /** What making an instance takes, with all that is inherited. */
  plan: { stash: Stash; fields: Field[]; adjusters: Code[] } | undefined = undefined;

  constructor(readonly name: string) {}
}

export class Instance extends Referent {
  count = 0;

  constructor(
    readonly kind: Class,
    readonly fields: Storage[],
  ) {
    super();
  }

  get type(): string {
    return "OBJECT";
  }

  override free(): void {
    if (this.expire()) releaseAll(this.fields);
  }
}

const classes = new Map<string, Class>();

export function classNamed(name: string): Class {
  const known = classes.get(name) ?? new Class(name);
  classes.set(name, known);
  return known;
}

export function checkInvocant(home: Class, invocant: Value, method: string): void {
  if (!(invocant instanceof Instance)) fail(`Cannot invoke method "${method}" on a non-instance`);
  const { kind } = invocant;
  if (kind !== home && !kind.lineage.includes(home))
    fail(`Cannot invoke a method of "${home.name}" on an instance of "${kind.name}"`);
}

/** A field of an invocant that has been checked, with a count for the method. */
export function holdField(home: Class, invocant: Value, index: number): Storage {
  return retain((invocant as Instance).fields[home.offset + index]);
}

function planFor(kind: Class): NonNullable<Class["plan"]> {
  const fields: Field[] = [];
  for (const part of kind.lineage) {
    if (part.state !== "complete") fail(`Cannot create an object of incomplete class "${part.name}"`);
    part.offset = fields.length;
    fields.push(...part.fields);
  }
  return { stash: stashNamed(kind.name), fields, adjusters: kind.lineage.flatMap(({ adjusters }) => adjusters) };
}

/** Takes the field's argument out of `given`. */
function initialValue(self: Instance, { param, replaces, initializer }: Field, given: Map<string, Value>): Value {
  if (param !== undefined) {
    const value = given.get(param);
    const isGiven = given.delete(param);
    if (replaces === "||" ? isTrue(value) : replaces ? value !== undefined : isGiven) return value;
    if (!initializer) fail(`Required parameter '${param}' is missing for "${self.kind.name}" constructor`);
  }
  return initializer && (invoke(initializer, [self], SCALAR) as Value);
}

function fill(self: Instance, storage: ArrayValue | HashValue, initializer: Code): void {
  const values = listOf(invoke(initializer, [self], LIST));
  const isOdd = storage instanceof HashValue && values.length % 2 === 1;
  if (isOdd) warnIf("misc", "Odd number of elements in hash field initialization");
  storage.assign(isOdd ? [...values, undefined] : values);
}

function construct(kind: Class, values: Value[]): Instance {
  const { stash, fields, adjusters } = (kind.plan ??= planFor(kind));
  if (values.length % 2 === 0 && values.length > 0)
    warnIf("misc", `Odd number of arguments passed to "${kind.name}" constructor`, true);
  const given = new Map<string, Value>();
  for (let index = 1; index < values.length; index += 2) given.set(toCharacters(values[index]), values[index + 1]);
  const storages = fields.map(({ sigil }) => (sigil === "$" ? scalar() : sigil === "@" ? array() : hash()));
  const self = blessInto(temporary(new Instance(kind, storages)), stash);
  for (let index = 0; index < fields.length; index++) {
    const [field, storage] = [fields[index], storages[index]];
    if (storage instanceof Scalar) storage.set(initialValue(self, field, given));
    else if (field.initializer) fill(self, storage, field.initializer);
  }
  for (const adjuster of adjusters) invoke(adjuster, [self], VOID);
  if (given.size > 0)
    fail(`Unrecognized parameters for "${kind.name}" constructor: ${[...given.keys()].sort().join(", ")}`);
  return self;
}

function defineMethod({ name: home }: Class, name: string, native: Native): void {
  setCode(glob(`${home}::${name}`), nativeSub(`${home}::${name}`, native));
}

function admitInstance(object: object): void {
  if (!(object instanceof Instance)) fail("Attempt to bless into a class");
}

/** An `@ISA` that cannot change need not watch for changes. */
function lock(parents: ArrayValue): void {
  Object.setPrototypeOf(parents, ArrayValue.prototype);
  if (parents.size() > 0) setReadOnly(parents.cell(0), true);
  setReadOnly(parents, true);
}

function start(kind: Class, parentName: string | undefined, parentVersion: string | undefined): void {
  const { name } = kind;
  if (kind.state !== "named") fail(`Cannot reopen existing class "${name}"`);
  const parents = glob(`${name}::ISA`).array;
  if (parents.size() > 0) fail(`Cannot create class ${name} as it already has a non-empty @ISA`);
  if (parentName !== undefined) {
    const parent = classNamed(parentName);
    if (parent.state === "named") fail(`Class :isa attribute requires a class but "${parentName}" is not one`);
    if (parentVersion !== undefined) callMethod("VERSION", [textFrom(parentName), parentVersion], VOID);
    kind.lineage = [...parent.lineage, kind];
    parents.push(textFrom(parentName));
  }
  kind.state = "open";
  lock(parents);
  stashNamed(name).admit = admitInstance;
  defineMethod(kind, "new", (values) => construct(kind, values));
}

function addField(kind: Class, field: Field): void {
  const { sigil, name, param, reader, writer } = field;
  if (param !== undefined && kind.lineage.some(({ fields }) => fields.some((other) => other.param === param)))
    fail(`Cannot assign :param(${param}) to field ${sigil}${name} because that name is already in use`);
  const index = kind.fields.push(field) - 1;
  const storageFor = (method: string, values: Value[], count: number): Storage => {
    checkInvocant(kind, values[0], method);
    if (values.length !== count) failCount(`${kind.name}::${method}`, values.length, count, count, false);
    return (values[0] as Instance).fields[kind.offset + index];
  };
  if (reader !== undefined)
    defineMethod(kind, reader, (values, context) => {
      const storage = storageFor(reader, values, 1);
      if (storage instanceof Scalar) return storage.get();
      if (context !== LIST) return storage.size();
      return storage instanceof HashValue ? pairsOf(storage) : storage.values();
    });
  if (writer !== undefined)
    defineMethod(kind, writer, (values) => {
      (storageFor(writer, values, 2) as Scalar).set(values[1]);
      return values[0];
    });
}

/** The sub, if there is one, is an ADJUST block or a field's initializer. */
export function defineClassPart(name: string, part: ClassPart, traits?: Traits, body?: Body): Code | undefined {
  usePart("class");
  const kind = classNamed(name);
  const code = traits && retain(new Code(traits, body));
  if (part.is === "start") start(kind, part.parent, part.parentVersion);
  else if (part.is === "field") addField(kind, { ...part, initializer: code });
  else if (part.is === "end") kind.state = "complete";
  else if (code) kind.adjusters.push(code);
  return code;
}
