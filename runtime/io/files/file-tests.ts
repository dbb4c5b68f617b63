import { decodeUtf8Run, isAscii } from "../../encodings/utf8.ts";
import {
  O_RDONLY,
  S_IFBLK,
  S_IFCHR,
  S_IFDIR,
  S_IFIFO,
  S_IFLNK,
  S_IFMT,
  S_IFREG,
  S_IFSOCK,
} from "../../host/constants.ts";
import { EBADF, ENOTTY, failing } from "../../host/errno.ts";
import { files, machine } from "../../host/platform.ts";
import type { Status } from "../../host/types.ts";
import { glob } from "../../symbols/stash.ts";
import { isTrue, toCharacters, toFloat, toText } from "../../values/convert.ts";
import { hooks } from "../../values/hooks.ts";
import { isBlessed } from "../../values/referent.ts";
import type { Value } from "../../values/value.ts";
import { warnIf } from "../../values/warnings.ts";
import { misused, shownName } from "../handles/complaints.ts";
import { descriptors } from "../handles/descriptors.ts";
import { Handle, handleIn } from "../handles/handle.ts";
import { handleSymbol, symbolIfHandle } from "../handles/operands.ts";
import { hasInput } from "../reading/input.ts";
import { SECONDS_A_DAY } from "../time/calendar.ts";
import { startTimeVariable } from "../time/time.ts";
import { isUnderscore, lastStat, statusOf } from "./stat.ts";

const TYPES: Record<string, number> = {
  f: S_IFREG,
  d: S_IFDIR,
  l: S_IFLNK,
  p: S_IFIFO,
  S: S_IFSOCK,
  b: S_IFBLK,
  c: S_IFCHR,
};
const MODE_BITS: Record<string, number> = { u: 0o4000, g: 0o2000, k: 0o1000 };
const AGES: Record<string, "mtimeMs" | "atimeMs" | "ctimeMs"> = { M: "mtimeMs", A: "atimeMs", C: "ctimeMs" };
const SAMPLE_SIZE = 512;

/** The object whose overloaded `-X` answered the last test, and so answers those stacked on it. */
let overloaded: Value;

/** `r`, `w` and `x` ask for the effective user, and their capitals for the real one. Only the mode counts. */
function isPermitted(letter: string, { mode, uid, gid }: Status): boolean {
  const effective = letter > "Z";
  const user = machine.identity(effective ? "effectiveUser" : "user");
  const bit = 1 << "xwr".indexOf(letter.toLowerCase());
  if (user === 0) return bit !== 1 || (mode & S_IFMT) === S_IFDIR || (mode & 0o111) !== 0;
  if (uid === user) return (mode & (bit << 6)) !== 0;
  const isMember = gid === machine.identity(effective ? "effectiveGroup" : "group") || machine.groups().includes(gid);
  return (mode & (isMember ? bit << 3 : bit)) !== 0;
}

/** The first bytes of the file last asked about, or what a handle is about to read. */
function sample(letter: string): string | undefined {
  const { symbol, path = "" } = lastStat;
  const stream = symbol && handleIn(symbol)?.stream;
  if (stream) return hasInput(stream) ? stream.input.slice(stream.position, stream.position + SAMPLE_SIZE) : "";
  if (symbol) {
    lastStat.status = undefined;
    return misused(symbol, `-${letter}`);
  }
  const channel = files.open(path, O_RDONLY, 0);
  if (channel) lastStat.ofLink = false;
  const bytes = channel?.read(SAMPLE_SIZE);
  channel?.close?.();
  return bytes;
}

/** UTF-8 is text. So is anything else without a NUL and with at most a third of odd bytes. */
function looksLikeText(bytes: string): boolean {
  const decoded = decodeUtf8Run(bytes, 0)[1];
  const isCut = /^[\xc2-\xf4][\x80-\xbf]{0,2}$/.test(bytes.slice(decoded));
  if (!isAscii(bytes) && (decoded === bytes.length || isCut)) return true;
  return !bytes.includes("\0") && bytes.replace(/[ -~\b\t\n\f\r\x1b]/g, "").length * 3 <= bytes.length;
}

function testContents(letter: string, status: Status): Value {
  if ((status.mode & S_IFMT) === S_IFDIR) return letter === "B";
  const bytes = sample(letter);
  return bytes === undefined ? undefined : bytes === "" || looksLikeText(bytes) === (letter === "T");
}

function testTerminal(operand: Value): Value {
  const name = symbolIfHandle(operand) ?? toCharacters(operand, "-t");
  const isNumber = typeof name === "string" && /^\d+$/.test(name);
  const descriptor = isNumber ? descriptors[Number(name)] : handleIn(handleSymbol(name))?.stream?.descriptor;
  if (!descriptor) return failing(EBADF, undefined);
  return descriptor.channel.isTerminal?.() || failing(ENOTTY, false);
}

function testStatus(letter: string, status: Status): Value {
  if (letter in TYPES) return (status.mode & S_IFMT) === TYPES[letter];
  if (letter in MODE_BITS) return (status.mode & MODE_BITS[letter]) !== 0;
  if (letter in AGES) {
    const start = toFloat(glob("\x14", startTimeVariable).scalar.get());
    return (start - Math.floor(status[AGES[letter]] / 1000)) / SECONDS_A_DAY;
  }
  if (letter === "e") return true;
  if (letter === "z") return status.size === 0;
  if (letter === "s") return status.size;
  if (letter === "o" || letter === "O")
    return status.uid === machine.identity(letter === "o" ? "effectiveUser" : "user");
  return letter === "T" || letter === "B" ? testContents(letter, status) : isPermitted(letter, status);
}

/** `-e $path` and its kin. */
export function fileTest(letter: string, operand: Value): Value {
  const answer = isBlessed(operand) && hooks.overloading ? hooks.overloading.convert(operand, "-X", letter) : null;
  overloaded = answer === null ? undefined : operand;
  if (answer !== null) return answer;
  // These three take a reference to a bare handle for a name.
  if (operand instanceof Handle && "tTB".includes(letter)) return fileTest(letter, toText(operand));
  if (letter === "t") return testTerminal(operand);
  const symbol = letter === "l" ? symbolIfHandle(operand) : undefined;
  const isMisused = symbol && !isUnderscore(symbol);
  if (isMisused) {
    lastStat.status = failing(EBADF, undefined);
    warnIf("io", `Use of -l on filehandle${shownName(symbol)}`);
  }
  const status = statusOf(isMisused ? toText(operand) : operand, `-${letter}`);
  return status && testStatus(letter, status);
}

/** `-f -w $path`: the outer test is made, on the same file, only if the inner one passed. */
export function stackedFileTest(letter: string, inner: Value): Value {
  return isTrue(inner) ? fileTest(letter, overloaded ?? glob("_")) : inner;
}
