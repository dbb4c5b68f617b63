import { toCharacters } from "../../values/convert.ts";
import type { Value } from "../../values/value.ts";
import { warnAlways } from "../pragma-warnings.ts";
import type { Connection } from "./connection.ts";
import { Cursor } from "./cursor.ts";
import { blobDatum, numberDatum, RawText, type Storage, textDatum } from "./data.ts";
import type { Column, Datum, Prepared } from "./driver.ts";
import { firstStatement, type Sql } from "./sql.ts";

const MISTAKEN_NAME = /^no such column: "(.*)" - should this be a string literal/s;

/** A statement, prepared in as many spellings as its values need. */
export class Statement {
  readonly sql: Sql;
  readonly columns: Column[] = [];
  /** What each parameter was declared to be, which lasts from one execution to the next. */
  readonly storage: (Storage | undefined)[] = [];
  private readonly spellings = new Map<string, Prepared>();
  /** The strings that were written in double quotes, as they are now and as they were. */
  private readonly requoted = new Map<string, string>();

  constructor(
    readonly connection: Connection,
    bytes: string,
  ) {
    this.sql = firstStatement(bytes);
    if (this.sql.words.length === 0) return;
    const prepared = this.prepareLeniently();
    if (this.sql.names.every((name) => name === undefined)) this.spellings.set("", prepared);
    for (const column of prepared.reader ? prepared.columns() : [])
      this.columns.push({ ...column, name: this.requoted.get(column.name) ?? column.name });
  }

  private prepare(sql: string): Prepared {
    const prepared = this.connection.database.prepare(sql);
    return prepared.reader ? prepared.raw() : prepared;
  }

  /** Perl's SQLite takes a name in double quotes that names nothing for a string. That of better-sqlite3 does not. */
  private prepareLeniently(): Prepared {
    const { tokens } = this.sql;
    for (;;) {
      try {
        return this.prepare(tokens.join(""));
      } catch (thrown) {
        const name = MISTAKEN_NAME.exec((thrown as Error).message)?.[1];
        const written = `"${name?.replaceAll('"', '""')}"`;
        if (name === undefined || !tokens.includes(written)) throw thrown;
        const literal = `'${name.replaceAll("'", "''")}'`;
        this.requoted.set(literal, written);
        for (const [index, token] of tokens.entries()) if (token === written) tokens[index] = literal;
      }
    }
  }

  private datum(value: Value, index: number): Datum | RawText {
    const storage = this.storage[index];
    if (value === undefined) return null;
    if (storage === "blob") return blobDatum(value);
    if (storage === "integer" || storage === "float") {
      const number = numberDatum(toCharacters(value).trimStart());
      if (typeof number === "bigint" || (number !== undefined && storage === "float")) return number;
      if (this.connection.handle.is("PrintWarn"))
        warnAlways(`datatype mismatch: bind param (${index}) ${toCharacters(value)} as ${storage}`);
    }
    const guesses = storage === undefined && this.connection.handle.is("sqlite_see_if_its_a_number");
    return (guesses ? numberDatum(toCharacters(value)) : undefined) ?? textDatum(value, this.connection.mode);
  }

  /** With anonymous placeholders only. Text that is not UTF-8 goes in as a BLOB, and becomes TEXT by concatenation. */
  private spelling(data: (Datum | RawText)[]): string {
    const tokens = [...this.sql.tokens];
    for (const [index, { token }] of this.sql.placeholders.entries())
      tokens[token] = data[index] instanceof RawText ? "(?||'')" : "?";
    return tokens.join("");
  }

  private asBlobs(sql: string): Prepared | undefined {
    const names = this.columns.map((_column, index) => `c${index}`);
    const casts = names.map((name) => `CAST(${name} AS BLOB)`);
    const isQuery = /^(?:SELECT|WITH|VALUES)$/.test(this.sql.words[0]);
    return isQuery
      ? this.prepare(`WITH "pl2js rows"(${names}) AS (${sql}\n) SELECT ${casts} FROM "pl2js rows"`)
      : undefined;
  }

  /** Gives the rows of a query, or else the number of rows that the latest change touched. */
  execute(values: Value[]): Cursor | number {
    const { connection, sql } = this;
    if (sql.words.length === 0) return 0;
    const byParameter = Array.from(sql.names, (_name, index) => this.datum(values[index], index));
    const data = sql.placeholders.map(({ parameter }) => byParameter[parameter]);
    const key = data.flatMap((datum, index) => (datum instanceof RawText ? [index] : [])).join();
    const prepared = this.spellings.get(key) ?? this.prepare(this.spelling(data));
    this.spellings.set(key, prepared);
    const parameters = data.map((datum) => (datum instanceof RawText ? blobDatum(datum.bytes) : datum));
    connection.beforeStatement(sql.words);
    if (prepared.reader) {
      const twin = (): IterableIterator<Datum[]> | undefined =>
        prepared.readonly ? this.asBlobs(this.spelling(data))?.iterate(parameters) : undefined;
      return new Cursor(prepared.iterate(parameters), twin, connection.cursors);
    }
    const { changes } = prepared.run(parameters);
    connection.afterStatement();
    return changes || connection.changes;
  }
}
