// Node cannot reach a terminal's settings, so the `stty` program does.

import { O_NONBLOCK } from "../../../host/constants.ts";
import { ENOTTY } from "../../../host/errno.ts";
import { errorText } from "../../../host/error-table.ts";
import { processes } from "../../../host/platform.ts";
import type { Channel } from "../../../host/types.ts";
import { handleIn } from "../../../io/handles/handle.ts";
import { handleSymbol } from "../../../io/handles/operands.ts";
import { select } from "../../../io/handles/select.ts";
import { standardInput } from "../../../io/handles/standard.ts";
import { invocationOf } from "../../../io/processes/children.ts";
import type { Stream } from "../../../io/streams/stream.ts";
import { defineNatives, type Native } from "../../../symbols/subs.ts";
import { isTrue, toCharacters, toInteger } from "../../../values/convert.ts";
import { fail } from "../../../values/errors.ts";
import { temporaryCell } from "../../../values/scalar.ts";
import { SCALAR, type Value } from "../../../values/value.ts";

const NO_ECHO = "-echo -echoe -echok -echonl -echoctl -echoprt -echoke";
const BY_KEY = `${NO_ECHO} -icanon min 1 time 0`;
const RAW = `${BY_KEY} -isig -iexten -ixon -ixany -brkint`;

/** What each mode changes in the original settings. */
const MODES = [
  "",
  "icanon isig iexten echo",
  `icanon isig iexten ${NO_ECHO}`,
  `${BY_KEY} isig iexten`,
  RAW,
  `${RAW} noflsh -icrnl -opost -onlcr`,
];

/** The module's name for each control character, with that of `stty`. */
// biome-ignore format: a table
const CONTROLS: Record<string, string> = {
  DISCARD: "discard", DSUSPEND: "dsusp", EOF: "eof", EOL: "eol", EOL2: "eol2", ERASE: "erase", ERASEWORD: "werase",
  INTERRUPT: "intr", KILL: "kill", MIN: "min", QUIT: "quit", QUOTENEXT: "lnext", REPRINT: "rprnt", START: "start",
  STATUS: "status", STOP: "stop", SUSPEND: "susp", SWITCH: "swtch", TIME: "time",
};

/** The settings of each terminal before its mode was first changed. */
const originals = new WeakMap<Channel, string>();

function streamOf(handle: Value = standardInput): Stream {
  const symbol = handleSymbol(handle);
  return handleIn(symbol)?.stream ?? fail(`Bad filehandle: ${symbol.name}`);
}

/** What it prints. Undefined if the handle is no terminal. */
function stty(handle: Value, ...words: Value[]): string | undefined {
  const { channel } = streamOf(handle);
  if (!channel.isTerminal?.()) return undefined;
  const invocation = invocationOf(["stty", ...words], "Term::ReadKey");
  invocation.channels[0] = channel;
  const result = processes.run(invocation, true) ?? fail("Term::ReadKey needs the stty program");
  return result.status === 0 ? result.output.trim() : undefined;
}

function setReadMode(mode: number, handle: Value): void {
  const changes = MODES[mode] ?? fail(`ReadMode ${mode} is not implemented on this architecture.`);
  const { channel } = streamOf(handle);
  const original = originals.get(channel) ?? (mode === 0 ? undefined : stty(handle, "-g"));
  if (original === undefined) return;
  stty(handle, original, ...changes.split(" ").filter(Boolean));
  if (mode === 0) originals.delete(channel);
  else originals.set(channel, original);
}

/** The code that `stty` shows as `^C`, `M-a`, `<undef>` or a character. */
function codeShownAs(text: string): number {
  if (text.startsWith("M-")) return 128 + codeShownAs(text.slice(2));
  return text === "<undef>" ? 0 : text.length === 2 ? text.charCodeAt(1) ^ 64 : text.charCodeAt(0);
}

function settingsOf(handle: Value, caller: string): string {
  return stty(handle, "-a") ?? fail(`Unable to read terminal settings in ${caller}`);
}

function isCount(word: string): boolean {
  return word === "min" || word === "time";
}

function controlCharacters(handle: Value): Value[] {
  const settings = settingsOf(handle, "GetControlChars");
  return Object.entries(CONTROLS).flatMap(([name, word]) => {
    const shown = new RegExp(`\\b${word} = (.+?);`).exec(settings)?.[1];
    return shown ? [name, String.fromCharCode(isCount(word) ? Number(shown) : codeShownAs(shown))] : [];
  });
}

function setControlCharacters(values: Value[]): void {
  const handle = values.length & 1 ? values.at(-1) : undefined;
  settingsOf(handle, "SetControlChars");
  const words: Value[] = [];
  for (let index = 1; index < values.length; index += 2) {
    const [name, value] = [toCharacters(values[index - 1]), values[index]];
    if (!Object.hasOwn(CONTROLS, name)) fail(`Invalid control character passed to SetControlChars`);
    const code = typeof value === "number" ? value : toCharacters(value).charCodeAt(0);
    words.push(CONTROLS[name], isCount(CONTROLS[name]) ? code : `0x${code.toString(16)}`);
  }
  if (stty(handle, ...words) === undefined) fail("Unable to write terminal settings in SetControlChars");
}

/** -1 if there is input within the time, and else 0. */
function awaitInput(handle: Value, seconds: Value): Value {
  const { input, position, descriptor } = streamOf(handle);
  if (position < input.length || descriptor.number < 0) return -1;
  const mask = "\0".repeat(descriptor.number >> 3) + String.fromCharCode(1 << (descriptor.number & 7));
  return select(SCALAR, temporaryCell(mask), undefined, undefined, seconds) === 0 ? 0 : -1;
}

function missing(what: string): Native {
  return () => fail(`${what} on this architecture`);
}

export default function load(): void {
  defineNatives("Term::ReadKey", {
    SetReadMode: ([mode, handle]) => setReadMode(toInteger(mode), handle),
    selectfile: ([handle, seconds]) => awaitInput(handle, seconds),
    setnodelay([handle, on]) {
      const { channel } = streamOf(handle);
      channel.flags = isTrue(on) ? channel.flags | O_NONBLOCK : channel.flags & ~O_NONBLOCK;
      channel.applyFlags?.();
      return 0;
    },
    GetTermSizeGWINSZ([handle]) {
      const [rows, columns] = stty(handle, "size")?.split(" ").map(Number) ?? [];
      return columns === undefined ? [] : [columns, rows, 0, 0];
    },
    SetTerminalSize: ([columns, rows, , , handle]) =>
      stty(handle, "columns", columns, "rows", rows) === undefined
        ? fail(`TIOCSWINSZ ioctl call to set terminal size failed: ${errorText(ENOTTY)}`)
        : 0,
    GetSpeed([handle]) {
      const speed = Number(/\d+/.exec(stty(handle, "speed") ?? "0"));
      return [speed, speed];
    },
    GetControlChars: ([handle]) => controlCharacters(handle),
    SetControlChars: setControlCharacters,
    // Which of the system's interfaces the C would use: termios, TIOCGWINSZ, and `select` with non-blocking reads.
    termoptions: () => 1,
    termsizeoptions: () => 2,
    blockoptions: () => 5,
    pollfile: missing("pollfile is not supported"),
    Win32PeekChar: missing("Win32PeekChar is not supported"),
    GetTermSizeVIO: missing("TermSizeVIO is not implemented"),
    GetTermSizeGSIZE: missing("TermSizeGSIZE is not implemented"),
    GetTermSizeWin32: missing("TermSizeWin32 is not implemented"),
  });
}
