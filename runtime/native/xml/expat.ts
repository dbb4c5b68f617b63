import { blessInto } from "../../ops/objects.ts";
import { callScalar, callValue } from "../../symbols/calls.ts";
import { arrayAt, hashAt } from "../../symbols/dereference.ts";
import { GlobValue } from "../../symbols/glob.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { glob, stashNamed } from "../../symbols/stash.ts";
import { type ArrayValue, anonymousArray } from "../../values/array.ts";
import { isTrue, toCharacters, toInteger } from "../../values/convert.ts";
import { DualValue } from "../../values/dual.ts";
import { fail } from "../../values/errors.ts";
import { anonymousHash, type HashValue } from "../../values/hash.ts";
import { swept, temporary } from "../../values/lifetime.ts";
import { Referent } from "../../values/referent.ts";
import { temporaryCell } from "../../values/scalar.ts";
import { utf8 } from "../../values/text.ts";
import { type Text, type Value, VOID } from "../../values/value.ts";
import { internalBytes } from "../internal-bytes.ts";
import type { Encoding } from "./encodings.ts";
import { FAULTS } from "./errors.ts";
import type { Attribute, ContentModel, Entity, Handlers, Name } from "./events.ts";
import type { Location } from "./input.ts";
import { XmlParser } from "./parser.ts";

// XML::Parser::Expat's side of a parser: it calls the handlers in Perl, and keeps the object's fields up to date.

export const HOME = "XML::Parser::Expat";
const CHUNK = 32768;
const MODEL_TYPES = ["EMPTY", "ANY", "MIXED", "NAME", "CHOICE", "SEQ"];

/** By the objects in `%Encoding_Table`. */
export const encodingMaps = new WeakMap<Referent, Encoding>();

function findEncoding(name: string): Encoding | undefined {
  const table = glob(`${HOME}::Encoding_Table`).hash;
  if (!table.has(name.toUpperCase())) callScalar(glob(`${HOME}::load_encoding`).slots.code, [name]);
  return encodingMaps.get(table.get(name.toUpperCase()) as Referent);
}

function flagged(characters: string | undefined): Text | undefined {
  return characters === undefined ? undefined : utf8(characters);
}

/** A name whose number is the place of its namespace in a list. */
export function namespacedName(name: Text, namespace: Value, table: HashValue, list: ArrayValue): Value {
  if (!table.has(namespace)) table.set(namespace, list.push(namespace) - 1);
  return new DualValue(toInteger(table.get(namespace)), name);
}

function modelObject({ type, name, quantifier, children }: ContentModel): Value {
  const fields = anonymousHash(["Type", MODEL_TYPES.indexOf(type) + 1]);
  if (name) fields.set("Tag", utf8(name));
  if (quantifier) fields.set("Quant", quantifier);
  if (children?.length) fields.set("Children", anonymousArray(children.map(modelObject)));
  return blessInto(fields, stashNamed("XML::Parser::ContentModel"));
}

/** The chunks of a handle, which has a `read` method. */
export function* chunksOf(handle: Value): Generator<string> {
  for (;;) {
    const buffer = temporaryCell("");
    const count = scalarMethod("read", handle, buffer, CHUNK) ?? fail("read error");
    if (!isTrue(count)) return;
    yield internalBytes(buffer.get());
  }
}

/** For each kind of handler in Perl, what it is passed after the object. */
const OPERANDS: {
  [Event in keyof Handlers]: (this: Expat, ...given: Parameters<Required<Handlers>[Event]>) => Value[];
} = {
  Char: (text) => [utf8(text)],
  Default: (text) => [utf8(text)],
  Comment: (text) => [utf8(text)],
  Proc: (target, data) => [utf8(target), utf8(data)],
  CdataStart: () => [],
  CdataEnd: () => [],
  DoctypeFin: () => [],
  XMLDecl: ({ version, encoding, standalone }) => [
    flagged(version),
    flagged(encoding),
    standalone && standalone === "yes",
  ],
  Doctype: (name, identifiers, hasSubset) => [
    ...[name, identifiers.system, identifiers.public].map(flagged),
    hasSubset,
  ],
  Element: (name, model) => [utf8(name), modelObject(model)],
  Unparsed: (entity) => [entity.name, entity.base, entity.system, entity.public, entity.notation].map(flagged),
  Entity: (entity) => [
    ...[entity.name, entity.value, entity.system, entity.public, entity.notation].map(flagged),
    ...(entity.isParameter ? [true] : []),
  ],
  Attlist: (element, { name, type, keyword, value }) => [
    ...[element, name, type, value === undefined ? keyword : `'${value}'`].map(flagged),
    ...(keyword === "#FIXED" ? [true] : []),
  ],
  Notation(name, identifiers) {
    const operands = [name, this.parser.document.base, identifiers.system, identifiers.public].map(flagged);
    return operands.slice(0, operands.findLastIndex((operand) => operand !== undefined) + 1);
  },
};

export class Expat {
  readonly parser: XmlParser;
  /** Twice the number of attributes that the latest start tag spells out. */
  specified = 0;
  private serial = 0;
  private readonly serials: number[] = [];
  private skipsUntil = 0;
  private isFinished = false;

  /** `held` has the handlers in Perl by name, and until it is released the object as `self`. */
  constructor(
    private readonly self: HashValue,
    readonly held: HashValue,
    encoding: string | undefined,
    namespaces: boolean,
  ) {
    const parsesParameters = isTrue(self.get("ParseParamEnt"));
    const complain = (fault: keyof typeof FAULTS): void => this.complain(FAULTS[fault][1]);
    this.parser = new XmlParser({ encoding, namespaces, parsesParameters, findEncoding, complain });
    held.set("self", self);
    this.connect();
  }

  get location(): Location {
    const { input } = this.parser.document;
    return input.size > 0 ? input.locate(input.eventStart) : { line: 1, column: 0, byte: -1 };
  }

  get elementIndex(): number {
    return this.serials.at(-1) ?? 0;
  }

  /** Gives the old one. */
  setHandler(name: string, handler: Value): Value {
    const old = temporary(this.held.get(name));
    this.held.set(name, handler);
    if (name === "Default" && isTrue(this.self.get("NoExpand"))) this.parser.document.expandsEntities = false;
    this.connect();
    return old;
  }

  skipUntil(index: number): void {
    if (index > this.serial) this.skipsUntil = index;
    this.connect();
  }

  finish(): void {
    this.isFinished = true;
    this.connect();
  }

  private call(name: string, operands: Value[]): void {
    const handler = this.held.get(name);
    if (isTrue(handler)) swept(() => void callValue(handler, [this.self, ...operands], VOID));
  }

  private connect(): void {
    const handlers: Handlers = {
      Start: (name, attributes) => this.start(name, attributes),
      End: () => this.end(),
      NamespaceStart: (prefix, namespace) =>
        void scalarMethod("NamespaceStart", this.self, flagged(prefix || undefined), flagged(namespace || undefined)),
      NamespaceEnd: (prefix) => void scalarMethod("NamespaceEnd", this.self, flagged(prefix || undefined)),
    };
    const isWanted = (name: string): boolean => this.skipsUntil === 0 && isTrue(this.held.get(name));
    for (const [name, operands] of Object.entries(OPERANDS)) {
      const handler = (...given: never[]): void =>
        this.call(name, (operands as (...given: never[]) => Value[]).apply(this, given));
      if (isWanted(name)) Object.assign(handlers, { [name]: handler });
    }
    if (isWanted("ExternEnt")) handlers.ExternEnt = (entity, parse) => this.external(entity, parse);
    this.parser.document.handlers = this.isFinished ? {} : handlers;
  }

  private nameOf({ local, namespace }: Name): Value {
    if (namespace === undefined) return utf8(local);
    return namespacedName(
      utf8(local),
      utf8(namespace),
      hashAt(this.self, "Namespace_Table"),
      arrayAt(this.self, "Namespace_List"),
    );
  }

  private start(name: Name, attributes: Attribute[]): void {
    this.serials.push(++this.serial);
    if (this.serial === this.skipsUntil) {
      this.skipsUntil = 0;
      this.connect();
    }
    const element = this.nameOf(name);
    const operands = [element];
    for (const attribute of attributes) operands.push(this.nameOf(attribute.name), utf8(attribute.value));
    this.specified = 2 * attributes.filter(({ isDefault }) => !isDefault).length;
    if (this.skipsUntil === 0) this.call("Start", operands);
    arrayAt(this.self, "Context").push(element);
    if (this.parser.document.settings.namespaces) arrayAt(this.self, "New_Prefixes").assign([]);
  }

  private end(): void {
    const element = arrayAt(this.self, "Context").pop();
    if (this.skipsUntil === 0) this.call("End", [element]);
    this.serials.pop();
  }

  private external(entity: Entity, parse: (bytes: string) => boolean): boolean {
    const names = [entity.base, entity.system, ...(entity.public === undefined ? [] : [entity.public])];
    const found = callScalar(this.held.get("ExternEnt"), [this.self, ...names.map(flagged)]);
    if (found === undefined) this.complain("Handler couldn't resolve external entity");
    if (found === undefined) return false;
    const isHandle = found instanceof Referent || found instanceof GlobValue;
    const wasRead = parse(isHandle ? [...chunksOf(found)].join("") : internalBytes(found));
    this.call("ExternEntFin", []);
    return wasRead;
  }

  private complain(message: string): void {
    const { line, column, byte } = this.location;
    const lines = this.self.get("ErrorContext");
    const context =
      lines === undefined ? "" : `:\n${toCharacters(scalarMethod("position_in_context", this.self, lines) ?? "")}`;
    const earlier = toCharacters(this.self.get("ErrorMessage") ?? "");
    this.self.set("ErrorMessage", `${earlier}\n${message} at line ${line}, column ${column}, byte ${byte}${context}`);
  }
}
