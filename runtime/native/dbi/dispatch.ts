import { bindScalar, restoreScalar, saveScalar } from "../../ops/topic.ts";
import { callList, invoke } from "../../symbols/calls.ts";
import { findMethod } from "../../symbols/inheritance.ts";
import { methodOrAutoload } from "../../symbols/methods.ts";
import { glob } from "../../symbols/stash.ts";
import type { Native } from "../../symbols/subs.ts";
import { ArrayValue } from "../../values/array.ts";
import { isTrue, toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { listOf } from "../../values/lists.ts";
import { cellFor, temporaryCell, valueIn } from "../../values/scalar.ts";
import { type Context, type Item, LIST, type Result, SCALAR, type Value } from "../../values/value.ts";
import { announce, clearStatus, setError } from "./errors.ts";
import { findHandle, type Handle, latest } from "./handles.ts";

// The bits of `O` in what DBI.pm says of each method.
const NAMES_ITS_METHOD = 0x2;
const KEEPS_ERROR = 0x4;
const KEEPS_ERROR_WHEN_NESTED = 0x8;
const TELLS_STATEMENT = 0x40;
const ENDS_WORK = 0x80;
const DOES_NOTHING = 0x100;
const CLEARS_STATEMENT = 0x200;
const IS_OPTIONAL = 0x800;
const EXECUTES = 0x1000;
const HAS_STATEMENT = 0x2000;
const HIDES_VALUES = 0x4000;
const MAKES_HANDLE = 0x8000;
const CLEARS_CACHE = 0x10000;

/** The attributes that follow from other handles. */
const DERIVED = new Map<Value, (handle: Handle) => Value>([
  ["Kids", (handle) => handle.children().length],
  ["ActiveKids", (handle) => handle.children().filter((child) => child.is("Active")).length],
  ["Database", (handle) => (handle.type === "st" ? handle.parent?.outer : undefined)],
  ["Driver", (handle) => (handle.type === "db" ? handle.parent?.outer : undefined)],
]);

function clearCache({ fields }: Handle): void {
  const cache = fields.get("CachedKids");
  if (cache instanceof HashValue) cache.clear();
}

function checkUsage(name: string, usage: ArrayValue, count: number): void {
  const [least, most] = [toInteger(usage.get(0)), toInteger(usage.get(1))];
  if (count >= least && (most === 0 || count <= most)) return;
  const expected = `expected handle + between ${least - 1} and ${most - 1}`;
  const call = `$h->${name}(${toCharacters(usage.get(2) ?? "?")})`;
  fail(`DBI ${name}: invalid number of arguments: got handle + ${count - 1}, ${expected}\nUsage: ${call}`);
}

/** The results of a callback that takes the place of the method, which it says by undefining `$_`. */
function intercepted(handle: Handle, name: string, items: Item[]): Value[] | undefined {
  const callbacks = handle.fields.get("Callbacks");
  if (!(callbacks instanceof HashValue)) return undefined;
  const callback =
    callbacks.get(name) ?? (/^(?:FETCH|STORE|set_err|DESTROY)$/.test(name) ? undefined : callbacks.get("*"));
  if (callback === undefined) return undefined;
  const [topic, cell] = [glob("main::_"), temporaryCell(name)];
  const saved = saveScalar(topic);
  try {
    bindScalar(topic, cell);
    for (let index = 1; index < items.length; index++) items[index] = cellFor(items[index]);
    const results = callList(callback, [handle.outer, ...items.slice(1)]);
    if (cell.get() === undefined) return results;
    if (results.length > 0) fail(`Callback for ${name} returned ${results.length} values but must not return any`);
    return undefined;
  } finally {
    restoreScalar(topic, saved);
  }
}

function callDriver(handle: Handle, name: string, flags: number, items: Item[], context: Context): Result {
  const wanted = flags & NAMES_ITS_METHOD ? toCharacters(valueIn(items.at(-1))) : name;
  const named = findMethod(handle.implementor, wanted);
  if (named && flags & NAMES_ITS_METHOD) items.pop();
  const code = named ?? methodOrAutoload(handle.implementor, name);
  if (code) return invoke(code, items, context);
  if (flags & IS_OPTIONAL) return context === LIST ? [] : undefined;
  fail(`Can't locate DBI object method "${wanted}" via package "${handle.implementor.name}"`);
}

function prepare(handle: Handle, flags: number): void {
  const { fields, parent } = handle;
  if (flags & CLEARS_CACHE) clearCache(handle);
  if (flags & CLEARS_STATEMENT && handle.depth === 0) fields.set("Statement", undefined);
  if (flags & TELLS_STATEMENT) parent?.fields.set("Statement", fields.get("Statement"));
  if (!(flags & EXECUTES)) return;
  fields.set("Executed", true);
  parent?.fields.set("Executed", true);
  if (toInteger(fields.get("_rows") ?? 0) > 0) fields.set("_rows", 0);
}

function conclude(handle: Handle, flags: number, first: Value): void {
  const { fields } = handle;
  const made = flags & MAKES_HANDLE ? findHandle(first)?.status : undefined;
  if (made?.err !== undefined && made !== handle.status) setError(handle, made.err, made.errstr, made.state);
  if (!(flags & ENDS_WORK)) return;
  fields.set("Executed", false);
  if (!handle.is("BegunWork")) return;
  fields.set("BegunWork", false);
  if (!handle.is("AutoCommit")) callDriver(handle, "STORE", 0, [fields, "AutoCommit", 1], SCALAR);
}

/** The outer hash only lets go of the cached handles, which hold the inner one. */
function destroy([self]: Value[]): void {
  const handle = findHandle(self);
  if (!handle) return;
  clearCache(handle);
  if (self !== handle.fields) return;
  if (handle.is("InactiveDestroy")) handle.fields.set("Active", false);
  callDriver(handle, "DESTROY", IS_OPTIONAL, [self], SCALAR);
  const { parent, status } = handle;
  if (parent && (isTrue(status.err) || latest.handle === handle)) Object.assign(parent.status, status);
  if (latest.handle === handle) latest.handle = parent;
}

/** A method of `DBI::dr`, `DBI::db` or `DBI::st`: it calls the driver's, and deals with its errors. */
export function dispatcher(name: string, description: Value): Native {
  if (name === "DESTROY") return destroy;
  const [usage, bits] = description instanceof HashValue ? [description.get("U"), description.get("O")] : [];
  const flags = toInteger(bits ?? 0);
  return (values, wanted, args) => {
    const handle = findHandle(values[0]) ?? fail(`Can't call DBI method "${name}" on what is not a DBI handle`);
    const { fields, status } = handle;
    if (name === "FETCH" && DERIVED.has(values[1])) return DERIVED.get(values[1])?.(handle);
    if (name === "FETCH" && fields.has(values[1])) return fields.get(values[1]);
    if (usage instanceof ArrayValue) checkUsage(name, usage, values.length);
    const isNested = handle.depth > 0 || (handle.parent?.depth ?? 0) > 0;
    const keepsError = flags & KEEPS_ERROR || (flags & KEEPS_ERROR_WHEN_NESTED && isNested) || name === "set_err";
    if (!keepsError) clearStatus(status);
    const { changes } = status;
    const context = wanted === LIST ? LIST : SCALAR;
    const items = [fields, ...args.aliases().slice(1)];
    prepare(handle, flags);
    handle.depth++;
    let results: Value[];
    try {
      const given = intercepted(handle, name, items);
      results = given ?? (flags & DOES_NOTHING ? [] : listOf(callDriver(handle, name, flags, items, context)));
      conclude(handle, flags, results[0]);
    } finally {
      handle.depth--;
      latest.handle = handle;
    }
    if (status.err === undefined || status.changes === changes || isNested) return results;
    const first = temporaryCell(results[0]);
    const method = flags & NAMES_ITS_METHOD ? toCharacters(values.at(-1)) : name;
    const showsStatement = handle.type === "st" || (flags & HAS_STATEMENT) !== 0;
    announce(handle, { method, showsStatement, showsValues: !(flags & HIDES_VALUES) }, first);
    return results.length > 0 || first.get() !== undefined ? [first.get(), ...results.slice(1)] : results;
  };
}
