import { encodeUtf8 } from "../../encodings/utf8.ts";
import { caught, enterTry, leaveEval } from "../../ops/eval.ts";
import { callScalar } from "../../symbols/calls.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { ArrayValue } from "../../values/array.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { WholeFloat } from "../../values/dual.ts";
import { freeTemporaries, nested, release, retain } from "../../values/lifetime.ts";
import { isBlessed } from "../../values/referent.ts";
import { SCALAR, type Value } from "../../values/value.ts";
import { warnAlways } from "../pragma-warnings.ts";
import type { Connection } from "./connection.ts";
import { CONSTANTS, RESULT_CODES } from "./constants.ts";
import { blobDatum, isUnicode, mayBeDamaged, numberDatum, perlValue, RawText, storageFor, textDatum } from "./data.ts";
import { type Datum, type FunctionOptions, MISUSED, SqlError } from "./driver.ts";

// Functions and aggregates of SQL that are written in Perl.

/** An exception in Perl becomes an error of SQLite's. */
function inPerl<T>(action: () => T): T {
  return nested(() => {
    const depth = enterTry(SCALAR);
    try {
      return action();
    } catch (thrown) {
      if (thrown instanceof SqlError) throw thrown;
      throw new SqlError(RESULT_CODES.ERROR, toCharacters(caught(depth, thrown)));
    } finally {
      leaveEval(depth);
      freeTemporaries();
    }
  });
}

function operandsOf(data: Datum[], { mode }: Connection): Value[] {
  if (!isUnicode(mode) && data.some(mayBeDamaged))
    throw new SqlError(MISUSED, "pl2js cannot pass a function text that may not be UTF-8: use CAST(... AS BLOB)");
  return data.map((datum) => perlValue(datum, mode));
}

/** A function gives a value, or a value and its `SQL_` type in an array. */
function resultOf(result: Value, { mode }: Connection): Datum {
  const [value, type] = result instanceof ArrayValue && !result.stash ? result.values() : [result];
  const storage = storageFor(toInteger(type ?? 0));
  if (value === undefined) return null;
  if (typeof value === "boolean" && !storage) return BigInt(value);
  if (storage === "blob") return blobDatum(value);
  if (value instanceof WholeFloat && (!storage || storage === "float")) return value.number;
  if (typeof value === "number" && storage !== "text" && (storage === "float" || !Number.isSafeInteger(value)))
    return value;
  const number = storage === "text" ? undefined : numberDatum(toCharacters(value));
  const datum = typeof number === "bigint" || (number !== undefined && storage) ? number : textDatum(value, mode);
  if (datum instanceof RawText)
    throw new SqlError(MISUSED, "pl2js cannot take text that is not UTF-8 from a function: return [$bytes, SQL_BLOB]");
  return datum;
}

function optionsFor(count: number, flags: number): FunctionOptions {
  const has = (flag: string): boolean => (flags & CONSTANTS[flag]) > 0;
  return { varargs: count < 0, deterministic: has("DETERMINISTIC"), directOnly: has("DIRECTONLY") };
}

/** better-sqlite3 reads the number of operands from a function's `length`. */
function taking<Body>(length: number, body: Body): Body {
  return Object.defineProperty(body, "length", { value: Math.max(length, 0) });
}

/** The connection's handle holds what is registered. */
function register(connection: Connection, definition: Value): void {
  const { fields } = connection.handle;
  const held = fields.get("sqlite_functions") ?? fields.set("sqlite_functions", new ArrayValue());
  (held as ArrayValue).push(definition);
  connection.settleCursors();
}

export function createFunction(connection: Connection, name: string, count: number, code: Value, flags: number): void {
  const body = (...data: Datum[]): Datum => {
    if (code === undefined) throw new SqlError(RESULT_CODES.ERROR, `no such function: ${encodeUtf8(name)}`);
    return inPerl(() => resultOf(callScalar(code, operandsOf(data, connection)), connection));
  };
  register(connection, code);
  connection.database.function(name, optionsFor(count, flags), taking(count, body));
}

/** The object that gathers one group, or what went wrong with it. */
interface Group {
  object?: Value;
  complaint?: string;
}

function attempt<T>(group: Group, method: string, action: () => T): T | undefined {
  try {
    return group.complaint === undefined ? inPerl(action) : undefined;
  } catch (thrown) {
    if (!(thrown instanceof SqlError) || thrown.code === MISUSED) throw thrown;
    group.complaint = `error during aggregator's ${method}(): ${thrown.message}`;
    return undefined;
  }
}

export function createAggregate(connection: Connection, name: string, count: number, kind: Value, flags: number): void {
  register(connection, kind);
  connection.database.aggregate<Group>(name, {
    ...optionsFor(count, flags),
    start() {
      const group: Group = {};
      group.object = attempt(group, "new", () => retain(scalarMethod("new", kind)));
      if (!isBlessed(group.object)) group.complaint ??= "new() should return a blessed reference";
      return group;
    },
    step: taking(count + 1, (group: Group, ...data: Datum[]) => {
      attempt(group, "step", () => scalarMethod("step", group.object, ...operandsOf(data, connection)));
    }),
    result(group) {
      const datum = attempt(group, "finalize", () => resultOf(scalarMethod("finalize", group.object), connection));
      release(group.object);
      if (group.complaint)
        warnAlways(`DBD::SQLite: error in aggregator cannot be reported to SQLite: ${group.complaint}`);
      return datum ?? null;
    },
  });
}
