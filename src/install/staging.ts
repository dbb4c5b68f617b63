// Changes to a project are prepared in a folder of their own, and then take effect together, by renaming.

import { existsSync, lstatSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";

const PREFIX = ".pl2js-staging-";

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function isThere(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

function move(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  renameSync(from, to);
}

/** Removes a folder if it is empty. */
export function prune(folder: string): boolean {
  const isEmpty = existsSync(folder) && readdirSync(folder).length === 0 && !lstatSync(folder).isSymbolicLink();
  if (isEmpty) rmdirSync(folder);
  return isEmpty;
}

export class Staging {
  private readonly folder: string;
  private readonly changes: string[] = [];

  /** `parts` are all that may be changed, from `local`. An install that was killed may have left one moved aside. */
  constructor(
    private readonly local: string,
    parts: string[],
  ) {
    this.folder = join(local, PREFIX + process.pid);
    const earlier = (): string[] =>
      (existsSync(local) ? readdirSync(local) : []).filter((name) => name.startsWith(PREFIX));
    for (const name of earlier().filter((other) => !isRunning(Number(other.slice(PREFIX.length))))) {
      for (const part of parts) {
        const aside = join(local, name, "old", part);
        if (isThere(aside) && !isThere(join(local, part))) move(aside, join(local, part));
      }
      rmSync(join(local, name), { recursive: true });
    }
    mkdirSync(this.folder, { recursive: true });
    const rival = earlier().find((name) => name !== PREFIX + process.pid);
    if (!rival) return;
    this.close();
    throw new Error(`Another install is at work here. If it is not, remove ${join(local, rival)}`);
  }

  /** Where to prepare what is to take the place of a part. */
  draftOf(part: string): string {
    if (!this.changes.includes(part)) this.changes.push(part);
    return join(this.folder, "new", part);
  }

  /** Puts each draft in place, and then does `finish`. If any of that fails, all is put back. */
  commit(finish: () => void): void {
    const done: [string, string][] = [];
    try {
      for (const part of this.changes) {
        const [current, aside, draft] = [this.local, join(this.folder, "old"), join(this.folder, "new")].map((root) =>
          join(root, part),
        );
        for (const [from, to] of [
          [current, aside],
          [draft, current],
        ]) {
          if (!isThere(from)) continue;
          move(from, to);
          done.unshift([to, from]);
        }
      }
      finish();
    } catch (error) {
      for (const [from, to] of done) move(from, to);
      throw error;
    }
  }

  close(): void {
    rmSync(this.folder, { recursive: true, force: true });
    prune(this.local);
  }
}
