// Files that only save time. They are private to the user and written atomically, and no failure here is an error.

function cacheFolder(): string | undefined {
  const { PL2JS_CACHE, XDG_CACHE_HOME, HOME } = process.env;
  return PL2JS_CACHE || (XDG_CACHE_HOME ? `${XDG_CACHE_HOME}/pl2js` : HOME && `${HOME}/.cache/pl2js`);
}

export function readCached(key: string): string | undefined {
  const folder = cacheFolder();
  try {
    return folder ? process.getBuiltinModule("node:fs").readFileSync(`${folder}/${key}`, "latin1") : undefined;
  } catch {
    return undefined;
  }
}

export function writeCached(key: string, bytes: string): void {
  const folder = cacheFolder();
  if (!folder) return;
  const { mkdirSync, renameSync, writeFileSync } = process.getBuiltinModule("node:fs");
  const draft = `${folder}/${key}.${process.pid}`;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileSync(draft, bytes, { encoding: "latin1", mode: 0o600 });
    renameSync(draft, `${folder}/${key}`);
  } catch {
    // The next run does the work again.
  }
}
