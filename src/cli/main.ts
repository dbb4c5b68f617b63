#!/usr/bin/env node
import { launch } from "../../runtime/host/launch.ts";
import { bytesOf } from "../../runtime/host/node/bridge.ts";
import { CACHING, tuneEngine } from "../../runtime/host/node/tuning.ts";
import { keepEngineCode, loadEngine, readEngine } from "../api/load-engine.ts";

// This file is loaded twice, by the main thread and by the one with a deep stack, so it imports little.

/** As bytes. */
function ownPath(): string {
  if (process.platform !== "win32") return unescape(new URL(import.meta.url).pathname);
  return bytesOf(process.getBuiltinModule("node:url").fileURLToPath(import.meta.url));
}

const commandLine = process.argv.slice(2);
/** Only a command line that may have `-e` among its switches is worth loading the engine for, before a thread is started. */
const mayBeOneLiner = commandLine[0]?.startsWith("-") && commandLine.some((word) => /^-\w*[eE]$/.test(word));
const early = mayBeOneLiner && !process.env.PERL5OPT ? loadEngine() : undefined;
const oneLiner = early?.simpleOneLiner(commandLine);

/** The listing tells `install` from `INSTALL` where the file system does not. */
function hasScriptNamedInstall(): boolean {
  const { existsSync, readdirSync, statSync } = process.getBuiltinModule("node:fs");
  return existsSync("install") && !statSync("install").isDirectory() && readdirSync(".").includes("install");
}

function main(files?: Uint8Array[]): number | Promise<number> {
  const [command, ...words] = commandLine;
  if (command === "install" && !hasScriptNamedInstall())
    return import("./install.ts").then(({ installCommand }) => installCommand(words));
  if (command !== "build" && command !== "check") {
    if (!oneLiner) {
      // These would load several times slower after the tuning.
      for (const name of ["node:zlib", "node:vm"]) process.getBuiltinModule(name);
      tuneEngine(CACHING);
    }
    const engine = early ?? loadEngine(true, files);
    if (oneLiner?.loops ?? true) engine.tune();
    // Within a promise's callback V8 does not look up the place of each `throw`, which halves the cost of `die`.
    return Promise.resolve().then(() => engine.perl(ownPath(), keepEngineCode));
  }
  return import("./commands.ts").then(({ runCommand }) => runCommand(command, words));
}

launch(import.meta.url, main, { thread: !oneLiner, prefetch: early ? undefined : readEngine });
