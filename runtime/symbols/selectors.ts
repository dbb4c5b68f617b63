import type { Code } from "../values/code.ts";
import { nothing } from "../values/lists.ts";
import type { Referent } from "../values/referent.ts";
import { valueIn } from "../values/scalar.ts";
import type { Context, Item, Result } from "../values/value.ts";
import { invoke } from "./calls.ts";
import { methodFor } from "./methods.ts";
import { type Stash, stashesByName, symbols } from "./stash.ts";

/** A method's name as a program spells it, with its place in each class's table of the methods that have been called. */
export class Selector {
  /** Given at the first call, so that names which are never called take no room. */
  index = -1;
  constructor(readonly name: string) {}
}

const selectors = new Map<string, Selector>();
let indexes = 0;

/** The name has no package in it. */
export function selector(name: string): Selector {
  if (!selectors.has(name)) selectors.set(name, new Selector(name));
  return selectors.get(name) as Selector;
}

/** Only what the class's own cache holds is remembered: not an AUTOLOAD, nor the method of a handle that has a class's name. */
function select(method: Selector, stash: Stash | undefined, items: Item[]): Code | undefined {
  const code = methodFor(method.name, items);
  if (
    stash?.generation === symbols.generation &&
    stash.methods.get(method.name) === code &&
    !stash.name.startsWith("STD")
  ) {
    if (method.index < 0) method.index = indexes++;
    stash.selected[method.index] = code;
  }
  return code;
}

/** `callMethod` for a constant name. */
export function send(method: Selector, items: Item[], context: Context): Result {
  const invocant = valueIn(items[0]);
  const stash =
    typeof invocant === "object"
      ? ((invocant as Referent).stash as Stash | undefined)
      : typeof invocant === "string" && invocant !== ""
        ? stashesByName.get(invocant)
        : undefined;
  const { index } = method;
  let code =
    index >= 0 && stash !== undefined && stash.generation === symbols.generation ? stash.selected[index] : undefined;
  if (code === undefined || code.body === undefined) code = select(method, stash, items);
  return code === undefined ? nothing(context) : invoke(code, items, context);
}
