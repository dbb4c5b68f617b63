#!/usr/bin/env node
import { launch, tuneEngine } from "../../runtime/host/launch.ts";
import { loadEngine } from "../api/load-engine.ts";
import { isSimpleOneLiner } from "./one-liners.ts";

// This file is loaded twice, by the main thread and by the one with a deep stack, so it imports little.

/** As bytes. */
function ownPath(): string {
  return unescape(new URL(import.meta.url).pathname);
}

function main(): number | Promise<number> {
  const [command, ...words] = process.argv.slice(2);
  if (command !== "build" && command !== "check") {
    const engine = loadEngine();
    tuneEngine();
    return engine.perl(ownPath());
  }
  return import("./commands.ts").then(({ runCommand }) => runCommand(command, words));
}

launch(import.meta.url, main, { thread: !isSimpleOneLiner(process.argv.slice(2)) });
