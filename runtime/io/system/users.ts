import { errno } from "../../host/errno.ts";
import { files, machine } from "../../host/platform.ts";
import { readWholeFile } from "../../host/whole-file.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { type Context, LIST, type Result, type Value } from "../../values/value.ts";
import { descriptors } from "../handles/descriptors.ts";

type Database = "passwd" | "group";

const NAME = 0;
const ID = 2;

/** What the `get...ent` functions have yet to give. */
const cursors: Partial<Record<Database, string[][]>> = {};

/** Accounts are read from the files in /etc. Directory services are out of JavaScript's reach. */
export function accountRows(database: Database): string[][] {
  const { number } = errno;
  const lines = readWholeFile(files, `/etc/${database}`)?.match(/^[^#\n].*/gm) ?? [];
  errno.number = number;
  return lines.map((line) => line.split(":"));
}

/** In scalar context, the one field. */
function report(context: Context, database: Database, row: string[] | undefined, field: number): Result {
  if (!row) return context === LIST ? [] : undefined;
  const [name, password, id, fourth, ...rest] = row;
  const own = database === "group" ? [fourth.replaceAll(",", " ")] : [Number(fourth), "", "", ...rest];
  const fields = [name, password, Number(id), ...own];
  return context === LIST ? fields : fields[field];
}

function lookUp(context: Context, database: Database, field: number, key: string): Result {
  const row = accountRows(database).find((fields) => fields[field] === key);
  return report(context, database, row, field === NAME ? ID : NAME);
}

function nextEntry(context: Context, database: Database): Result {
  return report(context, database, (cursors[database] ??= accountRows(database)).shift(), NAME);
}

export function getpwnam(context: Context, name: Value): Result {
  return lookUp(context, "passwd", NAME, toCharacters(name, "getpwnam"));
}

export function getpwuid(context: Context, id: Value): Result {
  return lookUp(context, "passwd", ID, `${toInteger(id, "getpwuid")}`);
}

export function getgrnam(context: Context, name: Value): Result {
  return lookUp(context, "group", NAME, toCharacters(name, "getgrnam"));
}

export function getgrgid(context: Context, id: Value): Result {
  return lookUp(context, "group", ID, `${toInteger(id, "getgrgid")}`);
}

export function getpwent(context: Context): Result {
  return nextEntry(context, "passwd");
}

export function getgrent(context: Context): Result {
  return nextEntry(context, "group");
}

export function setpwent(): Value {
  return delete cursors.passwd;
}

export function setgrent(): Value {
  return delete cursors.group;
}

export { setgrent as endgrent, setpwent as endpwent };

/** The user at the terminal, so nobody when there is no terminal. */
export function getlogin(): Value {
  if (!descriptors[0]?.channel.isTerminal?.()) return undefined;
  return accountRows("passwd").find((row) => row[ID] === `${machine.identity("user")}`)?.[NAME];
}
