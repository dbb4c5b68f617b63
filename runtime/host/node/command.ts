import type { SpawnOptions, SpawnSyncReturns } from "node:child_process";
import { SIGNAL_NAMES } from "../signal-names.ts";
import type { Command } from "../types.ts";
import { bytesOf, fs, nodePath, nodeText } from "./bridge.ts";
import { NodeChannel } from "./channel.ts";
import { ignoredSignals } from "./signals.ts";

/** The arguments of Node's `spawn`. */
export type Spawning = [
  program: string,
  words: string[],
  options: SpawnOptions & { stdio: (number | "ignore" | "pipe")[] },
];

function isText(bytes: string): boolean {
  return bytesOf(nodeText(bytes)) === bytes;
}

/** Shell code that appends these bytes to the parameters. Every byte is in octal, so none is syntax. */
function appendParameter(bytes: string): string {
  const escaped = bytes.replace(/./gs, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return `set -- "$(printf '${escaped}x')" "$@"; set -- "$@" "\${1%x}"; shift;`;
}

/** Node can pass only UTF-8 to a child. Other bytes, as in a Latin-1 file name, are spelled out for `sh` to pass on. */
function throughShell({ program, arguments: words, environment, channels }: Command): Command {
  const entries = Object.entries(environment);
  const exports = entries
    .filter((entry) => !entry.every(isText))
    .map((entry) => `${appendParameter(entry.join("="))} export "$1"; shift;`);
  const script = [...exports, ...[program, ...words.slice(1)].map(appendParameter), 'exec "$@"'].join("\n");
  const rest = Object.fromEntries(entries.filter((entry) => entry.every(isText)));
  return { program: "/bin/sh", arguments: ["sh", "-c", script], environment: rest, channels };
}

function isInstalled({ program, environment }: Command): boolean {
  const folders = program.includes("/")
    ? [""]
    : (environment.PATH ?? "/usr/bin:/bin").split(":").map((folder) => `${folder || "."}/`);
  return folders.some((folder) => fs().existsSync(nodePath(folder + program)));
}

/** Node resets every signal in a child, so `sh` ignores them again. A missing program is left to fail by itself. */
function keepingIgnored(command: Command): Command {
  const names = ignoredSignals()
    .map((signal) => SIGNAL_NAMES[signal])
    .filter((name) => name !== "CHLD");
  if (names.length === 0 || !isInstalled(command)) return command;
  const words = [
    "sh",
    "-c",
    `trap '' ${names.join(" ")}; exec "$@"`,
    "sh",
    command.program,
    ...command.arguments.slice(1),
  ];
  return { ...command, program: "/bin/sh", arguments: words };
}

export function spawningFor(command: Command): Spawning {
  const given = keepingIgnored(command);
  const isAllText = [given.program, ...given.arguments, ...Object.entries(given.environment).flat()].every(isText);
  const { program, arguments: words, environment, channels } = isAllText ? given : throughShell(given);
  return [
    nodeText(program),
    words.slice(1).map(nodeText),
    {
      argv0: nodeText(words[0] ?? program),
      env: Object.fromEntries(Object.entries(environment).map((entry) => entry.map(nodeText))),
      stdio: Array.from(channels, (channel) => (channel instanceof NodeChannel ? channel.share() : "ignore")),
    },
  ];
}

/** Node's, but it throws if the program cannot be started. */
export function spawnSync(program: string, words: string[], options: SpawnOptions): SpawnSyncReturns<string | Buffer> {
  const result = process
    .getBuiltinModule("node:child_process")
    .spawnSync(program, words, { ...options, maxBuffer: Infinity });
  if (result.error) throw result.error;
  return result;
}
