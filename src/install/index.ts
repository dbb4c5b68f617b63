// `pl2js install`: what is asked for is resolved to releases, those are fetched, and only then does the project change.

import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve as resolvePath } from "node:path";
import { fromBytes, toBytes } from "../api/bytes.ts";
import { loadEngine } from "../api/load-engine.ts";
import { LOCK_FILE, projectOf } from "../link/loading/project.ts";
import type { Files } from "./archive.ts";
import { LocalFolder } from "./local-folder.ts";
import { lockText, readLock } from "./lock.ts";
import { DEFAULT_MIRROR, Mirror } from "./mirror.ts";
import { distributionName, releaseName } from "./names.ts";
import { type Download, download, type Release } from "./release.ts";
import { parseRequest, readCpanfile } from "./requirements.ts";
import { resolve } from "./resolver.ts";

export interface InstallOptions {
  mirror?: string;
  /** Takes the latest releases, whatever the lock file has. */
  update?: boolean;
  /** Hears of each release that is about to be fetched. */
  fetching(release: string): void;
  /** Hears how a transfer goes, and an empty text at its end. */
  progress(text: string): void;
}

export interface InstallResult {
  project: string;
  /** The names of releases. */
  added: string[];
  removed: string[];
  total: number;
  /** The modules that were named and are part of pl2js. */
  builtIn: string[];
  warnings: string[];
}

/** The current folder, unless it has no cpanfile and lies within a project. */
function currentProject(): string {
  return existsSync("cpanfile") ? resolvePath() : resolvePath(fromBytes(projectOf(toBytes(".")) ?? "."));
}

/** A later request for a module or distribution takes the place of an earlier one. */
function merged(requests: string[]): string[] {
  const subjectOf = (word: string): string =>
    parseRequest(word).module?.replaceAll("::", "-") ?? distributionName(word);
  return [...new Map(requests.map((word) => [subjectOf(word), word])).values()];
}

function shortcomings({ path, xs = [], generators = [] }: Release, project: string): string[] {
  const name = releaseName(path);
  return [
    ...xs
      .filter((module) => !loadEngine().hasCompiledHalf(module, toBytes(project)))
      .map((module) => `The XS of ${module} has no stand-in. ${name} works only as far as it can do without`),
    ...generators.map((program) => `${program} of ${name} is not run, so the file that it writes is missing`),
  ];
}

function replaceFile(path: string, text: string): void {
  if (existsSync(path) && readFileSync(path, "utf8") === text) return;
  const draft = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, text);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

async function installInto(
  project: string,
  local: LocalFolder,
  words: string[],
  options: InstallOptions,
): Promise<InstallResult> {
  const lock = readLock(join(project, LOCK_FILE));
  const cpanfile = existsSync(join(project, "cpanfile")) ? await readCpanfile(project) : undefined;
  if (!lock && !cpanfile && words.length === 0) throw new Error("Name a module to install, or write a cpanfile");
  const requested = merged([...(lock?.requested ?? []), ...words]);
  const mirror = options.mirror
    ? new Mirror(options.mirror, options.progress)
    : new Mirror(cpanfile?.mirror ?? lock?.mirror ?? DEFAULT_MIRROR, options.progress, project);

  const locked = lock?.releases ?? [];
  const downloads = new Map<string, Download>();
  const fetchOnce = async (path: string, sha256?: string): Promise<Download> => {
    if (!downloads.has(path)) {
      options.fetching(releaseName(path));
      downloads.set(path, await download(mirror, path, sha256));
    }
    return downloads.get(path) as Download;
  };
  const requirements = [...requested.map(parseRequest), ...(cpanfile?.requirements ?? [])];
  const { releases, warnings } = await resolve(requirements, options.update ? [] : locked, {
    mirror,
    builtIn: (module) => loadEngine().builtIn(module),
    describe: async (path) => locked.find((release) => release.path === path) ?? (await fetchOnce(path)).release,
  });
  const added = new Map<Release, Files>();
  for (const release of releases)
    if (!local.has(release)) added.set(release, (await fetchOnce(release.path, release.sha256)).files);

  const removed = Object.values(local.installed).filter(({ path }) => !releases.some((kept) => kept.path === path));
  const text = lockText({ mirror: mirror.nameFrom(project), requested, releases });
  local.update(releases, added, () => replaceFile(join(project, LOCK_FILE), text));
  const named = words.flatMap((word) => parseRequest(word).module ?? []);
  return {
    project,
    added: [...added.keys()].map(({ path }) => releaseName(path)),
    removed: removed.map(({ path }) => releaseName(path)),
    total: releases.length,
    builtIn: named.filter((module) => !releases.some(({ provides }) => module in provides)),
    warnings: [...warnings, ...releases.flatMap((release) => shortcomings(release, project))],
  };
}

/** Installs the modules that `words` name, and all that the project's cpanfile and lock file ask for. */
export async function install(words: string[], options: InstallOptions): Promise<InstallResult> {
  const project = currentProject();
  const local = new LocalFolder(join(project, "local"));
  try {
    return await installInto(project, local, words, options);
  } finally {
    local.close();
  }
}
