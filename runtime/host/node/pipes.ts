import { O_RDONLY, O_WRONLY } from "../constants.ts";
import type { Channel } from "../types.ts";
import { fs, nodeText } from "./bridge.ts";
import { NodeChannel } from "./channel.ts";
import { spawnSync } from "./command.ts";
import { temporaryPath } from "./files.ts";

// Node cannot make a pipe, but a named one that is opened and unlinked is the same thing.

const MOST_AT_ONCE = 8;

/** Starting `mkfifo` costs as much as the command that a pipe is for, so a program that wants many gets several at a time. */
const spare: [Channel, Channel][] = [];
let handedOut = 0;

function openBothEnds(path: string): [Channel, Channel] {
  // Opening one end waits for the other, unless something already holds both.
  const both = fs().openSync(path, "r+");
  try {
    const reader = new NodeChannel(fs().openSync(path, "r"), O_RDONLY);
    return [reader, new NodeChannel(fs().openSync(path, fs().constants.O_WRONLY), O_WRONLY)];
  } finally {
    fs().closeSync(both);
  }
}

/** A pipe in perl needs no folder, so where `TMPDIR` is of no use the next is tried. */
function makePipes(count: number, [folder, ...others]: (string | undefined)[]): void {
  const paths = Array.from({ length: count }, () => nodeText(temporaryPath(folder)));
  const env = { PATH: `/usr/bin:/bin:${process.env.PATH}` };
  if (spawnSync("mkfifo", ["-m", "600", ...paths], { stdio: "ignore", env }).status && others.length > 0)
    return makePipes(count, others);
  try {
    for (const path of paths) spare.push(openBothEnds(path));
  } finally {
    for (const path of paths) fs().rmSync(path, { force: true });
  }
}

/** Its reading and its writing end. */
export function pipe(): [Channel, Channel] {
  if (spare.length === 0) makePipes(Math.min(1 + (handedOut >> 1), MOST_AT_ONCE), [undefined, "/tmp", "/dev/shm"]);
  handedOut++;
  return spare.pop() as [Channel, Channel];
}
