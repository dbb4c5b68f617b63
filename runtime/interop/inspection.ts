// How Perl's values look in `console.log` and in a debugger. Looking runs no Perl and changes no count.

import { ArrayValue } from "../values/array.ts";
import { Code } from "../values/code.ts";
import { toCharacters } from "../values/convert.ts";
import { HashValue } from "../values/hash.ts";
import { Referent } from "../values/referent.ts";
import { isCell, Scalar, ScalarReference } from "../values/scalar.ts";
import { Boxed, type Item } from "../values/value.ts";
import { declaredFields } from "./fields.ts";

export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");
/** A getter, which a debugger lists among an object's properties. */
export const CONTENTS: unique symbol = Symbol("contents");

/** A handle stands for the JavaScript value that it has under this key. */
export const SHOWN_AS: unique symbol = Symbol("shown as");

const MOST_DEPTH = 200;

/** Consoles take an object's name from its constructor, or from its tag. */
function ofClass<T extends object>(name: string | undefined, contents: T): T {
  if (name === undefined) return contents;
  const kind = Array.isArray(contents) ? class extends Array {} : class {};
  const { prototype } = Object.defineProperty(kind, "name", { value: name });
  return Object.setPrototypeOf(contents, Object.defineProperty(prototype, Symbol.toStringTag, { value: name }));
}

function storedIn(referent: Referent): [string, Item][] {
  if (referent instanceof HashValue) return referent.names().map((name) => [name, referent.read(name)]);
  if (referent instanceof ArrayValue) return Object.entries(referent.items.slice(referent.offset));
  if (referent instanceof ScalarReference) return [["value", referent.target]];
  if (referent instanceof Code) return [["sub", referent.traits.name]];
  if (referent.type === "REGEXP") return [["pattern", referent.scalarView?.()]];
  return [...declaredFields(referent)];
}

/** A deep copy for the eye. What is tied or special shows as such, since reading it may run Perl. */
export function contentsOf(item: Item, copies: Map<Referent, object> = new Map(), depth = 0): unknown {
  if (isCell(item)) {
    const { magic } = item;
    if (magic?.incidental) item.get();
    const isStored = !magic || magic.transparent || magic.incidental || item.value instanceof Referent;
    return isStored ? contentsOf(item.value, copies, depth) : ofClass("magical", {});
  }
  if (!(item instanceof Referent))
    return item instanceof Boxed ? (item.isNumber ? item.asNumber() : toCharacters(item)) : item;
  if (SHOWN_AS in item) return item[SHOWN_AS];
  // A debugger asks for the rest when it is opened.
  if (depth > MOST_DEPTH) return item;
  const known = copies.get(item);
  if (known) return known;
  const isPlain = item instanceof HashValue || item instanceof ArrayValue;
  const name = item.stash?.name ?? (isPlain ? undefined : item.type);
  if ("magical" in item) return ofClass(`tied ${name ?? item.type}`, {});
  const copy = ofClass(name, item instanceof ArrayValue ? new Array(item.size()) : {});
  copies.set(item, copy);
  for (const [key, stored] of storedIn(item))
    Object.defineProperty(copy, key, { value: contentsOf(stored, copies, depth + 1), enumerable: true });
  return copy;
}

/** Gives the heirs of a prototype the look of their contents. */
export function showContents(prototype: object, contents: (heir: never) => unknown): void {
  function shown(this: never): unknown {
    return contents(this);
  }
  Object.defineProperties(prototype, {
    [INSPECT]: { value: shown, configurable: true },
    [CONTENTS]: { get: shown, configurable: true },
  });
}

/** A custom formatter of a browser's devtools, which answers in JsonML. */
const FORMATTER = {
  header(object: { [CONTENTS]?: unknown }): unknown {
    if (!(CONTENTS in object)) return null;
    const contents = object[CONTENTS];
    return ["span", {}, contents === undefined ? "undef" : ["object", { object: contents }]];
  },
  hasBody: (): boolean => false,
};

/** Makes the variables of emitted code readable too. */
export function showValues(): void {
  if (CONTENTS in Scalar.prototype) return;
  for (const { prototype } of [Referent, Scalar]) showContents(prototype, (item: Item) => contentsOf(item));
  if (!("document" in globalThis)) return;
  const page: { devtoolsFormatters?: object[] } = globalThis as object;
  page.devtoolsFormatters = [...(page.devtoolsFormatters ?? []), FORMATTER];
}
