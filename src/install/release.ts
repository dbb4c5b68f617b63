import { type Files, unpack } from "./archive.ts";
import { codeIn, compiledModules, generators, LIBRARY, layOut, moduleAt } from "./layout.ts";
import { metadataOf, type Versions } from "./metadata.ts";
import type { Mirror } from "./mirror.ts";
import { distributionName, MODULE_NAME, releaseName } from "./names.ts";

/** One version of a distribution, as the lock file has it. */
export interface Release {
  /** Under `authors/id`. */
  path: string;
  sha256: string;
  provides: Versions;
  requires: Versions;
  /** The modules that have a half in C. */
  xs?: string[];
  /** The programs that would have written modules. */
  generators?: string[];
}

export interface Download {
  release: Release;
  /** By their paths from `local`. */
  files: Files;
}

function declaredVersion(contents: Buffer): string | undefined {
  const declaration = /^\s*package\s+[\w:]+\s+(v?\d[\d._]*)|\$[\w:]*VERSION\s*=[^;\d$]*?(v?\d[\d._]*)/m;
  const [, inPackage, assigned] = declaration.exec(codeIn(contents)) ?? [];
  return inPackage ?? assigned;
}

function modulesIn(files: Files, otherwise: string): Versions {
  const modules: Versions = {};
  for (const [path, contents] of files) {
    const module = moduleAt(path);
    if (path.startsWith(LIBRARY) && path.endsWith(".pm") && MODULE_NAME.test(module))
      modules[module] = declaredVersion(contents) ?? otherwise;
  }
  return modules;
}

/** Fetches, verifies and unpacks a release. `locked` is the checksum that it had before. */
export async function download(mirror: Mirror, path: string, locked?: string): Promise<Download> {
  const { archive, sha256 } = await mirror.release(path, locked);
  try {
    const unpacked = await unpack(archive);
    const { name = "", version = "0", requires, provides } = metadataOf(unpacked);
    const files = layOut(unpacked, /^\w[\w.+-]*$/.test(name) ? name : distributionName(path));
    const release: Release = { path, sha256, provides: { ...modulesIn(files, version), ...provides }, requires };
    const [xs, programs] = [compiledModules(unpacked, files), generators(unpacked)];
    if (xs.length > 0) release.xs = xs;
    if (programs.length > 0) release.generators = programs;
    return { release, files };
  } catch (error) {
    throw new Error(`Cannot install ${releaseName(path)}: ${(error as Error).message}`);
  }
}
