// Starts a large bundle for Node, all of whose other code stands in one function. The thread with the deep stack gets the text of that
// function, and V8's compiled form of it from the cache, so that it need not parse the bundle a second time.

import { runInThread } from "../../runtime/host/node/launch.ts";
import type { Line } from "../../runtime/host/node/service.ts";
import { restoreSignals } from "../../runtime/host/node/start-signals.ts";
import { tuneEngine } from "../../runtime/host/node/tuning.ts";
import { cacheFolder, checksum, readChecked, writeChecked } from "../link/cache/files.ts";
import type { BundleLaunch } from "../link/loading/compiler.ts";

type Program = (require: (name: string) => unknown, url: string) => void;

function run(program: Program, url: string): void {
  program((name) => process.getBuiltinModule("node:module").createRequire(url)(name), url);
}

function keyOf(url: string): string {
  return `unit-${checksum(process.versions.v8 + url).toString(16)}`;
}

/** The text, its checksum, and its compiled form if there is one. */
function gather(program: Program, url: string): Uint8Array[] {
  const text = Buffer.from(`(${program})`);
  const digest = new TextEncoder().encode(`${text.length}-${checksum(text)}`);
  const compiled = readChecked(keyOf(url), digest);
  return compiled ? [text, digest, compiled] : [text, digest];
}

function runGathered([text, digest, cachedData]: Uint8Array[], url: string): void {
  const { workerData } = process.getBuiltinModule("node:worker_threads");
  const decoded = (bytes: Uint8Array): string => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  const { Script } = process.getBuiltinModule("node:vm");
  tuneEngine();
  const script = new Script(decoded(text), { filename: url, cachedData });
  const launch: BundleLaunch = (workerData.bundle = { url, digest: decoded(digest) });
  (workerData.pl2js as Line).exit = (): void => {
    launch.saveCache?.();
    if ((cachedData && !script.cachedDataRejected) || !cacheFolder()) return;
    // V8 takes compiled code only under the settings that it was saved with.
    tuneEngine();
    writeChecked(keyOf(url), script.createCachedData(), digest);
  };
  run(script.runInThisContext(), url);
}

/** `self` is the function around this file, which the thread calls without a program. */
export function launchBundle(self: unknown, url: string, program?: Program, path = process.argv[1]): void {
  const threads = process.getBuiltinModule("node:worker_threads");
  if (!program) {
    process.argv[1] = path;
    // This would load several times slower after the tuning.
    process.getBuiltinModule("node:zlib");
    // Within a promise's callback V8 does not look up the place of each `throw`.
    new Promise<Uint8Array[]>((resolve) => threads.parentPort?.once("message", resolve)).then((files) =>
      runGathered(files, url),
    );
  } else if (!threads.isMainThread || process.sourceMapsEnabled) run(program, url);
  else {
    runInThread(`(${self})(${JSON.stringify(url)}, undefined, ${JSON.stringify(path)})`, () => gather(program, url));
    restoreSignals();
  }
}
