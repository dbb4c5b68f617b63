import { foldersIn, isAbsolute, withSlashes } from "../../../runtime/host/paths.ts";
import { isWindows } from "../../../runtime/host/platform.ts";
import { readCached, writeCached } from "../cache/files.ts";

/** The first `perl` on the path, with what tells one version of that file from another. */
function installedPerl(searchPath: string): { path: string; stamp: string } | undefined {
  const { statSync } = process.getBuiltinModule("node:fs");
  for (const folder of foldersIn(searchPath)) {
    const path = `${folder}/${isWindows ? "perl.exe" : "perl"}`;
    try {
      const status = statSync(path, { throwIfNoEntry: false });
      if (status?.isFile()) return { path, stamp: `${status.ino}-${status.size}-${Math.floor(status.mtimeMs)}` };
    } catch {
      // A folder that cannot be searched holds no perl for us.
    }
  }
  return undefined;
}

/** The library folders of an installed perl, if there is one. It is asked once, and runs none of the user's code. */
export function systemFolders(): string[] {
  // A thread's copy of the environment heeds case, which Windows does not.
  const searchPath = process.env.PATH ?? (isWindows ? process.env.Path : undefined);
  const perl = searchPath !== undefined && installedPerl(searchPath);
  // The variable stops a `perl` that is pl2js under another name from asking itself.
  if (!perl || process.env.PL2JS_PROBE) return [];
  const key = `system-library-${perl.stamp}`;
  let listing = readCached(key)?.toString("latin1");
  if (!listing?.endsWith("\n.\n")) {
    const { spawnSync } = process.getBuiltinModule("node:child_process");
    const env = { PATH: searchPath, PL2JS_PROBE: "1" };
    const answer = spawnSync(perl.path, ["-le", 'print for @INC, "."'], {
      env,
      encoding: "latin1",
      stdio: ["ignore", "pipe", "ignore"],
    });
    listing = answer.status === 0 ? answer.stdout.replaceAll("\r\n", "\n") : "";
    writeCached(key, Buffer.from(listing, "latin1"));
  }
  return listing
    .split("\n")
    .map(withSlashes)
    .filter((folder) => isAbsolute(folder) && !folder.startsWith("/pl2js/"));
}
