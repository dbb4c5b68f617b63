import { Code } from "../values/code.ts";
import { toCharacters } from "../values/convert.ts";
import { fail } from "../values/errors.ts";
import { hooks } from "../values/hooks.ts";
import { listOf, nothing } from "../values/lists.ts";
import { memoized } from "../values/memo.ts";
import { Referent } from "../values/referent.ts";
import { isCell, type ScalarReference, valueIn } from "../values/scalar.ts";
import { site } from "../values/site.ts";
import { type Context, type Item, LIST, type Result, SCALAR, type Value } from "../values/value.ts";
import { warnIf } from "../values/warnings.ts";
import { autoloading, invoke } from "./calls.ts";
import { Glob, GlobValue } from "./glob.ts";
import { ancestorsOf, findMethod } from "./inheritance.ts";
import { absentStash, findGlob, findStash, outdateMethods, qualify, type Stash, stashNamed } from "./stash.ts";
import { defineUniversal } from "./universal.ts";

/** A cached `SUPER::name` is for calls compiled in that class, not for calls on its objects. */
const COLON = 58;
/** Names of methods may be data. */
const MOST_AUTOLOADS = 1000;

/** The names, without their packages, that have led to a handle. */
const handleNames = new Set<string>();

/** One from `gensym` or `open my $file` is in no package, so no name leads to it. */
function noteHandle({ home, name, slots }: Glob): void {
  if (handleNames.has(name) || (home as Stash).globs?.get(name)?.slots !== slots) return;
  handleNames.add(name);
  outdateMethods();
}

defineUniversal();
hooks.handleSet = noteHandle;

/** A handle comes before a class of the same name. */
export function mayNameHandle(name: string): boolean {
  return name.startsWith("STD") || handleNames.has(name.slice(name.lastIndexOf(":") + 1));
}

/** The class in which a method call on this invocant starts. A handle's name or glob is replaced by a reference. */
function classFor(items: Item[], invocant: Value, method: string): Stash {
  if (items.length === 0) invocant = "";
  if (invocant === undefined) fail(`Can't call method "${method}" on an undefined value`);
  let handle: Glob | undefined = invocant instanceof GlobValue ? invocant.glob : undefined;
  if (invocant instanceof Referent) {
    if (invocant.stash) return invocant.stash as Stash;
    if (invocant instanceof Glob) handle = invocant;
    else if (invocant.type === "GLOB") return classFor(items, valueIn((invocant as ScalarReference).target), method);
    else if (invocant.type !== "IO") fail(`Can't call method "${method}" on unblessed reference`);
  } else if (handle === undefined) {
    const name = toCharacters(invocant);
    if (name === "") fail(`Can't call method "${method}" without a package or object reference`);
    const stash = findStash(name);
    if (stash && !mayNameHandle(name)) return stash;
    handle = findGlob(qualify(name));
    if (!handle?.slots.io) return stash ?? absentStash(name);
  }
  if (handle && !handle.slots.io)
    fail(
      `Can't call method "${method}" ${invocant instanceof GlobValue ? "without a package or object reference" : "on unblessed reference"}`,
    );
  const [first] = items;
  if (handle)
    items[0] =
      isCell(first) && invocant instanceof GlobValue ? (first.magic?.standsFor?.() ?? first).reference() : handle;
  return (handle?.slots.io?.stash as Stash | undefined) ?? stashNamed("IO::File");
}

const qualifiedMethod = /* @__PURE__ */ memoized((method): { home: string | undefined; name: string } => {
  const [, home, name] = /^(?:(.*?)(?:::|'))??((?:SUPER::)?[^:']*)$/s.exec(method) ?? [method, undefined, method];
  return { home, name };
});

/** The class to search and the name to search for, which may be `SUPER::name`. */
function splitMethod(stash: Stash, method: string): [Stash, string] {
  if (!method.includes(":") && !method.includes("'")) return [stash, method];
  const { home, name } = qualifiedMethod(method);
  if (home !== undefined) return [findStash(home) ?? absentStash(home), name];
  return [name.startsWith("SUPER::") ? stashNamed(site.pragmas.package) : stash, name];
}

/** The method that `can` finds. */
export function lookUpMethod(stash: Stash, method: string): Code | undefined {
  const known = method.charCodeAt(5) === COLON ? undefined : stash.methods.get(method);
  return known === undefined ? findMethod(...splitMethod(stash, method)) : (known ?? undefined);
}

/** A method, or the AUTOLOAD that stands in for it, ready to be called. */
export function methodOrAutoload(stash: Stash, name: string): Code | undefined {
  const code = findMethod(stash, name);
  if (code?.body) return code;
  const known = stash.autoloads?.get(name)?.();
  if (known?.body) return known;
  const autoload = findMethod(stash, name.startsWith("SUPER::") ? "SUPER::AUTOLOAD" : "AUTOLOAD");
  if (code && findGlob(code.traits.name.replace(/\w+$/, "AUTOLOAD"))?.slots.code) return code;
  if (!autoload?.body) return code;
  const prepare = autoloading(autoload, code?.traits.name ?? `${stash.name}::${name}`);
  stash.fill();
  stash.autoloads ??= new Map();
  // A search that passes a missing parent warns each time.
  if (!code && stash.autoloads.size < MOST_AUTOLOADS && ancestorsOf(stash).every(findStash))
    stash.autoloads.set(name, prepare);
  return prepare();
}

/** A search that passes a parent which was never loaded says so. */
function warnOfMissingParents(stash: Stash, method: string): void {
  for (const parent of ancestorsOf(stash).slice(stash.globs.get(method)?.slots.code ? Infinity : 1)) {
    const found = findStash(parent);
    if (found?.globs.get(method)?.slots.code) return;
    // Perl makes the packages that handles inherit from when it starts.
    if (found || /^(?:IO::Handle|IO::Seekable|Exporter)$/.test(parent)) continue;
    warnIf(
      "syntax",
      `While trying to resolve method call ${stash.name}->${method}() can not locate package "${parent}" yet it is mentioned in @${stash.name}::ISA (perhaps you forgot to load "${parent}"?)`,
    );
  }
}

/** Undefined for a missing `import` or `unimport`, which is no error. */
function resolve(invocantClass: Stash, method: string): Code | undefined {
  const [stash, name] = splitMethod(invocantClass, method);
  const bare = name.replace("SUPER::", "");
  if (!stash.methods.get(name) && stash.name !== "IO::File") warnOfMissingParents(stash, bare);
  if (bare === "import" || bare === "unimport") return findMethod(stash, name);
  if (stash.name === "IO::File" && !findMethod(stash, name)) hooks.loadModule?.("IO/File.pm");
  const code = methodOrAutoload(stash, name);
  if (code) return code;
  if (stash.anonymous) fail("Can't use anonymous symbol table for method lookup");
  const hint = findStash(stash.name) ? "" : ` (perhaps you forgot to load "${stash.name}"?)`;
  fail(`Can't locate object method "${bare}" via package "${stash.name}"${hint}`);
}

/** The sub that a method call runs. The first item is the invocant. */
export function methodFor(method: Value, items: Item[], fetched?: Value): Code | undefined {
  if (method instanceof Code) return method;
  const name = toCharacters(method, "method lookup");
  const invocant = fetched ?? valueIn(items[0]);
  const stash = (invocant instanceof Referent && (invocant.stash as Stash)) || classFor(items, invocant, name);
  const cached = stash.methods.get(name);
  if (cached === undefined || name.charCodeAt(5) === COLON) return resolve(stash, name);
  const code = cached ?? stash.autoloads?.get(name)?.();
  return code?.body ? code : resolve(stash, name);
}

/** `$invocant->method(...)`: the first item is the invocant. */
export function callMethod(method: Value, items: Item[], context: Context): Result {
  return invokeIfAny(methodFor(method, items), items, context);
}

/** There is no sub for a missing `import`. */
export function invokeIfAny(code: Code | undefined, items: Item[], context: Context): Result {
  return code === undefined ? nothing(context) : invoke(code, items, context);
}

/** A method that perl calls of itself, such as that of a tied variable. */
export function callBack(method: string, items: Item[], context: Context): Result {
  return hooks.isolate ? hooks.isolate(() => callMethod(method, items, context)) : callMethod(method, items, context);
}

export function scalarMethod(method: string, ...items: Item[]): Value {
  return callBack(method, items, SCALAR) as Value;
}

export function listMethod(method: string, items: Item[]): Value[] {
  return listOf(callMethod(method, items, LIST));
}
