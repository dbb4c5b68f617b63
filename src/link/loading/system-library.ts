import { readCached, writeCached } from "../cache/files.ts";

/** The first `perl` on the path, with what tells one version of that file from another. */
function installedPerl(): { path: string; stamp: string } | undefined {
  const { statSync } = process.getBuiltinModule("node:fs");
  for (const folder of process.env.PATH?.split(":") ?? []) {
    try {
      const status = statSync(`${folder}/perl`, { throwIfNoEntry: false });
      if (status?.isFile())
        return { path: `${folder}/perl`, stamp: `${status.ino}-${status.size}-${Math.floor(status.mtimeMs)}` };
    } catch {
      // A folder that cannot be searched holds no perl for us.
    }
  }
  return undefined;
}

/** The library folders of an installed perl, if there is one. It is asked once, and runs none of the user's code. */
export function systemFolders(): string[] {
  const perl = installedPerl();
  // The variable stops a `perl` that is pl2js under another name from asking itself.
  if (!perl || process.env.PL2JS_PROBE) return [];
  const key = `system-library-${perl.stamp}`;
  let listing = readCached(key)?.toString("latin1");
  if (!listing?.endsWith("\n.\n")) {
    const { spawnSync } = process.getBuiltinModule("node:child_process");
    const env = { PATH: process.env.PATH, PL2JS_PROBE: "1" };
    const answer = spawnSync(perl.path, ["-le", 'print for @INC, "."'], {
      env,
      encoding: "latin1",
      stdio: ["ignore", "pipe", "ignore"],
    });
    listing = answer.status === 0 ? answer.stdout : "";
    writeCached(key, Buffer.from(listing, "latin1"));
  }
  return listing.split("\n").filter((folder) => folder.startsWith("/") && !folder.startsWith("/pl2js/"));
}
