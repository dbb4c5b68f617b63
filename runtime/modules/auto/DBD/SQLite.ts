import { CONSTANTS, SHORT_NAMES, STRING_MODES } from "../../../native/sqlite/constants.ts";
import { databaseMethods } from "../../../native/sqlite/database-methods.ts";
import { type Datum, openDatabase } from "../../../native/sqlite/driver.ts";
import { STATEMENT_METHODS } from "../../../native/sqlite/statement-methods.ts";
import { glob } from "../../../symbols/stash.ts";
import { defineConstants, defineNatives } from "../../../symbols/subs.ts";
import { toCharacters } from "../../../values/convert.ts";
import { fail } from "../../../values/errors.ts";
import type { Value } from "../../../values/value.ts";

const HOME = "DBD::SQLite";

/** The first column of a query that needs no data. */
function ask(sql: string, ...operands: Value[]): Datum[] {
  const database = openDatabase();
  const rows = database
    .prepare(sql)
    .raw()
    .all(operands.map((operand) => toCharacters(operand)));
  database.close();
  return rows.map(([first]) => first);
}

/** As in C, 0 is a match. */
function comparison(sql: string, operands: Value[]): number {
  return +!ask(sql, ...operands)[0];
}

function prefixed(prefix: string, constants: Record<string, number>): Record<string, number> {
  return Object.fromEntries(Object.entries(constants).map(([name, value]) => [prefix + name, value]));
}

export default function load(): void {
  const version = `${ask("SELECT sqlite_version()")}`;
  const number = version.split(".").reduce((sum, part) => sum * 1000 + +part, 0);
  glob(`${HOME}::sqlite_version`).scalar.set(version);
  glob(`${HOME}::sqlite_version_number`).scalar.set(number);
  defineConstants(HOME, SHORT_NAMES);
  defineConstants(`${HOME}::Constants`, {
    ...prefixed("SQLITE_", { ...CONSTANTS, VERSION_NUMBER: number }),
    ...prefixed("DBD_SQLITE_STRING_MODE_", STRING_MODES),
  });
  defineNatives(HOME, {
    compile_options: () => ask("PRAGMA compile_options").map(String),
    strglob: ([pattern, text]) => comparison("SELECT glob(?, ?)", [pattern, text]),
    strlike: (values) => comparison(`SELECT like(${values.map(() => "?")})`, values),
    sqlite_status: () => fail("DBD::SQLite's sqlite_status is not supported by pl2js"),
  });
  defineNatives(`${HOME}::db`, databaseMethods());
  defineNatives(`${HOME}::st`, STATEMENT_METHODS);
}
