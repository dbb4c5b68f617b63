// A project is a folder with a lock file, into which `pl2js install` has put modules. Paths here are bytes.

import { withSlashes } from "../../../runtime/host/paths.ts";

export const LOCK_FILE = "pl2js-lock.json";
export const PROJECT_LIBRARY = "local/lib/perl5";

/**
 * The nearest project that holds a file or folder. A lock file counts only if it belongs to the user, to root or to the
 * owner of `start`: anyone may leave one in `/tmp`.
 */
export function projectOf(start: string): string | undefined {
  const { realpathSync, statSync } = process.getBuiltinModule("node:fs");
  const ownerOf = (path: string): number | undefined =>
    statSync(Buffer.from(path, "latin1"), { throwIfNoEntry: false })?.uid;
  try {
    const status = statSync(Buffer.from(start, "latin1"), { throwIfNoEntry: false });
    const first = status ? start : withSlashes(start).replace(/[^/]*$/, "") || ".";
    const steps = withSlashes(realpathSync.native(Buffer.from(first, "latin1"), "latin1")).split("/");
    if (status && !status.isDirectory()) steps.pop();
    for (; steps.length > 0; steps.pop()) {
      const owner = ownerOf([...steps, LOCK_FILE].join("/"));
      if (owner !== undefined && [0, process.geteuid?.(), status?.uid].includes(owner)) return steps.join("/") || "/";
    }
  } catch {
    // What cannot be looked into holds no modules for us.
  }
  return undefined;
}

/** The folder for `@INC`, if `start` is in a project. */
export function projectFolders(start: string): string[] {
  const project = projectOf(start);
  return project === undefined ? [] : [`${project.replace(/\/$/, "")}/${PROJECT_LIBRARY}`];
}
