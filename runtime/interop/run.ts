// A script as a function. Each call needs a runtime of its own, with the browser's host.

import { decodeUtf8, encodeUtf8 } from "../encodings/utf8.ts";
import { O_CREAT, O_WRONLY, S_IFDIR, S_IFMT, S_IFREG } from "../host/constants.ts";
import { errno } from "../host/errno.ts";
import { eventLoop, files, machine, standardChannels } from "../host/platform.ts";
import type { Channel } from "../host/types.ts";
import { readWholeFile } from "../host/whole-file.ts";
import { runProgram } from "../program/main.ts";
import { checkFormat, type Loader } from "../program/units.ts";
import { glob } from "../symbols/stash.ts";
import { fromUnits, toByteArray } from "../values/code-points.ts";
import { chains } from "./chains.ts";
import type { ScriptOptions, ScriptResult } from "./script-types.ts";

function bytesIn(data: string | Uint8Array): string {
  return typeof data === "string" ? encodeUtf8(data) : fromUnits(data);
}

function supply(channel: Channel, bytes: string): void {
  let position = 0;
  channel.read = (size) => bytes.slice(position, (position += size));
}

/** Collects what is written, and passes it on line by line, in whole characters, if there is a listener. */
function capture(channel: Channel, collect: boolean, listener?: (text: string) => void): () => string {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let written = "";
  const deliver = (text: string): unknown => text && listener?.(text);
  channel.isInteractive = () => listener !== undefined;
  channel.write = (bytes) => {
    if (collect) written += bytes;
    if (listener) deliver(decoder.decode(toByteArray(bytes), { stream: true }));
    return bytes.length;
  };
  return () => {
    deliver(decoder.decode());
    return written;
  };
}

export function createFiles(contents: ScriptOptions["files"] = {}): void {
  for (const [name, data] of Object.entries(contents)) {
    const path = bytesIn(name);
    for (const { index } of path.matchAll(/\//g)) files.makeDirectory(path.slice(0, index), 0o777);
    const channel = files.open(path, O_WRONLY | O_CREAT, 0o666);
    if (!channel) throw new Error(`Cannot create the file ${name}`);
    channel.write(bytesIn(data));
  }
}

function filesUnder(folder: string): [string, Uint8Array][] {
  return (files.list(`/${folder}`) ?? []).flatMap((name): [string, Uint8Array][] => {
    const path = folder + name;
    const kind = (files.status(`/${path}`, false)?.mode ?? 0) & S_IFMT;
    if (kind === S_IFDIR) return filesUnder(`${path}/`);
    return kind === S_IFREG ? [[decodeUtf8(path) ?? path, toByteArray(readWholeFile(files, `/${path}`) ?? "")]] : [];
  });
}

/** Gives the program the world that the options describe, runs it, and collects what it leaves. */
export async function runEnclosed(
  path: string,
  options: ScriptOptions,
  program: () => number | Promise<number>,
): Promise<ScriptResult> {
  const { args = [], stdin = "", env = {}, collect = true } = options;
  supply(standardChannels[0], bytesIn(stdin));
  const outputs = [
    capture(standardChannels[1], collect, options.stdout),
    capture(standardChannels[2], collect, options.stderr),
  ];
  machine.environment = () => Object.entries(env).map(([name, value]) => [bytesIn(name), bytesIn(value)]);
  eventLoop.whenIdle = chains.whenSettled;
  createFiles(options.files);
  glob("main::0").scalar.set(path);
  glob("main::ARGV").array.assign(args.map(bytesIn));
  errno.number = 0;
  const status = await program();
  const [stdoutBytes, stderrBytes] = outputs.map((output) => toByteArray(output()));
  const [stdout, stderr] = [stdoutBytes, stderrBytes].map((bytes) => new TextDecoder().decode(bytes));
  return { status, stdout, stderr, stdoutBytes, files: Object.fromEntries(filesUnder("")) };
}

/** What a script that is built to be called exports. */
export function callableScript(
  { format, path }: { format: number; path: string },
  load: Loader,
): (options: ScriptOptions) => Promise<ScriptResult> {
  checkFormat(format, path);
  return (options) => runEnclosed(path, options, () => runProgram(path, load));
}
