// Files that only save time. They are private to the user and written atomically, and no failure here is an error.

/** `PL2JS_CACHE` names the folder, or if empty turns the cache off. */
export function cacheFolder(): string | undefined {
  const { PL2JS_CACHE, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const caches = XDG_CACHE_HOME || (process.platform === "win32" && LOCALAPPDATA) || (HOME && `${HOME}/.cache`);
  return (PL2JS_CACHE ?? (caches && `${caches}/pl2js`)) || undefined;
}

/** A file that someone else could have written is not to be run. */
export function readCached(key: string): Buffer | undefined {
  const folder = cacheFolder();
  const { readFileSync, statSync } = process.getBuiltinModule("node:fs");
  try {
    const status = folder ? statSync(`${folder}/${key}`, { throwIfNoEntry: false }) : undefined;
    const own = status && (!process.geteuid || (status.uid === process.geteuid() && (status.mode & 0o022) === 0));
    return own ? readFileSync(`${folder}/${key}`) : undefined;
  } catch {
    return undefined;
  }
}

const OWN_NAME = /^(?:unit-[\da-f]+|engine-[\w.-]+-node\.\d+-\d+(?:-tuned)?)(?:\.\d+)?$/;
/** The bytes of two checksums. */
const HEAD = 8;
const LIFETIME_MS = 30 * 24 * 3600 * 1000;
/** Looking through the folder at every write would slow down a cold start. */
const WRITES_PER_SWEEP = 100;

/** Removes the compiled files, and drafts of them, that were written long ago. The folder may hold others of the user's. */
export function sweep(folder: string): void {
  const { readdirSync, rmSync, statSync } = process.getBuiltinModule("node:fs");
  for (const name of readdirSync(folder).filter((name) => OWN_NAME.test(name))) {
    const written = statSync(`${folder}/${name}`, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (written < Date.now() - LIFETIME_MS) rmSync(`${folder}/${name}`, { force: true });
  }
}

export function writeCached(key: string, bytes: Uint8Array): void {
  const folder = cacheFolder();
  if (!folder) return;
  const { mkdirSync, renameSync, rmSync, writeFileSync } = process.getBuiltinModule("node:fs");
  const draft = `${folder}/${key}.${process.pid}`;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    try {
      writeFileSync(draft, bytes, { mode: 0o600, flag: "wx" });
      renameSync(draft, `${folder}/${key}`);
    } finally {
      rmSync(draft, { force: true });
    }
    if (Math.random() * WRITES_PER_SWEEP < 1) sweep(folder);
  } catch {
    // The next run does the work again.
  }
}

export function checksum(bytes: Uint8Array | string): number {
  return process.getBuiltinModule("node:zlib").crc32(bytes);
}

/** V8 trusts compiled code blindly, so damage must be caught here. The bytes are good only with the same `source`. */
export function readChecked(key: string, source: Uint8Array | string = ""): Buffer | undefined {
  const bytes = readCached(key);
  if (!bytes || bytes.length < HEAD) return undefined;
  const body = bytes.subarray(HEAD);
  return bytes.readUInt32LE(0) === checksum(body) && bytes.readUInt32LE(4) === checksum(source) ? body : undefined;
}

export function writeChecked(key: string, body: Uint8Array, source: Uint8Array | string = ""): void {
  const head = Buffer.alloc(HEAD);
  head.writeUInt32LE(checksum(body), 0);
  head.writeUInt32LE(checksum(source), 4);
  writeCached(key, Buffer.concat([head, body]));
}
