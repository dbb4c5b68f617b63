import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { isAbsolute, join, posix, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";

/** It keeps the releases that their authors have deleted, which a lock file may name. */
export const DEFAULT_MIRROR = "https://cpan.metacpan.org";

const INDEX = "modules/02packages.details.txt.gz";

/** The latest release that has a module. */
export interface Listing {
  version: string;
  path: string;
}

function parseIndex(text: string): Map<string, Listing> {
  const listings = new Map<string, Listing>();
  // Headers come first, and end at a blank line.
  for (const [, module, version, path] of text.slice(text.search(/\n\r?\n/)).matchAll(/^(\S+) +(\S+) +(\S+)/gm))
    listings.set(module, { version, path });
  return listings;
}

/** A CHECKSUMS file is Perl code for a hash of hashes, which is read here and never run. */
function sha256In(checksums: string, file: string): string | undefined {
  const entries = checksums.matchAll(/(['"])([^'"\n]+)\1\s*=>\s*\{([^{}]*)\}/g);
  const entry = [...entries].find(([, , name]) => name === file);
  return /\bsha256['"]?\s*=>\s*['"]([\da-f]{64})['"]/i.exec(entry?.[3] ?? "")?.[1].toLowerCase();
}

/** A copy of CPAN, on the web or in a folder. */
export class Mirror {
  /** Without a password. */
  readonly name: string;
  private readonly isRemote: boolean;
  private readonly headers: Record<string, string> = { "accept-encoding": "identity", "user-agent": "pl2js" };
  private listings?: Map<string, Listing>;

  /** `progress` hears how each transfer goes. */
  constructor(
    location: string,
    private readonly progress: (text: string) => void,
    from = ".",
  ) {
    this.isRemote = /^https?:\/\//i.test(location);
    if (this.isRemote) {
      const { origin, pathname, username, password } = new URL(location);
      this.name = origin + pathname.replace(/\/+$/, "");
      const account = Buffer.from(decodeURIComponent(`${username}:${password}`));
      if (username) this.headers.authorization = `Basic ${account.toString("base64")}`;
    } else if (/^(?!file:)\w+:\/\//i.test(location))
      throw new Error("A mirror is a folder, or a URL that starts with https:, http: or file:");
    else this.name = location.startsWith("file:") ? resolve(fileURLToPath(location)) : resolve(from, location);
  }

  /** As a project's lock file names it: a folder within the project moves with it. */
  nameFrom(project: string): string {
    const inner = relative(project, this.name);
    return this.isRemote || inner.startsWith("..") || isAbsolute(inner) ? this.name : inner || ".";
  }

  private async download(path: string): Promise<Buffer> {
    const url = `${this.name}/${path.split("/").map(encodeURIComponent).join("/")}`;
    const response = await fetch(url, { headers: this.headers });
    if (!response.ok) throw new Error(`${response.status} ${response.statusText}`);
    const total = Number(response.headers.get("content-length"));
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of response.body ?? []) {
      chunks.push(chunk);
      size += chunk.length;
      const amount = total ? `${Math.floor((100 * size) / total)}%` : `${Math.ceil(size / 1000)} KB`;
      this.progress(`${posix.basename(path)} ${amount}`);
    }
    return Buffer.concat(chunks);
  }

  private async read(path: string): Promise<Buffer> {
    try {
      return await (this.isRemote ? this.download(path) : readFile(join(this.name, path)));
    } catch (error) {
      const { code, message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
      throw new Error(
        `Cannot fetch ${path} from ${this.name}: ${code === "ENOENT" ? "no such file" : message || code}`,
      );
    } finally {
      this.progress("");
    }
  }

  /** By module. It is large, so it is fetched only when the lock file does not answer. */
  async index(): Promise<Map<string, Listing>> {
    if (this.listings) return this.listings;
    const packed = await this.read(INDEX);
    try {
      return (this.listings = parseIndex(gunzipSync(packed).toString("latin1")));
    } catch (error) {
      throw new Error(`${INDEX} of ${this.name} is damaged: ${(error as Error).message}`);
    }
  }

  /** An archive, which must have the `locked` checksum, or else the one that the mirror lists. */
  async release(path: string, locked?: string): Promise<{ archive: Buffer; sha256: string }> {
    const archive = await this.read(`authors/id/${path}`);
    const sha256 = createHash("sha256").update(archive).digest("hex");
    const checksums = `authors/id/${posix.dirname(path)}/CHECKSUMS`;
    const expected = locked ?? sha256In((await this.read(checksums)).toString("latin1"), posix.basename(path));
    if (!expected) throw new Error(`${checksums} has no SHA-256 checksum for ${posix.basename(path)}`);
    if (sha256 !== expected)
      throw new Error(
        `The checksum of ${path} is ${sha256}, but ${locked ? "the lock file" : "CHECKSUMS"} has ${expected}`,
      );
    return { archive, sha256 };
  }
}
