import { arrayAt, arrayOf } from "../../symbols/dereference.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import type { Native } from "../../symbols/subs.ts";
import { ArrayValue } from "../../values/array.ts";
import { isTrue, toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { anonymousHash } from "../../values/hash.ts";
import { ScalarReference } from "../../values/scalar.ts";
import { type Context, LIST, type Result, type Value } from "../../values/value.ts";
import { findHandle, type Handle, handleOf } from "./handles.ts";

/** The one array that every `fetch` of a statement returns. A bound column is an alias in it. */
function rowBuffer({ fields }: Handle): ArrayValue {
  const buffer = arrayAt(fields, "_fbav");
  const size = toInteger(fields.get("NUM_OF_FIELDS") ?? 0);
  if (buffer.size() !== size) buffer.resize(size);
  return buffer;
}

function nextRow(handle: Handle): ArrayValue {
  handle.fields.set("_rows", Math.max(toInteger(handle.fields.get("_rows") ?? 0), 0) + 1);
  return rowBuffer(handle);
}

export function storeRow(handle: Handle, values: Value[]): ArrayValue {
  const buffer = nextRow(handle);
  if (values.length !== buffer.size())
    fail(`_set_fbav: array has ${values.length} elements, the statement handle row buffer has ${buffer.size()}`);
  for (let index = 0; index < values.length; index++) buffer.set(index, values[index]);
  return buffer;
}

export function bindColumn(handle: Handle, number: Value, variable: Value): true {
  const [buffer, column] = [rowBuffer(handle), toInteger(number)];
  if (buffer.size() === 0)
    fail("Statement has no result columns to bind (perhaps you need to successfully call execute first, or again)");
  if (column < 1 || column > buffer.size())
    fail(`bind_col: column ${column} is not a valid column (1..${buffer.size()})`);
  if (variable instanceof ScalarReference) buffer.bind(column - 1, variable.target);
  else if (variable !== undefined)
    fail(
      `Can't ${toCharacters(handle.outer)}->bind_col(${column}, ${toCharacters(variable)},...), need a reference to a scalar`,
    );
  return true;
}

function listed(row: Value, context: Context): Result {
  const values = row instanceof ArrayValue ? row.values() : [];
  return context === LIST ? values : values[0];
}

function firstRow([self, query, attributes, ...values]: Value[]): Value {
  const statement = findHandle(query) ? query : scalarMethod("prepare", self, query, attributes);
  if (!isTrue(statement) || !isTrue(scalarMethod("execute", statement, ...values))) return undefined;
  const row = scalarMethod("fetch", statement);
  if (row) scalarMethod("finish", statement);
  return row;
}

/** What a driver in C has of its own, so that its warnings name the caller's line. */
export const SELECT_METHODS: Record<string, Native> = {
  selectrow_arrayref: firstRow,
  selectrow_array: (values, context) => listed(firstRow(values), context),
};

/** What `DBD::_::st` gives every driver's statements. */
export const ROW_METHODS: Record<string, Native> = {
  dbih_setup_fbav: ([self]) => rowBuffer(handleOf(self)),
  _get_fbav: ([self]) => nextRow(handleOf(self)),
  _set_fbav: ([self, row]) => storeRow(handleOf(self), arrayOf(row).values()),
  bind_col: ([self, number, variable]) => bindColumn(handleOf(self), number, variable),
  finish([self]) {
    handleOf(self).fields.set("Active", false);
    return true;
  },
  fetchrow_array: ([self], context) => listed(scalarMethod("fetch", self), context),
  fetchrow_hashref([self, attribute]) {
    const row = scalarMethod("fetch", self);
    if (!(row instanceof ArrayValue)) return undefined;
    const names = scalarMethod("FETCH", self, attribute ?? handleOf(self).fields.get("FetchHashKeyName") ?? "NAME");
    return anonymousHash(
      arrayOf(names)
        .values()
        .flatMap((name, index) => [name, row.get(index)]),
    );
  },
};
