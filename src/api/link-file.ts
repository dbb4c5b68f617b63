import { resolve } from "node:path";
import { withSlashes } from "../../runtime/host/paths.ts";
import type { Finding } from "../link/findings/findings.ts";
import type { Linked, LinkFailure, LinkOptions } from "../link/link.ts";
import { fromBytes, toBytes } from "./bytes.ts";
import { isOwnPath, succeeded } from "./compiled.ts";
import { loadEngine } from "./load-engine.ts";
import type { TargetOptions } from "./options.ts";

/** What is built is the same on every system. */
function enginePath(path: string): string {
  return toBytes(withSlashes(path));
}

function attemptLink(
  filename: string,
  source: string | Uint8Array | undefined,
  options: TargetOptions & Pick<LinkOptions, "callable" | "specifiers" | "why" | "guesses">,
): Linked | LinkFailure {
  const {
    beginTimeout,
    lib,
    include,
    exclude,
    train = [],
    compiler,
    why,
    guesses,
    systemLib,
    optimize,
    target,
    callable,
    specifiers,
  } = options;
  const request = {
    path: enginePath(filename),
    source: source === undefined ? undefined : toBytes(source),
    main: !filename.endsWith(".pm"),
    lib: lib?.map(enginePath),
    include,
    exclude,
    train: [train].flat().map(enginePath),
    compiler,
    why,
    guesses,
    systemLib,
    optimize,
    beginTimeout,
    selfContained: target === "browser",
    callable,
    specifiers,
    // What looking it up loads is no part of the program.
    unicodeProperty: (name: string): number[] =>
      loadEngine().unicodeProperty(name, { lib: request.lib, systemLib, start: false }),
  };
  for (let patience = 1; ; patience *= 4) {
    const linked = loadEngine().link({ ...request, patience });
    if (!("starved" in linked && linked.starved)) return linked;
  }
}

/** Without `source`, the file is read. */
export function linkFile(...what: Parameters<typeof attemptLink>): Linked {
  return succeeded(attemptLink(...what));
}

export function findingsIn(filename: string, options: TargetOptions): Finding[] {
  const { findings } = attemptLink(filename, undefined, { ...options, guesses: false });
  return findings.map((finding) => ({
    ...finding,
    file: fromBytes(finding.file),
    message: fromBytes(finding.message),
  }));
}

/** The full paths of the Perl files that were read, apart from our own modules. */
export function filesRead({ modules, carried }: Linked): string[] {
  const paths = [...modules.map(({ path }) => path), ...carried.map(([, , origin]) => origin)]
    .map(fromBytes)
    .filter((path) => !isOwnPath(path));
  return [...new Set(paths.map((path) => resolve(path)))];
}
