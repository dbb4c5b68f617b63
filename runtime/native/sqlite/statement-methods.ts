import { callScalar } from "../../symbols/calls.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { glob } from "../../symbols/stash.ts";
import type { Native } from "../../symbols/subs.ts";
import { anonymousArray } from "../../values/array.ts";
import { toCharacters, toInteger, toText } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { anonymousHash, HashValue } from "../../values/hash.ts";
import { isNumeral } from "../../values/numerals.ts";
import { Referent } from "../../values/referent.ts";
import { textLike } from "../../values/text.ts";
import type { Value } from "../../values/value.ts";
import { type Handle, handleOf } from "../dbi/handles.ts";
import { bindColumn, storeRow } from "../dbi/rows.ts";
import { connectionOf, reporting } from "./connection.ts";
import { SQL, STRING_MODES } from "./constants.ts";
import { Cursor, type Row } from "./cursor.ts";
import { bytesOf, perlValue, storageFor } from "./data.ts";
import { type Column, MISUSED, SqlError } from "./driver.ts";
import { Statement } from "./statement.ts";

/** What a statement handle has besides its attributes. */
interface State {
  readonly statement: Statement;
  values: Value[];
  /** The `SQL_` types that `bind_col` was given. */
  readonly columnTypes: number[];
  cursor?: Cursor;
}

const states = new WeakMap<Handle, State>();

/** A method whose failures are errors of the handle. */
function method(body: (handle: Handle, state: State, operands: Value[]) => Value): Native {
  return ([self, ...operands]) => {
    const handle = handleOf(self);
    const state = states.get(handle);
    return state && reporting(handle, () => body(handle, state, operands));
  };
}

function finish(handle: Handle, state: State): true {
  state.cursor?.close();
  state.cursor = undefined;
  handle.fields.set("Active", false);
  return true;
}

/** A bound value is a copy, which holds on to nothing. */
function copied(value: Value): Value {
  return value instanceof Referent ? toText(value) : value;
}

function typeIn(attributes: Value): number {
  return toInteger((attributes instanceof HashValue ? attributes.get("TYPE") : attributes) ?? 0);
}

function bindParameter(_handle: Handle, { statement, values }: State, [key, value, attributes]: Value[]): true {
  const name = toCharacters(key);
  const index = isNumeral(name) ? toInteger(key) - 1 : statement.sql.names.indexOf(name);
  if (index < 0) throw new SqlError(MISUSED, `Unknown named parameter: ${name}`);
  values[index] = copied(value);
  statement.storage[index] = storageFor(typeIn(attributes)) ?? statement.storage[index];
  return true;
}

function execute(handle: Handle, state: State, given: Value[]): Value {
  const needed = state.statement.sql.names.length;
  if (given.length > 0 && given.length !== needed)
    throw new SqlError(-1, `called with ${given.length} bind variables when ${needed} are needed`);
  if (given.length > 0) state.values = given.map(copied);
  connectionOf(handle.parent, "execute");
  finish(handle, state);
  handle.fields.set("_rows", 0);
  const outcome = state.statement.execute(state.values);
  if (outcome instanceof Cursor) state.cursor = outcome;
  handle.fields.set(outcome instanceof Cursor ? "Active" : "_rows", outcome instanceof Cursor || outcome);
  return (typeof outcome === "number" && outcome) || "0E0";
}

function valuesIn(row: Row, handle: Handle, { statement, columnTypes }: State): Value[] {
  const { mode } = statement.connection;
  const chops = handle.is("ChopBlanks");
  return row.map((datum, index) => {
    const isBlob = columnTypes[index] === SQL.BLOB;
    const value = perlValue(datum, isBlob ? STRING_MODES.PV : mode);
    if (!chops || typeof datum !== "string") return value;
    return textLike(toText(value), toCharacters(value).replace(/ +$/, ""));
  });
}

function fetch(handle: Handle, state: State): Value {
  connectionOf(handle.parent, "fetch");
  let row: Row | undefined;
  try {
    row = state.cursor?.next();
  } finally {
    if (!row) finish(handle, state);
  }
  return row && storeRow(handle, valuesIn(row, handle, state));
}

/** 2 stands for unknown. */
function isNullable({ table, column, database }: Column, { connection }: Statement): number {
  if (table === null) return 2;
  const [row] = connection.ask(
    'SELECT "notnull" FROM pragma_table_xinfo(?, ?) WHERE name = ?',
    table,
    database,
    column,
  );
  return row?.[0] ? 0 : 1;
}

function typeOfColumn({ type }: Column, index: number, { statement, cursor }: State): Value {
  if (!statement.connection.handle.is("sqlite_prefer_numeric_type")) return type ?? "VARCHAR";
  const datum = cursor?.upcoming?.[index] ?? null;
  if (datum === null || datum instanceof Uint8Array) return datum ? SQL.BLOB : 0;
  return typeof datum === "bigint" ? SQL.INTEGER : typeof datum === "number" ? SQL.DOUBLE : SQL.VARCHAR;
}

const ATTRIBUTES: Record<string, (state: State) => Value> = {
  NAME: ({ statement }) =>
    anonymousArray(statement.columns.map(({ name }) => perlValue(name, statement.connection.mode))),
  TYPE: (state) => anonymousArray(state.statement.columns.map((column, index) => typeOfColumn(column, index, state))),
  NULLABLE: ({ statement }) => anonymousArray(statement.columns.map((column) => isNullable(column, statement))),
  PRECISION: () => anonymousArray([]),
  SCALE: () => anonymousArray([]),
  ParamValues: ({ statement, values }) =>
    anonymousHash(Array.from(statement.sql.names, (name, index) => [name ?? index + 1, values[index]]).flat()),
  sqlite_unprepared_statements: ({ statement }) =>
    statement.connection.handle.is("sqlite_allow_multiple_statements") ? statement.sql.rest : undefined,
};

const FETCH = method((handle, state, [key]) => {
  const name = toCharacters(key);
  if (!Object.hasOwn(ATTRIBUTES, name))
    return callScalar(glob("DBD::_::common::FETCH").slots.code, [handle.fields, key]);
  connectionOf(handle.parent, "fetch");
  const value = ATTRIBUTES[name](state);
  return name === "NAME" ? handle.fields.set(name, value) : value;
});

export const STATEMENT_METHODS: Record<string, Native> = {
  _prepare([self, sql]) {
    const handle = handleOf(self);
    return reporting(handle, () => {
      const connection = connectionOf(handle.parent, "prepare");
      const statement = new Statement(connection, bytesOf(sql, connection.mode));
      states.set(handle, { statement, values: [], columnTypes: [] });
      handle.fields.set("NUM_OF_PARAMS", statement.sql.names.length);
      handle.fields.set("NUM_OF_FIELDS", statement.columns.length);
      return true;
    });
  },
  bind_param: method(bindParameter),
  bind_param_inout: () => fail("InOut bind params not implemented"),
  bind_col: method((handle, { columnTypes }, [number, variable, attributes]) => {
    columnTypes[toInteger(number) - 1] = typeIn(attributes);
    return bindColumn(handle, number, variable);
  }),
  execute: method(execute),
  fetch: method(fetch),
  fetchrow_arrayref: method(fetch),
  finish: method(finish),
  last_insert_id: ([self]) => scalarMethod("last_insert_id", handleOf(self).parent?.fields),
  FETCH,
  FETCH_attrib: FETCH,
  DESTROY: method(finish),
};
