import { decodeUtf8, encodeUtf8 } from "../../encodings/utf8.ts";
import { callScalar } from "../../symbols/calls.ts";
import { glob } from "../../symbols/stash.ts";
import type { Native } from "../../symbols/subs.ts";
import { isTrue, toCharacters, toInteger } from "../../values/convert.ts";
import { fail, program } from "../../values/errors.ts";
import { anonymousHash, HashValue } from "../../values/hash.ts";
import type { Value } from "../../values/value.ts";
import { type Handle, handleOf } from "../dbi/handles.ts";
import { SELECT_METHODS } from "../dbi/rows.ts";
import { warnAlways } from "../pragma-warnings.ts";
import { Connection, connectionOf, connections, reporting } from "./connection.ts";
import { CONSTANTS, STRING_MODES } from "./constants.ts";
import { Cursor } from "./cursor.ts";
import { bytesOf, isUnicode, perlValue } from "./data.ts";
import { MISUSED, openDatabase, SqlError } from "./driver.ts";
import { createAggregate, createFunction } from "./functions.ts";
import { Statement } from "./statement.ts";

const DEFAULTS = {
  sqlite_string_mode: STRING_MODES.PV,
  sqlite_use_immediate_transaction: 1,
  sqlite_allow_multiple_statements: 0,
  sqlite_see_if_its_a_number: 0,
  sqlite_extended_result_codes: 0,
  sqlite_prefer_numeric_type: 0,
};

/** better-sqlite3 has no way to these. */
const UNSUPPORTED =
  "create_collation progress_handler commit_hook rollback_hook update_hook set_authorizer backup_from_dbh backup_to_dbh " +
  "backup_from_file backup_to_file sqlite_trace profile db_status create_module limit db_config txn_state error_offset";

/** A method whose failures are errors of the handle. `action` says in a message what was attempted. */
function method(action: string, body: (connection: Connection, operands: Value[]) => Value): Native {
  return ([self, ...operands]) => reporting(handleOf(self), () => body(connectionOf(handleOf(self), action), operands));
}

function inherited(name: "FETCH" | "STORE", operands: Value[]): Value {
  return callScalar(glob(`DBD::_::common::${name}`).slots.code, operands);
}

function characters(value: Value): string {
  const bytes = bytesOf(value, STRING_MODES.PV);
  return decodeUtf8(bytes) ?? bytes;
}

function setAttribute(handle: Handle, name: string, value: Value): Value {
  const { fields } = handle;
  if (name === "AutoCommit") {
    if (isTrue(value) && !handle.is("AutoCommit")) connections.get(handle)?.endTransaction("COMMIT");
    fields.set(name, isTrue(value));
  } else if (name === "sqlite_unicode" || name === "unicode")
    fields.set("sqlite_string_mode", isTrue(value) ? STRING_MODES.UNICODE_NAIVE : STRING_MODES.PV);
  else if (name === "sqlite_string_mode") {
    const mode = toInteger(value ?? 0);
    if (!Object.values<number>(STRING_MODES).includes(mode)) fail(`Invalid SQLite string mode: ${toCharacters(value)}`);
    fields.set(name, mode);
  } else if (name in DEFAULTS) fields.set(name, +isTrue(value));
  else return inherited("STORE", [fields, name, value]);
  return true;
}

function login([self, name, , , attributes]: Value[]): Value {
  const handle = handleOf(self);
  const given = attributes instanceof HashValue ? attributes : anonymousHash([]);
  for (const [setting, value] of Object.entries(DEFAULTS)) handle.fields.set(setting, value);
  for (const setting of ["unicode", "sqlite_unicode", ...Object.keys(DEFAULTS)])
    if (given.has(setting)) setAttribute(handle, setting, given.get(setting));
  if (isTrue(given.get("sqlite_defensive"))) fail("DBD::SQLite's sqlite_defensive is not supported by pl2js");
  const flags = isTrue(given.get("ReadOnly"))
    ? CONSTANTS.OPEN_READONLY
    : toInteger(given.get("sqlite_open_flags") ?? 0);
  return reporting(handle, () => {
    const database = openDatabase(bytesOf(name, STRING_MODES.PV), flags);
    connections.set(handle, new Connection(database, handle));
    if (flags & CONSTANTS.OPEN_READONLY) handle.fields.set("ReadOnly", true);
    return handle.fields.set("Active", true);
  });
}

function runAll(connection: Connection, [sql]: Value[]): Value {
  connection.handle.fields.set("Statement", sql);
  for (let rest = bytesOf(sql, connection.mode); rest !== ""; ) {
    const statement = new Statement(connection, rest);
    const outcome = statement.execute([]);
    if (outcome instanceof Cursor) while (outcome.next());
    rest = statement.sql.rest;
  }
  return connection.changes || "0E0";
}

function ending(name: "commit" | "rollback"): Native {
  return method(name, (connection) => {
    const { handle } = connection;
    if (!handle.is("AutoCommit")) return connection.endTransaction(name === "commit" ? "COMMIT" : "ROLLBACK");
    if (handle.is("Warn")) warnAlways(`${name} ineffective with AutoCommit enabled`);
    return true;
  });
}

/** SQLite rolls back what was not committed. */
function close(handle: Handle): true {
  connections.get(handle)?.close();
  handle.fields.set("Active", false);
  return true;
}

function disconnect([self]: Value[]): Value {
  const handle = handleOf(self);
  const active = handle.is("Active") ? handle.children().filter((child) => child.is("Active")).length : 0;
  if (active > 0 && handle.is("Warn") && program.phase !== "DESTRUCT")
    warnAlways(
      `${toCharacters(handle.outer)}->disconnect invalidates ${active} active statement handle${active > 1 ? "s" : ""} ` +
        "(either destroy statement handles or call finish on them before disconnecting)",
    );
  return reporting(handle, () => close(handle));
}

function destroy([self]: Value[]): void {
  const handle = handleOf(self);
  if (!handle.is("Active")) return;
  const losesWork = !handle.is("AutoCommit") && handle.is("Executed") && !handle.is("ReadOnly");
  const name = `${handle.implementor.name} handle ${toCharacters(handle.fields.get("Name"))}`;
  if (losesWork && handle.is("Warn") && program.phase !== "DESTRUCT")
    warnAlways(`Issuing rollback() due to DESTROY without explicit disconnect() of ${name}`);
  close(handle);
}

function fetchAttribute([self, key]: Value[]): Value {
  const name = toCharacters(key);
  if (name === "sqlite_version") return glob("DBD::SQLite::sqlite_version").scalar.get();
  if (name !== "sqlite_unicode" && name !== "unicode") return inherited("FETCH", [self, key]);
  const handle = handleOf(self);
  if (handle.is("Warn")) warnAlways(`"${name}" attribute will be deprecated. Use "sqlite_string_mode" instead.`);
  return +isUnicode(toInteger(handle.fields.get("sqlite_string_mode")));
}

/** SQLite tells `collation_name` and `auto_increment` only by the table's definition. */
function columnMetadata(connection: Connection, [schema, ...names]: Value[]): Value {
  const [table, column] = names.map(characters);
  const query = 'SELECT type, "notnull", pk > 0 FROM pragma_table_xinfo(?, ?) WHERE name = ? COLLATE NOCASE';
  const [row] = connection.ask(query, table, schema === undefined ? null : characters(schema), column);
  if (!row) return anonymousHash([]);
  const catalogue = `"${characters(schema ?? "main").replaceAll('"', '""')}".sqlite_master`;
  const [[sql] = []] = connection.ask(`SELECT sql FROM ${catalogue} WHERE name = ? COLLATE NOCASE`, table);
  const definitions = `${sql}`
    .replace(/^[^(]*\(/, "")
    .replace(/\([^()]*\)/g, "")
    .split(",");
  const own = definitions.find((text) => /[^\s"'`[\]]+/.exec(text)?.[0].toLowerCase() === column.toLowerCase()) ?? "";
  const facts = {
    data_type: encodeUtf8(`${row[0]}`.toLowerCase()) || undefined,
    collation_name: /\bcollate\s+\W?(\w+)/i.exec(own)?.[1] ?? "BINARY",
    not_null: Number(row[1]),
    primary: Number(row[2]),
    auto_increment: +/\bautoincrement\b/i.test(own),
  };
  return anonymousHash(Object.entries(facts).flat());
}

function definer(action: string, create: typeof createFunction): Native {
  return method(action, (connection, [name, count, definition, flags]) => {
    create(connection, characters(name), toInteger(count), definition, toInteger(flags ?? 0));
    return 1;
  });
}

const lastInsertId = method("get last inserted id", (connection) =>
  perlValue(connection.ask("SELECT last_insert_rowid()")[0][0], connection.mode),
);

/** Those that are called as `sqlite_NAME`, or through `func`. */
const PRIVATE_METHODS: Record<string, Native> = {
  last_insert_rowid: lastInsertId,
  busy_timeout: method("set busy timeout", (connection, [milliseconds]) => {
    if (milliseconds !== undefined) connection.busyTimeout = toInteger(milliseconds);
    return connection.busyTimeout;
  }),
  create_function: definer("create function", createFunction),
  create_aggregate: definer("create aggregate", createAggregate),
  // DBD::SQLite calls these two for each connection. SQL that needs a collation or a tokenizer in Perl fails by itself.
  collation_needed: method("see if collation is needed", () => undefined),
  register_fts3_perl_tokenizer: method("register fts3 tokenizer", () => 0),
  get_autocommit: method("get autocommit", ({ database }) => +!database.inTransaction),
  table_column_metadata: method("fetch table column metadata", columnMetadata),
  enable_load_extension: method("enable load extension", ({ handle }, [enabled]) => {
    handle.fields.set("sqlite_loads_extensions", isTrue(enabled));
    return 1;
  }),
  load_extension: method("load extension", (connection, operands) => {
    if (!connection.handle.is("sqlite_loads_extensions")) throw new SqlError(MISUSED, "not authorized");
    connection.settleCursors();
    connection.database.loadExtension(...operands.filter(isTrue).map(characters));
    return 1;
  }),
  db_filename([self]) {
    const [main] = connections.get(handleOf(self))?.ask("PRAGMA database_list") ?? [];
    return main && perlValue(main[2], STRING_MODES.PV);
  },
};

export function databaseMethods(): Record<string, Native> {
  const methods = { ...PRIVATE_METHODS };
  for (const name of UNSUPPORTED.split(" "))
    methods[name] = () => fail(`DBD::SQLite's ${name} is not supported by pl2js`);
  for (const [name, body] of Object.entries(methods)) methods[`sqlite_${name}`] = body;
  return {
    ...methods,
    ...SELECT_METHODS,
    _login: login,
    _do: method("do", runAll),
    commit: ending("commit"),
    rollback: ending("rollback"),
    last_insert_id: lastInsertId,
    disconnect,
    FETCH: fetchAttribute,
    STORE: ([self, name, value]) =>
      reporting(handleOf(self), () => setAttribute(handleOf(self), toCharacters(name), value)),
    DESTROY: destroy,
  };
}
