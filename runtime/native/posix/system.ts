import { decodeSequence, sequenceLength, utf8Sequence } from "../../encodings/utf8.ts";
import { S_IFDIR } from "../../host/constants.ts";
import { EACCES, EEXIST, EINVAL, ENOENT, errno, failing } from "../../host/errno.ts";
import { errorText } from "../../host/error-table.ts";
import { files, machine, processes } from "../../host/platform.ts";
import type { Identity } from "../../host/types.ts";
import { pathOf } from "../../io/handles/operands.ts";
import { writeError } from "../../io/print.ts";
import { requireProcesses } from "../../io/processes/children.ts";
import { environmentValue } from "../../io/processes/environment.ts";
import { getpriority, setpriority } from "../../io/processes/processes.ts";
import { chooseLocale, isUtf8Locale, localeOf } from "../../io/system/locales.ts";
import { optionalPosix } from "../../io/system/posix.ts";
import { accountRows } from "../../io/system/users.ts";
import { textOrder } from "../../ops/comparison.ts";
import { defineNatives } from "../../symbols/subs.ts";
import { isTrue, toCharacters, toInteger, toText } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { anonymousHash } from "../../values/hash.ts";
import type { Value } from "../../values/value.ts";
import { SUCCESS } from "../c-library.ts";
import { defineKindTests, FILE_KINDS } from "../file-kinds.ts";

/** By the numbers of the `_SC_` and `_PC_` constants. */
const SYSTEM_LIMITS: Record<number, number> = {
  0: 2097152,
  2: 100,
  3: 65536,
  4: 1024,
  5: 16,
  7: 1,
  8: 1,
  29: 200809,
  30: 4096,
};
const PATH_LIMITS = [127, 255, 255, 255, 4096, 4096, 1, 1];
const IDENTITIES: Record<string, Identity> = {
  uid: "user",
  euid: "effectiveUser",
  gid: "group",
  egid: "effectiveGroup",
};

function setlocale([which, wanted]: Value[]): Value {
  const category = toInteger(which);
  return wanted === undefined || chooseLocale(category, toCharacters(wanted))
    ? localeOf(category)
    : failing(ENOENT, undefined);
}

/** The first character of a string in the locale's encoding, with its length. */
function multibyte([operand]: Value[]): [code: Value, length: number] {
  const bytes = toCharacters(operand ?? "");
  if (bytes === "" || bytes[0] === "\0") return [0, 0];
  const isValid = bytes[0] < "\x80" || (isUtf8Locale() && decodeSequence(bytes, 0) >= 0);
  return isValid ? [decodeSequence(bytes, 0), sequenceLength(bytes.charCodeAt(0))] : [undefined, -1];
}

/** Without the POSIX host the `mkfifo` program makes it. That does not tell why it fails, which the path shows. */
function mkfifo([name, mode]: Value[]): Value {
  requireProcesses("mkfifo");
  const path = pathOf(name, "mkfifo");
  if (path === undefined) return undefined;
  const posix = optionalPosix();
  if (posix) return posix.makeFifo(path, toInteger(mode)) ? SUCCESS : undefined;
  if (files.status(path, false)) return failing(EEXIST, undefined);
  const permissions = (toInteger(mode) & 0o777 & ~files.umask()).toString(8);
  const words = ["mkfifo", "-m", permissions, "--", path];
  const ended = processes.run(
    { program: "mkfifo", arguments: words, environment: { PATH: "/usr/bin:/bin" }, channels: [] },
    false,
  );
  if (ended?.status === 0) return SUCCESS;
  return ended && files.status(path.replace(/[^/]*$/, "."), true) && failing(EACCES, undefined);
}

function access([name, wanted]: Value[]): Value {
  const path = pathOf(name, "access");
  const status = path === undefined ? undefined : files.status(path, true);
  if (!status) return undefined;
  const user = machine.identity("user");
  const isMember = [machine.identity("group"), ...machine.groups()].includes(status.gid);
  const forRoot = 6 | (status.mode & (0o111 | S_IFDIR) ? 1 : 0);
  const granted = user === 0 ? forRoot : status.mode >> (status.uid === user ? 6 : isMember ? 3 : 0);
  return toInteger(wanted) & ~granted & 7 ? failing(EACCES, undefined) : SUCCESS;
}

function nice([increment]: Value[]): Value {
  const priority = Math.min(toInteger(getpriority(0, 0)) + toInteger(increment), 19);
  return isTrue(setpriority(0, 0, priority)) ? priority || SUCCESS : undefined;
}

function defineIdentities(): void {
  for (const [name, identity] of Object.entries(IDENTITIES))
    defineNatives("POSIX", { [`get${name}`]: () => machine.identity(identity) });
  for (const name of ["uid", "gid"])
    defineNatives("POSIX", {
      [`set${name}`]: ([id]) => (machine.setIdentity(IDENTITIES[name], toInteger(id)) ? SUCCESS : undefined),
    });
}

export function defineSystem(): void {
  defineIdentities();
  defineKindTests("POSIX", FILE_KINDS);
  defineNatives("POSIX", {
    WIFEXITED: ([status]) => +((toInteger(status) & 127) === 0),
    WEXITSTATUS: ([status]) => (toInteger(status) >> 8) & 255,
    WIFSIGNALED: ([status]) => +((toInteger(status) & 127) % 127 !== 0),
    WTERMSIG: ([status]) => toInteger(status) & 127,
    WIFSTOPPED: ([status]) => +((toInteger(status) & 255) === 127),
    WSTOPSIG: ([status]) => (toInteger(status) >> 8) & 255,
    access,
    nice,
    setlocale,
    mkfifo,
    localeconv: () => anonymousHash(["decimal_point", "."]),
    strcoll: ([left, right]) => textOrder(toText(left), toText(right)),
    strxfrm: ([text]) => toText(text),
    strstr: ([text, wanted]) => toCharacters(text).indexOf(toCharacters(wanted)),
    mblen: (values) => multibyte(values)[1],
    mbtowc([, text], _context, args) {
      const [code, length] = multibyte([text]);
      if (length > 0) args.cell(0).set(code);
      return length;
    },
    wctomb: ([, code], _context, args) => toCharacters(args.cell(0).set(utf8Sequence(toInteger(code)))).length,
    errno: () => errno.number,
    strerror: ([number]) => (toInteger(number) === 0 ? "Success" : errorText(toInteger(number))),
    perror: (values) =>
      writeError(`${values.map((value) => `${toCharacters(value)}: `).join("")}${errorText(errno.number)}\n`),
    assert: ([condition]) => (isTrue(condition) ? undefined : fail("Assertion failed")),
    uname: () => machine.uname(),
    getcwd: () => files.currentDirectory(),
    getenv: ([name]) => environmentValue(toCharacters(name)),
    getpid: () => machine.pid(),
    getgroups: () => machine.groups(),
    cuserid: () => accountRows("passwd").find((row) => Number(row[2]) === machine.identity("effectiveUser"))?.[0],
    ctermid: () => "/dev/tty",
    sysconf: ([name]) => SYSTEM_LIMITS[toInteger(name)] ?? failing(EINVAL, undefined),
    pathconf: ([, name]) => PATH_LIMITS[toInteger(name)] ?? failing(EINVAL, undefined),
    fpathconf: ([, name]) => PATH_LIMITS[toInteger(name)] ?? failing(EINVAL, undefined),
  });
}
