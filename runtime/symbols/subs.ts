import type { ArrayValue } from "../values/array.ts";
import { type Body, Code, type Entry, type Traits } from "../values/code.ts";
import { hooks } from "../values/hooks.ts";
import { keep, nested, resumeAt, retain, retainAll, temporary } from "../values/lifetime.ts";
import { listOrLast } from "../values/lists.ts";
import { site } from "../values/site.ts";
import { type Context, type Item, LIST, type Result, SCALAR, type Value } from "../values/value.ts";
import { invoke } from "./calls.ts";
import { setCode, warnOfMismatch, warnRedefined } from "./glob-assignment.ts";
import { glob, mainStash, outdateSub, passingGlob } from "./stash.ts";

/** `sub name {...}`, or without a body `sub name;`. References to a sub that was only declared see the definition. */
export function defineSub(written: Traits, body?: Body): Code {
  const symbol = passingGlob(written.name);
  // A sub that is defined through an alias, of its glob or of its package, is named after the original.
  const name = symbol.slots.owner.fullName;
  const traits = name === written.name ? written : { ...written, name };
  const old = symbol.slots.code;
  if (old?.traits.supersedes && old.traits.supersedes === traits.pragmas?.file) return old;
  if (old && (body || traits.prototype !== undefined)) warnOfMismatch(written.name, old, traits.prototype);
  if (old?.body && !body) {
    if (traits.lvalue && !old.traits.pragmas) old.traits = { ...old.traits, lvalue: true };
    if (traits.attributes) old.traits = { ...old.traits, attributes: traits.attributes };
    return old;
  }
  // A declaration that was imported stays its own package's.
  const isForeign = body !== undefined && old?.traits.name !== name && symbol.imported.includes("&");
  if (old) {
    const { line } = site;
    site.line = traits.braceLine ?? traits.line ?? line;
    warnRedefined(symbol.name, old, traits.constant, isForeign);
    site.line = line;
  }
  if (old && !old.body && !isForeign) {
    if (body && symbol.home !== mainStash) symbol.entry = "glob";
    old.traits = { ...traits, lvalue: traits.lvalue ?? old.traits.lvalue };
    old.body = body;
    outdateSub(symbol);
    return old;
  }
  const code = new Code(traits, body);
  // A built module looks its globs up before it defines anything, so there a call may have come first.
  const isBare = symbol.entry === "none" && !traits.lvalue && (!body || (symbol.home === mainStash && !symbol.linked));
  setCode(symbol, code);
  if (isBare) symbol.entry = "bare";
  return code;
}

/** A sub written in TypeScript. If it returns an array to a scalar context, the last item is taken. */
export type Native = (values: Value[], context: Context, args: ArrayValue) => Result | void;

/** @inline */
export function resultOf(result: Result | void, context: Context): Result {
  return keep(Array.isArray(result) ? listOrLast(context, result) : (result as Value));
}

export function nativeSub(name: string, native: Native, prototype?: string): Code {
  const body: Body = (args, context) => resultOf(native(args.values(), context, args), context);
  const copies = native.length === 1 || native.length === 2;
  if (copies) body.native = native as Body["native"];
  return new Code({ name, prototype, copies }, body);
}

/** `key` is a name, perhaps with a prototype: `"first(&@)"`. */
function defineIn(home: string, key: string, make: (name: string, prototype?: string) => Code): void {
  const [, last, prototype] = /^(.+?)(?:\(([^()]*)\))?$/.exec(key) as RegExpExecArray;
  setCode(glob(`${home}::${last}`), make(`${home}::${last}`, prototype));
}

declare module "../values/hooks.ts" {
  interface Hooks {
    /** Lets a build see which subs of the runtime are called, and a trained bundle make up for those that it lacks. */
    adaptNative?: (name: string, native: Native) => Native;
  }
}

/** Defines subs of a package, by their names and prototypes. */
export function defineNatives(home: string, natives: Record<string, Native>): void {
  for (const [key, native] of Object.entries(natives))
    defineIn(home, key, (name, prototype) => nativeSub(name, hooks.adaptNative?.(name, native) ?? native, prototype));
}

/** A sub of the runtime that takes its arguments as themselves. It never looks at the call stack, and so needs no frame. */
export type InPlace = (items: Item[]) => Result;

export function defineInPlace(home: string, natives: Record<string, InPlace>): void {
  for (const [key, native] of Object.entries(natives)) {
    const body: Body = (args, context) => resultOf(native(args.cells()), context);
    body.positional = (context, ...items) => resultOf(native(items), context);
    defineIn(home, key, (name, prototype) => new Code({ name, prototype }, body));
  }
}

/** Lets subs of the runtime that never look at the call stack be called without a frame or a list. V8 can inline such an entry. */
export function withEntries(home: string, entries: Record<string, Entry>): void {
  for (const [name, entry] of Object.entries(entries))
    (glob(`${home}::${name}`).slots.code?.body as Body).positional = entry;
}

/** A sub with an empty prototype that returns these values. */
export function constantSub(name: string, values: Value[], isShared = false): Code {
  retainAll(values);
  const body: Body =
    values.length === 1
      ? () => values[0]
      : (_args, context) => (context === LIST ? values.slice() : values.length || undefined);
  return new Code({ name, prototype: "", constant: values, isShared }, body);
}

export function defineConstants(home: string, constants: Record<string, Value>, areShared = true): void {
  for (const [name, value] of Object.entries(constants))
    setCode(glob(`${home}::${name}`), constantSub(`${home}::${name}`, [value], areShared));
}

/** The variable of a `my sub`, which gets its body when its scope is entered. */
export function lexicalSub(name: string, prototype?: string): Code {
  return retain(new Code({ name, prototype }));
}

export function defineLexicalSub(code: Code, definition: Code): void {
  const { name, pragmas, line, constant } = definition.traits;
  if (code.body && pragmas && line && code.traits !== definition.traits) {
    nested(() => {
      resumeAt(pragmas, line);
      warnRedefined(name, code, constant);
    });
  }
  code.traits = definition.traits;
  code.body = definition.body;
  code.captures = retainAll(definition.captures?.filter((captured) => captured !== code) ?? []);
}

/** `sub : const {...}` is called once, when it is made. */
export function constantResult(code: Code): Code {
  return temporary(constantSub(code.traits.name, [invoke(code, [], SCALAR) as Value]));
}

/** `sub () { $x }` is a constant, with the value that the variable has when it is made. */
export function constantClosure(name: string, value: Value): Code {
  const code = temporary(constantSub(name, [value]));
  code.captures = [value];
  return code;
}
