import { characterString } from "./data.ts";
import { MISUSED, SqlError } from "./driver.ts";

// What better-sqlite3 does not tell of a statement: where it ends, and what its placeholders are.

const TOKEN =
  /\s+|--[^\n]*|\/\*.*?(?:\*\/|$)|'[^']*(?:''[^']*)*'|"[^"]*(?:""[^"]*)*"|`[^`]*`|\[[^\]]*\]|\?\d*|[:@$]?[\w$\x80-\xff]+|./gs;

export interface Placeholder {
  /** Its place among the tokens. */
  readonly token: number;
  /** From 0. */
  readonly parameter: number;
}

/** The first statement of some SQL. */
export interface Sql {
  /** In characters. */
  readonly tokens: string[];
  /** Its first three words, in capitals. None if it is empty. */
  readonly words: string[];
  readonly placeholders: Placeholder[];
  /** Those of the parameters. An anonymous one has none. */
  readonly names: (string | undefined)[];
  /** The bytes after it. */
  readonly rest: string;
}

function isBlank(token: string): boolean {
  return /^(?:[ \t\n\r\f]|--|\/\*)/.test(token);
}

/** SQLite takes any bytes in a literal, but JavaScript can hand it only UTF-8. */
function inCharacters(token: string): string {
  const characters = characterString(token);
  if (characters !== undefined || isBlank(token)) return characters ?? " ";
  if (token[0] !== "'") throw new SqlError(MISUSED, "pl2js does not support names that are not UTF-8 in SQL");
  return `(x'${Buffer.from(token.slice(1, -1).replaceAll("''", "'"), "latin1").toString("hex")}'||'')`;
}

function parameterFor(token: string, names: Sql["names"]): number {
  if (token === "?") return names.push(undefined) - 1;
  const known = token[0] === "?" ? Math.min(Math.max(+token.slice(1), 1), 2 ** 15) - 1 : names.indexOf(token);
  const parameter = known < 0 ? names.length : known;
  names[parameter] ??= token;
  return parameter;
}

export function firstStatement(bytes: string): Sql {
  const [tokens, words, placeholders, names]: [string[], string[], Placeholder[], Sql["names"]] = [[], [], [], []];
  let [beforeLast, last] = ["", ""];
  for (const { 0: token, index } of bytes.matchAll(TOKEN)) {
    // The body of a trigger has semicolons of its own, and ends in `; END`.
    const isInTrigger =
      token === ";" && /^CREATE (?:TEMP\w* )?TRIGGER/.test(words.join(" ")) && beforeLast + last !== ";END";
    if (token === ";" && words.length > 0 && !isInTrigger)
      return { tokens, words, placeholders, names, rest: bytes.slice(index + 1) };
    if (token === ";" && words.length === 0) continue;
    if (/^(?:\?|[:@$].)/.test(token))
      placeholders.push({ token: tokens.length, parameter: parameterFor(token, names) });
    tokens.push(inCharacters(token));
    if (isBlank(token)) continue;
    [beforeLast, last] = [last, token.length < 12 ? token.toUpperCase() : ""];
    if (words.length < 3) words.push(last);
  }
  return { tokens, words, placeholders, names, rest: "" };
}
