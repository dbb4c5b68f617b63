import type { SpawnOptions } from "node:child_process";
import type { Command } from "../types.ts";
import { bytesOf, nodeText } from "./bridge.ts";
import { NodeChannel } from "./channel.ts";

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
function respelled({ program, arguments: words, environment, channels }: Command): Command {
  const entries = Object.entries(environment);
  const exports = entries
    .filter((entry) => !entry.every(isText))
    .map((entry) => `${appendParameter(entry.join("="))} export "$1"; shift;`);
  const script = [...exports, ...[program, ...words.slice(1)].map(appendParameter), 'exec "$@"'].join("\n");
  const rest = Object.fromEntries(entries.filter((entry) => entry.every(isText)));
  return { program: "/bin/sh", arguments: ["sh", "-c", script], environment: rest, channels };
}

export function spawningFor(given: Command): Spawning {
  const isAllText = [given.program, ...given.arguments, ...Object.entries(given.environment).flat()].every(isText);
  const { program, arguments: words, environment, channels } = isAllText ? given : respelled(given);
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
