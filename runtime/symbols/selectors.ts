import type { Body, Code, Positional } from "../values/code.ts";
import type { HashValue } from "../values/hash.ts";
import { hooks } from "../values/hooks.ts";
import { temporary } from "../values/lifetime.ts";
import { nothing } from "../values/lists.ts";
import type { Referent } from "../values/referent.ts";
import { isCell, valueIn } from "../values/scalar.ts";
import { type Field, field } from "../values/shape.ts";
import type { Context, Item, Result, Value } from "../values/value.ts";
import { beginCall, endCall, invoke } from "./calls.ts";
import { lendArguments } from "./frames.ts";
import { isKindOf } from "./inheritance.ts";
import { mayNameHandle, methodFor } from "./methods.ts";
import { knownStash, type Method, type Stash, symbols } from "./stash.ts";

/** A method's name as a program spells it, with its place in each class's table of the methods that have been called. */
export class Selector {
  /** Given at the first call, so that names which are never called take no room. */
  index = -1;
  /** Stands in for a method that does not take its arguments one by one, or has not been looked up. */
  readonly entry: Positional = (context, ...values) => send(this, values, context);

  constructor(readonly name: string) {}
}

const selectors = new Map<string, Selector>();
let indexes = 0;

/** The name has no package in it. */
export function selector(name: string): Selector {
  if (!selectors.has(name)) selectors.set(name, new Selector(name));
  return selectors.get(name) as Selector;
}

/** A field that is missing, or has magic, is left to the sub itself. */
function reader(key: Field): Method["shortcut"] {
  return (invocant, items) => {
    if (items.length !== 1 || invocant.isHash !== true || hooks.overloadsDereference === true) return null;
    const item = (invocant as HashValue).peek(key);
    if (typeof item !== "object") return item ?? null;
    if (!isCell(item)) return temporary(item);
    return item.magic === undefined ? temporary(item.value) : null;
  };
}

function isaShortcut(invocant: Referent, items: Item[]): Value | null {
  const kind = items[1];
  return items.length === 2 && typeof kind === "string" ? isKindOf(invocant, kind) : null;
}

function shortcutFor({ traits }: Code): Method["shortcut"] {
  if (traits.reads !== undefined) return reader(field(traits.reads));
  return traits.name === "UNIVERSAL::isa" && !traits.pragmas ? isaShortcut : undefined;
}

/** Only what the class's own cache holds is remembered: not an AUTOLOAD, nor the method of a handle that has a class's name. */
function sendAfresh(
  method: Selector,
  invocant: Value,
  stash: Stash | undefined,
  items: Item[],
  context: Context,
): Result {
  const code = methodFor(method.name, items, invocant);
  if (
    code &&
    stash?.generation === symbols.generation &&
    stash.methods.get(method.name) === code &&
    !mayNameHandle(stash.name)
  ) {
    if (method.index < 0) method.index = indexes++;
    stash.selected[method.index] = { code, entry: code.body?.entry, shortcut: shortcutFor(code) };
  }
  return code === undefined ? nothing(context) : invoke(code, items, context);
}

function knownClassOf(invocant: Value): Stash | undefined {
  if (typeof invocant === "object") return (invocant as Referent).stash as Stash | undefined;
  return typeof invocant === "string" && invocant !== "" ? knownStash(invocant) : undefined;
}

function knownMethod({ index }: Selector, stash: Stash | undefined): Method | undefined {
  return index >= 0 && stash !== undefined && stash.generation === symbols.generation
    ? stash.selected[index]
    : undefined;
}

/** `callMethod` for a constant name. */
export function send(method: Selector, items: Item[], context: Context): Result {
  const invocant = valueIn(items[0]);
  const stash = knownClassOf(invocant);
  const known = knownMethod(method, stash);
  if (known === undefined || known.code.body === undefined) return sendAfresh(method, invocant, stash, items, context);
  if (known.shortcut !== undefined && typeof invocant === "object") {
    const result = known.shortcut(invocant as Referent, items);
    if (result !== null) return result;
  }
  const { code } = known;
  const frame = beginCall(code, context);
  return endCall(frame, code, (code.body as Body)(lendArguments(frame, items), context));
}

/** What to call for a method in a closed program, with the invocant as the first value. */
export function methodEntry(method: Selector, invocant: Value): Positional {
  return knownMethod(method, knownClassOf(invocant))?.entry ?? method.entry;
}
