import { S_IFDIR, S_IFMT } from "../../host/constants.ts";
import { errno } from "../../host/errno.ts";
import { files, isWindows, machine } from "../../host/platform.ts";
import { environmentValue } from "../processes/environment.ts";
import { accountRows } from "../system/users.ts";

// The flags of File::Glob.
export const GLOB_ERR = 0x4;
export const GLOB_MARK = 0x8;
export const GLOB_NOCHECK = 0x10;
export const GLOB_NOSORT = 0x20;
export const GLOB_BRACE = 0x80;
export const GLOB_NOMAGIC = 0x200;
export const GLOB_QUOTE = 0x400;
export const GLOB_TILDE = 0x800;
export const GLOB_NOCASE = 0x1000;
export const GLOB_ALPHASORT = 0x2000;
export const GLOB_CSH: number = GLOB_NOMAGIC | GLOB_QUOTE | GLOB_TILDE | GLOB_BRACE | GLOB_ALPHASORT;

/** A quoted byte is moved above the range of bytes, where it matches no syntax. */
const QUOTED = 0x100;
const MAGIC = /[*?]|\[!?.[^\]]*\]/s;

function quote(bytes: string): string {
  return bytes.replace(/./gs, (byte) => String.fromCharCode(byte.charCodeAt(0) | QUOTED));
}

function unquote(pattern: string): string {
  return pattern.replace(/[^\0-\xff]/g, (quoted) => String.fromCharCode(quoted.charCodeAt(0) & 0xff));
}

/** `a{b,c}` becomes `ab` and `ac`. */
function expandBraces(pattern: string): string[] {
  const start = pattern.indexOf("{");
  if (start < 0 || pattern === "{}") return [pattern];
  const cuts = [start];
  for (let index = start + 1, depth = 0; index < pattern.length; index++) {
    const character = pattern[index];
    if (character === "[") index = Math.max(pattern.indexOf("]", index + 2), index);
    else if (character === "{") depth++;
    else if (character === "," && depth === 0) cuts.push(index);
    else if (character === "}" && depth-- === 0) {
      const choices = cuts.map((cut, choice) => pattern.slice(cut + 1, cuts[choice + 1] ?? index));
      if (index === start + 1) choices[0] = quote("{}");
      return choices.flatMap((choice) => expandBraces(pattern.slice(0, start) + choice + pattern.slice(index + 1)));
    }
  }
  return [pattern];
}

function expandTilde(pattern: string): string {
  return pattern.replace(/^~([^/]*)/, (whole, name: string) => {
    const user = `${machine.identity("user")}`;
    const account = (): string[] | undefined =>
      accountRows("passwd").find((row) => (name ? row[0] === unquote(name) : row[2] === user));
    const home = (name ? undefined : environmentValue("HOME")) ?? account()?.[5];
    return home === undefined ? whole : home.split("/").map(quote).join("/");
  });
}

function literal(pattern: string): string {
  return unquote(pattern).replace(/\W/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

function translate(token: string): string {
  if (token.length === 1 || token[0] === "*") return token[0] === "*" ? ".*" : token === "?" ? "." : literal(token);
  const negated = token[1] === "!";
  const members = token.slice(negated ? 2 : 1, -1).replace(/(.)(?:-(.))?/gs, (_, from: string, to: string = from) => {
    return unquote(from) <= unquote(to) ? `${literal(from)}-${literal(to)}` : "";
  });
  return `[${negated ? "^" : ""}${members}]`;
}

/** A leading dot must be matched by a dot. */
function matcherFor(segment: string, flags: number): RegExp {
  const body = segment.replace(/\*+|\[!?.[^\]]*\]|./gs, translate);
  return new RegExp(`^${unquote(segment)[0] === "." ? "" : "(?!\\.)"}${body}$`, flags & GLOB_NOCASE ? "is" : "s");
}

function matchingPaths(pattern: string, flags: number): string[] {
  let paths = [""];
  for (const segment of pattern.match(isWindows ? /[/\\]+|[^/\\]+/g : /\/+|[^/]+/g) ?? []) {
    const matcher = MAGIC.test(segment) ? matcherFor(segment, flags) : undefined;
    paths = paths.flatMap((path) => {
      if (!matcher) return path + unquote(segment);
      const names = files.list(path || ".")?.concat(".", "..") ?? [];
      return names.filter((name) => matcher.test(name)).map((name) => path + name);
    });
  }
  return paths.filter((path) => files.status(path, false));
}

function compare(left: string, right: string): number {
  return left < right ? -1 : Number(left > right);
}

function expandOne(pattern: string, flags: number): string[] {
  let paths = matchingPaths(pattern, flags);
  if (paths.length === 0) {
    return flags & GLOB_NOCHECK || (flags & GLOB_NOMAGIC && !MAGIC.test(pattern)) ? [unquote(pattern)] : [];
  }
  if (flags & GLOB_MARK) {
    const isDirectory = (path: string): boolean => ((files.status(path, true)?.mode ?? 0) & S_IFMT) === S_IFDIR;
    paths = paths.map((path) => (isDirectory(path) && !path.endsWith("/") ? `${path}/` : path));
  }
  if (flags & GLOB_NOSORT) return paths;
  if (!(flags & (GLOB_ALPHASORT | GLOB_NOCASE))) return paths.sort();
  return paths.sort((left, right) => compare(left.toLowerCase(), right.toLowerCase()) || compare(left, right));
}

/** The paths that one pattern stands for. */
export function expandPattern(pattern: string, flags: number): string[] {
  const { number } = errno;
  // On Windows a backslash divides folders, unless it stands before one of these.
  const escaped = isWindows ? /\\([-[\]{}~])/g : /\\([^/])/g;
  const marked = flags & GLOB_QUOTE ? pattern.replace(escaped, (_, byte: string) => quote(byte)) : pattern;
  const paths = (flags & GLOB_BRACE ? expandBraces(marked) : [marked]).flatMap((choice) =>
    expandOne(flags & GLOB_TILDE ? expandTilde(choice) : choice, flags),
  );
  errno.number = number;
  return paths;
}

/** As the C shell does it: patterns are separated by white space, unless that is in quotes. */
export function expandPatterns(text: string, flags: number): string[] {
  const words = text.match(/(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\\.|[^\t-\r ])+/gs) ?? [];
  const bare = (word: string): string =>
    word.replace(/\\.|"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'/gs, (whole, double, single) => double ?? single ?? whole);
  return words.flatMap((word) => expandPattern(bare(word), flags));
}
