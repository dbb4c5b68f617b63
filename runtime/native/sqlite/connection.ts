import { encodeUtf8 } from "../../encodings/utf8.ts";
import { isTrue, toInteger } from "../../values/convert.ts";
import { setError } from "../dbi/errors.ts";
import type { Handle } from "../dbi/handles.ts";
import { RESULT_CODES } from "./constants.ts";
import type { Cursor } from "./cursor.ts";
import { type Database, type Datum, MISUSED, type Prepared, SqlError } from "./driver.ts";

/** What SQLite's C interface would have reported, for an exception of better-sqlite3. */
function asSqlError(thrown: unknown): SqlError {
  if (thrown instanceof SqlError) return thrown;
  const { code, message } = thrown as { code?: string; message?: string };
  if (code?.startsWith("SQLITE_"))
    return new SqlError(RESULT_CODES[code.slice(7)] ?? RESULT_CODES[code.split("_")[1]], encodeUtf8(message ?? ""));
  if (message?.includes("connection is busy"))
    return new SqlError(MISUSED, "pl2js does not let a function in SQL use the connection that calls it");
  throw thrown;
}

/** Runs an action, and makes a failure the error of the handle. */
export function reporting<T>(handle: Handle, action: () => T): T | undefined {
  try {
    return action();
  } catch (thrown) {
    const { code, message } = asSqlError(thrown);
    const owner = handle.type === "st" ? handle.parent : handle;
    return setError(handle, code < 0 || owner?.is("sqlite_extended_result_codes") ? code : code & 255, message);
  }
}

/** An open database. Its settings are attributes of its handle. */
export class Connection {
  readonly cursors = new Set<Cursor>();
  private readonly own = new Map<string, Prepared>();
  private isDurable = false;
  private timeout = 30_000;

  /** better-sqlite3 is built with other defaults than SQLite's, and forbids writing while reading unless told. */
  constructor(
    readonly database: Database,
    readonly handle: Handle,
  ) {
    database.unsafeMode(true);
    database.defaultSafeIntegers(true);
    database.exec("PRAGMA foreign_keys = OFF");
    this.makeDurable();
  }

  get mode(): number {
    return toInteger(this.handle.fields.get("sqlite_string_mode"));
  }

  /** How many rows the latest INSERT, UPDATE or DELETE touched. */
  get changes(): number {
    return Number(this.ask("SELECT changes()")[0][0]);
  }

  get busyTimeout(): number {
    return this.timeout;
  }

  set busyTimeout(milliseconds: number) {
    this.timeout = milliseconds;
    this.database.exec(`PRAGMA busy_timeout = ${milliseconds}`);
  }

  /** Has a write-ahead log synchronised at each commit. That needs the schema, so it may have to wait for a later statement. */
  private makeDurable(): void {
    if (this.isDurable || this.database.inTransaction) return;
    try {
      this.database.exec("PRAGMA busy_timeout = 0; PRAGMA synchronous = FULL");
      this.isDurable = true;
    } catch (thrown) {
      asSqlError(thrown);
    }
    this.busyTimeout = this.timeout;
  }

  /** The rows of a query of our own. */
  ask(sql: string, ...parameters: Datum[]): Datum[][] {
    const prepared = this.own.get(sql) ?? this.database.prepare(sql).raw();
    this.own.set(sql, prepared);
    return prepared.all(parameters);
  }

  /** Without `AutoCommit` a statement starts a transaction. With it, one that starts its own suspends `AutoCommit`. */
  beforeStatement([verb]: string[]): void {
    const { handle, database } = this;
    this.makeDurable();
    if (database.inTransaction) return;
    if (verb === "BEGIN" || verb === "SAVEPOINT") {
      if (handle.is("AutoCommit")) this.setBegunWork(true);
    } else if (!handle.is("AutoCommit"))
      database.exec(handle.is("sqlite_use_immediate_transaction") ? "BEGIN IMMEDIATE" : "BEGIN");
  }

  afterStatement(): void {
    if (this.handle.is("BegunWork") && !this.database.inTransaction) this.setBegunWork(false);
  }

  private setBegunWork(hasBegun: boolean): void {
    this.handle.fields.set("BegunWork", hasBegun);
    this.handle.fields.set("AutoCommit", !hasBegun);
  }

  endTransaction(verb: "COMMIT" | "ROLLBACK"): true {
    if (this.database.inTransaction) this.database.exec(verb);
    return true;
  }

  /** For what better-sqlite3 refuses while a query is open. */
  settleCursors(): void {
    for (const cursor of this.cursors) cursor.readAhead();
  }

  close(): void {
    for (const cursor of this.cursors) cursor.close();
    this.database.close();
    connections.delete(this.handle);
  }
}

export const connections = new WeakMap<Handle, Connection>();

export function connectionOf(handle: Handle | undefined, action: string): Connection {
  const connection = handle && isTrue(handle.fields.get("Active")) && connections.get(handle);
  if (!connection) throw new SqlError(MISUSED, `attempt to ${action} on inactive database handle`);
  return connection;
}
