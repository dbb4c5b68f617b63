// The `local` folder of a project. It may hold files that cpanm or the user put there, which are left alone.

import { cpSync, existsSync, mkdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Files } from "./archive.ts";
import { LIBRARY, SCRIPTS } from "./layout.ts";
import { isContained } from "./names.ts";
import { numberedText, readNumbered } from "./numbered-json.ts";
import type { Release } from "./release.ts";
import { prune, Staging } from "./staging.ts";

const PARTS = [LIBRARY, SCRIPTS].map((folder) => folder.slice(0, -1));

/** It lies within the library, so that the two are replaced in one step. */
const RECEIPT = `${LIBRARY}.pl2js-installed.json`;
const FORMAT = 1;

/** By the checksum of each installed release. */
type Installed = Record<string, { path: string; files: string[] }>;

function isSound({ releases }: { releases: Installed }): boolean {
  const isInPart = (file: string): boolean => isContained(file) && PARTS.some((part) => file.startsWith(`${part}/`));
  return Object.values(releases).every(({ path, files }) => typeof path === "string" && files.every(isInPart));
}

export class LocalFolder {
  private readonly staging: Staging;
  private readonly drafts = new Map<string, string>();
  private receipt?: Installed;

  /** No other install can start until it is closed. */
  constructor(private readonly folder: string) {
    this.staging = new Staging(folder, PARTS);
  }

  get installed(): Installed {
    return (this.receipt ??= readNumbered(join(this.folder, RECEIPT), FORMAT, isSound)?.releases ?? {});
  }

  has({ sha256 }: Release): boolean {
    return this.installed[sha256]?.files.every((file) => existsSync(join(this.folder, file))) ?? false;
  }

  /** A file's place in the copy of its part, which is made when it is first needed. */
  private draftOf(file: string): string {
    const part = PARTS.find((candidate) => file.startsWith(`${candidate}/`)) as string;
    let draft = this.drafts.get(part);
    if (!draft) {
      draft = this.staging.draftOf(part);
      this.drafts.set(part, draft);
      const current = join(this.folder, part);
      const options = { recursive: true, preserveTimestamps: true, verbatimSymlinks: true };
      if (existsSync(current)) cpSync(realpathSync(current), draft, options);
    }
    return join(draft, file.slice(part.length));
  }

  private write(file: string, contents: Buffer | string): void {
    const draft = this.draftOf(file);
    mkdirSync(dirname(draft), { recursive: true });
    // cpanm makes its files read-only.
    rmSync(draft, { force: true });
    writeFileSync(draft, contents, { mode: file.startsWith(SCRIPTS) ? 0o755 : 0o644 });
  }

  private remove(file: string): void {
    rmSync(this.draftOf(file), { force: true });
    let folder = dirname(file);
    while (!PARTS.includes(folder) && prune(this.draftOf(folder))) folder = dirname(folder);
  }

  /** Makes these the installed releases, or if anything fails, `finish` included, changes nothing. */
  update(releases: Release[], added: Map<Release, Files>, finish: () => void): void {
    const next: Installed = {};
    for (const release of releases) {
      const files = added.get(release)?.keys() ?? this.installed[release.sha256].files;
      next[release.sha256] = { path: release.path, files: [...files].sort() };
    }
    const filesOf = (installed: Installed): string[] => Object.values(installed).flatMap(({ files }) => files);
    const staying = new Set(filesOf(next));
    for (const file of filesOf(this.installed)) if (!staying.has(file)) this.remove(file);
    for (const files of added.values()) for (const [file, contents] of files) this.write(file, contents);
    if (added.size > 0 || Object.keys(this.installed).length !== releases.length)
      this.write(RECEIPT, numberedText(FORMAT, { releases: next }));
    this.staging.commit(finish);
  }

  close(): void {
    this.staging.close();
  }
}
