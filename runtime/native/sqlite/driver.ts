import { decodeUtf8 } from "../../encodings/utf8.ts";
import { files } from "../../host/platform.ts";
import { sandbox } from "../../host/sandbox.ts";
import { readWholeFile } from "../../host/whole-file.ts";
import { glob } from "../../symbols/stash.ts";
import { toCharacters } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { CONSTANTS, RESULT_CODES } from "./constants.ts";

// The part of better-sqlite3 that is used.

/** A `bigint` is an INTEGER and a `number` a REAL. */
export type Datum = null | bigint | number | string | Uint8Array;

export interface Column {
  name: string;
  column: string | null;
  table: string | null;
  database: string | null;
  type: string | null;
}

export interface Prepared {
  readonly reader: boolean;
  readonly readonly: boolean;
  raw(): Prepared;
  columns(): Column[];
  run(parameters: Datum[]): { changes: number };
  all(parameters: Datum[]): Datum[][];
  iterate(parameters: Datum[]): IterableIterator<Datum[]>;
}

export interface FunctionOptions {
  varargs: boolean;
  deterministic?: boolean;
  directOnly?: boolean;
}

export interface Aggregate<State> extends FunctionOptions {
  start(): State;
  step(state: State, ...operands: Datum[]): void;
  result(state: State): Datum;
}

export interface Database {
  readonly inTransaction: boolean;
  prepare(sql: string): Prepared;
  exec(sql: string): void;
  close(): void;
  unsafeMode(enabled: boolean): void;
  defaultSafeIntegers(enabled: boolean): void;
  loadExtension(...operands: string[]): void;
  function(name: string, options: FunctionOptions, body: (...operands: Datum[]) => Datum): void;
  aggregate<State>(name: string, options: Aggregate<State>): void;
}

type Driver = new (
  file: string | Uint8Array,
  options?: { readonly: boolean; fileMustExist: boolean; timeout: number },
) => Database;

/** What becomes the error of a handle. Its message is in bytes. */
export class SqlError {
  constructor(
    readonly code: number,
    readonly message: string,
  ) {}
}

/** The number that DBD::SQLite gives to errors of its own. */
export const MISUSED = -2;

const PACKAGE = "better-sqlite3";
let driver: Driver | undefined;

/** Looks beside pl2js or the bundle, and then beside the script. */
function loadDriver(): Driver {
  const modules = globalThis.process?.getBuiltinModule?.("node:module") ?? fail("DBD::SQLite needs Node.js");
  let reason = "is not installed";
  for (const file of [process.argv[1] ?? "", toCharacters(glob("main::0").scalar.get() ?? "")]) {
    try {
      const found: Driver = modules.createRequire(process.getBuiltinModule("node:fs").realpathSync(file))(PACKAGE);
      new found(":memory:").close();
      return found;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code !== "MODULE_NOT_FOUND" && code !== "ENOENT") reason = `does not load (${message.split("\n")[0]})`;
    }
  }
  fail(`DBD::SQLite needs the npm package ${PACKAGE}, which ${reason}. Run "npm install ${PACKAGE}@12"`);
}

/** The file and the flags that a `file:` URI asks for. */
function parseUri(uri: string, flags: number): [string, number] {
  const [, path, query = ""] = /^file:(?:\/\/(?:localhost)?(?=\/))?([^?#]*)(?:\?([^#]*))?/.exec(uri) as RegExpExecArray;
  const { mode, cache, ...others } = Object.fromEntries(new URLSearchParams(query));
  const isMemory = mode === "memory" || path === ":memory:";
  const [unknown] = isMemory && cache === "shared" ? ["cache=shared"] : Object.keys(others);
  if (unknown) throw new SqlError(RESULT_CODES.CANTOPEN, `the URI parameter ${unknown} is not supported by pl2js`);
  const file = path.replace(/%([\da-f]{2})/gi, (_escape, digits) => String.fromCharCode(Number.parseInt(digits, 16)));
  const wanted = mode === "ro" ? CONSTANTS.OPEN_READONLY : mode === "rw" ? CONSTANTS.OPEN_READWRITE : flags;
  return [isMemory ? ":memory:" : file, wanted];
}

/** A build leaves no trace, so it works on a copy in memory, which can have no write-ahead log. */
function copyOf(path: string): Uint8Array | string {
  const bytes = readWholeFile(files, path);
  return bytes ? Buffer.from(bytes, "latin1").fill(1, 18, Math.min(20, bytes.length)) : ":memory:";
}

/** `name` is in bytes. */
export function openDatabase(name = ":memory:", given = 0): Database {
  driver ??= loadDriver();
  const usual = given || CONSTANTS.OPEN_READWRITE | CONSTANTS.OPEN_CREATE;
  const [path, flags] = name.startsWith("file:") ? parseUri(name, usual) : [name, usual];
  if (path === "" || path === ":memory:" || flags & CONSTANTS.OPEN_MEMORY) return new driver(path && ":memory:");
  if (sandbox.isEntered) return new driver(copyOf(path));
  const file = decodeUtf8(path);
  if (file === undefined || file !== file.trim())
    throw new SqlError(
      RESULT_CODES.CANTOPEN,
      "pl2js cannot open a database whose name is not UTF-8, or ends in a blank",
    );
  const options = { readonly: (flags & CONSTANTS.OPEN_READONLY) > 0, fileMustExist: !(flags & CONSTANTS.OPEN_CREATE) };
  try {
    return new driver(file, { ...options, timeout: 0 });
  } catch {
    throw new SqlError(RESULT_CODES.CANTOPEN, "unable to open database file");
  }
}
