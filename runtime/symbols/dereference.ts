import { ArrayValue, anonymousArray } from "../values/array.ts";
import { Code } from "../values/code.ts";
import { toCharacters } from "../values/convert.ts";
import type { Container } from "../values/elements.ts";
import { fail } from "../values/errors.ts";
import { anonymousHash, HashValue } from "../values/hash.ts";
import { hooks } from "../values/hooks.ts";
import { temporary } from "../values/lifetime.ts";
import { isItsOwnTarget, Referent } from "../values/referent.ts";
import { isCell, type Scalar, ScalarReference, temporaryCell, valueIn } from "../values/scalar.ts";
import type { Field } from "../values/shape.ts";
import { HINT_STRICT_REFS, hasHint, site } from "../values/site.ts";
import { Utf8String } from "../values/text.ts";
import type { Item, Value } from "../values/value.ts";
import { warnUndefined } from "../values/warnings.ts";
import { callStack } from "./frames.ts";
import { Glob, GlobValue } from "./glob.ts";
import { globCell } from "./glob-assignment.ts";
import { findGlob, mainStash, qualify, stashNamed, symbolicGlob } from "./stash.ts";

/** Follows overloaded dereferences to the reference that they end in. */
function resolved(value: Value, operator: string): Value {
  while (hooks.overloadsDereference && value instanceof Referent) {
    const next = value.converted(operator);
    if (next === null) break;
    if (!(next instanceof Referent)) fail("Overloaded dereference did not return a reference");
    value = next;
  }
  return value;
}

/** The glob that something other than a reference names: a glob value, or a symbolic reference. */
function symbolFor(value: Value, what: string): Glob {
  if (value instanceof GlobValue) return value.glob;
  if (value instanceof Referent)
    fail(`Not ${what === "a subroutine" ? "a CODE" : what === "a symbol" ? "a GLOB" : what} reference`);
  if (value === undefined) fail(`Can't use an undefined value as ${what} reference`);
  const name = toCharacters(value);
  if (hasHint(HINT_STRICT_REFS)) {
    fail(
      `Can't use string ("${name.slice(0, 32)}"${name.length > 32 ? "..." : ""}) as ${what} ref while "strict refs" in use`,
    );
  }
  return symbolicGlob(name);
}

/** Without `strict refs`, reading through an undefined reference finds nothing. */
function readsNothing(value: Value, operation: string): boolean {
  if (value !== undefined || hasHint(HINT_STRICT_REFS)) return false;
  warnUndefined(operation);
  return true;
}

/** @inline */
export function arrayOf(value: Value): ArrayValue {
  return value !== undefined && (value as Referent).isArray === true && isItsOwnTarget(value as ArrayValue)
    ? (value as ArrayValue)
    : findArray(value);
}

function findArray(value: Value): ArrayValue {
  if (readsNothing(value, "array dereference")) return anonymousArray([]);
  const target = resolved(value, "@{}");
  if (target instanceof ArrayValue) return target;
  return arrayIn(target instanceof Glob ? target : symbolFor(target, "an ARRAY"));
}

/** A glob's array. That of `*_` is the running sub's arguments. */
export function arrayIn(symbol: Glob): ArrayValue {
  if (symbol.name !== "_" || symbol.home !== mainStash) return symbol.array;
  return (
    callStack.frames
      .slice(0, callStack.depth)
      .findLast((frame) => frame.args)
      ?.args?.own() ?? symbol.array
  );
}

/** @inline */
export function hashOf(value: Value): HashValue {
  return value !== undefined && (value as Referent).isHash === true && isItsOwnTarget(value as HashValue)
    ? (value as HashValue)
    : findHash(value);
}

function findHash(value: Value): HashValue {
  if (readsNothing(value, "hash dereference")) return anonymousHash([]);
  const target = resolved(value, "%{}");
  if (target instanceof HashValue) return target;
  return (target instanceof Glob ? target : symbolFor(target, "a HASH")).hash;
}

export function scalarOf(value: Value): Scalar {
  return value instanceof ScalarReference && isItsOwnTarget(value) ? value.target : findScalar(value);
}

function findScalar(value: Value): Scalar {
  if (readsNothing(value, "scalar dereference")) return temporaryCell();
  const target = resolved(value, "${}");
  if (target instanceof ScalarReference) return target.target;
  if (target instanceof Glob) return globCell(target);
  if (target instanceof Referent && target.scalarView) return target.scalarView();
  return symbolFor(target, "a SCALAR").scalar;
}

export function globOf(value: Value): Glob {
  return value instanceof Glob && isItsOwnTarget(value) ? value : findSymbol(value);
}

function findSymbol(value: Value): Glob {
  const target = resolved(value, "*{}");
  if (target instanceof Glob) return target;
  const held = target instanceof ScalarReference ? target.target.get() : undefined;
  if (held instanceof GlobValue) return held.glob;
  if (target instanceof Referent && target.type === "IO") {
    const holder = temporary(new Glob(mainStash, "$__ANONIO__"));
    holder.setHandle(target);
    return holder;
  }
  return symbolFor(target, "a symbol");
}

/** A glob's sub, or one without a body that stands for it in messages and for AUTOLOAD. */
function codeIn(symbol: Glob): Code {
  return symbol.slots.code ?? new Code({ name: symbol.fullName });
}

export function codeOf(value: Value): Code {
  const target = resolved(value, "&{}");
  if (target instanceof Code && target.type === "CODE") return target;
  const held = target instanceof ScalarReference && target.type === "GLOB" ? target.target.get() : target;
  return codeIn(held instanceof Glob ? held : symbolFor(held, "a subroutine"));
}

/** The sub that `defined &$x` and `exists &$x` ask about. These take names even under `strict refs`. */
export function findCode(value: Value): Code | undefined {
  if (value instanceof Glob) return value.slots.code;
  if (value instanceof GlobValue) return value.glob.slots.code;
  if (value instanceof Referent) return codeOf(value);
  const symbol = findGlob(qualify(toCharacters(value ?? "")));
  if (symbol) symbol.entry = "glob";
  return symbol?.slots.code;
}

/** `\&name`, which declares the sub if there is none. It takes names even under `strict refs`. */
export function codeReference(value: Value): Code {
  if (value instanceof Referent && !(value instanceof Glob)) return codeOf(value);
  const symbol =
    value instanceof Glob || value instanceof GlobValue ? globOf(value) : symbolicGlob(toCharacters(value));
  if (symbol.slots.code === undefined) {
    symbol.slots.code = new Code({ name: symbol.fullName, pragmas: site.pragmas });
    symbol.slots.code.count++;
  }
  return symbol.slots.code;
}

// Autovivification: an undefined variable or element becomes a reference to something new.
// The value is read back, since a tied store may keep something else.

export function vivifyArray(cell: Scalar): ArrayValue {
  return arrayOf(cell.get() ?? (cell.set(anonymousArray([])) && cell.get()));
}

export function vivifyHash(cell: Scalar): HashValue {
  return hashOf(cell.get() ?? (cell.set(anonymousHash([])) && cell.get()));
}

/** The same for a variable that holds a bare value until it is first aliased. Its user has made an undefined one a reference. */
export function arrayThrough(variable: Item): ArrayValue {
  if ((variable as Referent).isArray === true && isItsOwnTarget(variable as ArrayValue)) return variable as ArrayValue;
  return isCell(variable) ? vivifyArray(variable) : findArray(variable);
}

/** @inline */
export function hashThrough(variable: Item): HashValue {
  if ((variable as Referent).isHash === true && isItsOwnTarget(variable as HashValue)) return variable as HashValue;
  return isCell(variable) ? vivifyHash(variable) : findHash(variable);
}

/** `$variable->{key}`. Only a record has the shape that a field remembers. */
export function fieldOf(variable: Item, field: Field): Value {
  const record = variable as HashValue;
  return record.shape === field.shape && isItsOwnTarget(record)
    ? valueIn(record.slots[field.index])
    : hashThrough(variable).field(field);
}

/** The same for a variable that has a cell. */
export function fieldIn(cell: Scalar, field: Field): Value {
  const { magic, value } = cell;
  return magic === undefined && value !== undefined ? fieldOf(value, field) : vivifyHash(cell).field(field);
}

export function vivifyScalar(cell: Scalar): Scalar {
  return scalarOf(cell.get() ?? cell.set(temporaryCell().reference()));
}

// What is dereferenced to be changed or subscripted, and is no variable. The result of a call is a cell only if it is the
// variable of an lvalue sub. As a whole in a list, it may be undefined.

function required(reference: Value, what: string, inList?: boolean): Value {
  return reference ?? (inList ? undefined : fail(`Can't use an undefined value as ${what} reference`));
}

export function arrayFromCall(result: Item, inList?: boolean): ArrayValue {
  return isCell(result) ? vivifyArray(result) : arrayOf(required(result, "an ARRAY", inList));
}

export function hashFromCall(result: Item, inList?: boolean): HashValue {
  return isCell(result) ? vivifyHash(result) : hashOf(required(result, "a HASH", inList));
}

export function scalarFromCall(result: Item, inList?: boolean): Scalar {
  return isCell(result) ? vivifyScalar(result) : scalarOf(required(result, "a SCALAR", inList));
}

export function arrayAt(container: Container, key: Value): ArrayValue {
  return arrayOf(
    container.get(key) ?? (container.set(key ?? false, anonymousArray([])) && container.get(key ?? false)),
  );
}

export function hashAt(container: Container, key: Value): HashValue {
  return hashOf(container.get(key) ?? (container.set(key ?? false, anonymousHash([])) && container.get(key ?? false)));
}

/** The handle argument of `open` and its kin: an undefined variable gets a glob named after it. */
export function vivifyGlob(cell: Scalar, name: string): Value {
  return cell.get() ?? cell.set(temporary(new Glob(stashNamed(site.pragmas.package), name)));
}

export function arrayAtField(hash: HashValue, field: Field): ArrayValue {
  return arrayOf(hash.field(field) ?? (hash.setField(field, anonymousArray([])) && hash.field(field)));
}

export function hashAtField(hash: HashValue, field: Field): HashValue {
  return hashOf(hash.field(field) ?? (hash.setField(field, anonymousHash([])) && hash.field(field)));
}

/** `local $$name` works on a glob or a name, but not through a reference. */
export function globToLocalize(value: Value): Glob {
  if (value === undefined || (value instanceof Referent && !(value instanceof Glob)))
    fail("Can't localize through a reference");
  return globOf(value);
}

/** `defined $$name` and `defined *$name` create neither the variable nor its package, unless perl predefines it. */
export function isDefinedThrough(value: Value, sigil: "$" | "*"): boolean {
  const name = typeof value === "string" || value instanceof Utf8String ? qualify(toCharacters(value)) : "";
  if (name && !findGlob(name) && !/^main::(?:[\0-\x1f]|[^A-Za-z_\d\x80-\uffff]$|\d+$)/.test(name)) return false;
  return sigil === "*"
    ? name !== "" || (value !== undefined && Boolean(globOf(value)))
    : scalarOf(value).get() !== undefined;
}
