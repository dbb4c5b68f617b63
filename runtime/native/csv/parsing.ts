import { decodeUtf8, isAscii } from "../../encodings/utf8.ts";
import { warn } from "../../ops/exceptions.ts";
import { bindScalar, restoreScalar, saveScalar } from "../../ops/topic.ts";
import { callScalar } from "../../symbols/calls.ts";
import { arrayOf, scalarOf } from "../../symbols/dereference.ts";
import { scalarMethod } from "../../symbols/methods.ts";
import { glob } from "../../symbols/stash.ts";
import { ArrayValue, anonymousArray } from "../../values/array.ts";
import { toCharacters, toFloat, toInteger, toNumber, toSigned, toText } from "../../values/convert.ts";
import { raise } from "../../values/errors.ts";
import { HashValue } from "../../values/hash.ts";
import { READ_ONLY, ScalarReference, temporaryCell } from "../../values/scalar.ts";
import { utf8 } from "../../values/text.ts";
import type { Value } from "../../values/value.ts";
import { END_OF_DATA, latest, setDiagnostic } from "./diagnostics.ts";
import { BINARY, type Dialect, dialectOf, dialects, QUOTED } from "./dialect.ts";
import { CsvError, type Field, RecordReader } from "./reader.ts";

// Records as Perl's values, and what reading one does to the object.

export function callback(self: HashValue, name: string): Value {
  const callbacks = self.get("callbacks");
  return callbacks instanceof HashValue ? callbacks.get(name) : undefined;
}

/** Runs an action with a global variable set. */
export function withVariable<T>(name: string, value: Value, action: () => T): T {
  const cell = glob(`main::${name}`).scalar;
  const old = temporaryCell(cell.get());
  cell.set(value);
  try {
    return action();
  } finally {
    cell.set(old.get());
  }
}

function formulaResult(self: HashValue, formula: Value): Value {
  const topic = glob("main::_");
  const saved = saveScalar(topic);
  try {
    bindScalar(topic, temporaryCell(formula));
    return callScalar(self.get("_FORMULA_CB"), []);
  } finally {
    restoreScalar(topic, saved);
  }
}

/** The attribute `formula` counts through none, die, croak, diag, empty, undef and a callback. */
export function defused(self: HashValue, formula: Value, index: number, choice: number): Value {
  if (choice <= 2) raise("Formulas are forbidden\n");
  if (choice === 6) return formulaResult(self, formula);
  if (choice > 3) return choice === 4 ? "" : undefined;
  const names = self.get("_COLUMN_NAMES");
  const column =
    names instanceof ArrayValue && names.has(index) ? ` (column: '${toCharacters(names.get(index))}')` : "";
  const count = toInteger(self.get("_RECNO") ?? 0);
  warn([
    `Field ${index + 1}${column}${count > 0 ? ` in record ${count + 1}` : ""} contains formula '${toCharacters(formula)}'\n`,
  ]);
  return formula;
}

function fieldValue({ bytes, flags }: Field, dialect: Dialect, isFlagged: boolean): Value {
  if (bytes === "" && (dialect.empty_is_undef || (dialect.blank_is_undef && !(flags & QUOTED)))) return undefined;
  const characters =
    (flags & BINARY || !isAscii(bytes)) && (isFlagged || dialect.decode_utf8) ? decodeUtf8(bytes) : undefined;
  return characters === undefined ? bytes : utf8(characters);
}

function valuesOf(self: HashValue, { fields, isFlagged }: RecordReader): Value[] {
  const dialect = dialectOf(self);
  const types = toCharacters(self.get("_types") ?? "");
  return fields.map((field, index) => {
    const given = fieldValue(field, dialect, isFlagged);
    const value = dialect.formula && field.bytes[0] === "=" ? defused(self, given, index, dialect.formula) : given;
    const type = value === undefined ? 0 : types.charCodeAt(index);
    return type === 1 ? toSigned(toNumber(value)) : type === 2 ? toFloat(value) : value;
  });
}

/** With `strict`, each record must have as many fields as the first. */
const widths = new WeakMap<HashValue, number>();

function store(self: HashValue, reader: RecordReader, values: Value[], row: ArrayValue): void {
  const bound = self.get("_BOUND_COLUMNS");
  if (!(bound instanceof ArrayValue)) row.assign(values);
  else
    for (const [index, value] of values.entries()) {
      if (index >= bound.size()) throw new CsvError(3006, reader.position);
      if (scalarOf(bound.get(index)).magic === READ_ONLY) throw new CsvError(3008, reader.position);
      scalarOf(bound.get(index)).set(value);
    }
  // A last line that has no line ending is not checked.
  if (!dialectOf(self).strict || (reader.nextLine && reader.reachedEnd)) return;
  if (!widths.has(self)) widths.set(self, values.length);
  if (widths.get(self) !== values.length) throw new CsvError(2014, reader.position);
}

/** Says whether there was a record, and no callback asked to skip it. */
function readInto(self: HashValue, reader: RecordReader, row: ArrayValue): boolean {
  self.set("_ERROR_INPUT", undefined);
  const number = toInteger(self.get("_RECNO") ?? 0) + 1;
  try {
    reader.read();
    store(self, reader, valuesOf(self, reader), row);
    self.set("_RECNO", number);
    return true;
  } catch (thrown) {
    if (!(thrown instanceof CsvError)) throw thrown;
    const { code, position } = thrown;
    self.set("_RECNO", number);
    if (code !== END_OF_DATA) {
      row.assign(valuesOf(self, reader));
      self.set("_ERROR_POS", position);
      self.set("_ERROR_FLD", reader.fields.length + (code === 2014 ? 0 : 1));
    }
    setDiagnostic(self, code, code === END_OF_DATA ? undefined : reader.textFrom(0));
    return latest.code === 0;
  }
}

/** False if `after_parse` says to skip the row. */
function isWanted(self: HashValue, row: ArrayValue): boolean {
  const hook = callback(self, "after_parse");
  const verdict = hook && callScalar(hook, [self, row]);
  return !(verdict instanceof ScalarReference && verdict.target.get() === "skip");
}

export function parseString(self: HashValue, text: Value, row: Value, flags: Value): boolean {
  const reader = new RecordReader(dialectOf(self), toText(text));
  const wasRead = readInto(self, reader, arrayOf(row));
  self.set("_EOF", false);
  if (dialectOf(self).keepsFlags) arrayOf(flags).assign(reader.fields.map((field) => field.flags));
  if (wasRead) isWanted(self, arrayOf(row));
  return wasRead;
}

function nextRecord(self: HashValue, handle: Value, row: ArrayValue): boolean {
  const dialect = dialectOf(self);
  const getline = (): Value => scalarMethod("getline", handle);
  const reader = new RecordReader(dialect, toText(self.get("_AHEAD") ?? ""), () => {
    const line = dialect.eol ? withVariable("/", dialect.eol, getline) : getline();
    if (line === undefined) self.set("_EOF", true);
    return line === undefined ? undefined : toText(line);
  });
  self.set("_EOF", false);
  self.set("_AHEAD", undefined);
  const separator = self.get("_RECNO") === 0 ? reader.declaredSeparator() : undefined;
  if (separator) scalarMethod("sep", self, separator);
  reader.dialect = dialectOf(self);
  const wasRead = readInto(self, reader, row);
  if (dialect.keepsFlags)
    self.set("_FFLAGS", wasRead ? anonymousArray(reader.fields.map((field) => field.flags)) : undefined);
  if (reader.endedWithReturn) {
    self.set("eol", "\r");
    dialects.delete(self);
  }
  if (wasRead && reader.endedWithReturn && reader.hasRest) self.set("_AHEAD", reader.textFrom(reader.position));
  return wasRead;
}

/** `getline` */
export function readRow(self: HashValue, handle: Value): ArrayValue | undefined {
  const row = anonymousArray([]);
  if (!nextRecord(self, handle, row)) return undefined;
  isWanted(self, row);
  return row;
}

/** `getline_all`. A negative offset counts from the end. */
export function readRows(self: HashValue, handle: Value, offset: number, length: number): ArrayValue {
  const rows = anonymousArray([]);
  for (let index = 0; offset < 0 || rows.size() < length; index++) {
    const row = anonymousArray([]);
    const mayBeEmpty = dialectOf(self).skip_empty_rows && self.get("_EOF") !== true;
    // An `error` callback may have cleared even the end of the data.
    if (!nextRecord(self, handle, row) || (row.size() === 0 && !mayBeEmpty && self.get("_EOF") === true)) break;
    if (index >= offset && isWanted(self, row)) rows.push(row);
    if (offset < 0 && rows.size() > -offset) rows.shift();
  }
  if (rows.size() > length) rows.resize(length);
  return rows;
}
