// Archives are unpacked in memory, so nothing in one can name a place on the disk.

import { posix } from "node:path";
import { gunzipSync } from "node:zlib";
import { unzipSync } from "fflate";
import { Parser } from "tar/parse";
import { Bzip2Decoder } from "../../runtime/native/bzip2/decoder.ts";
import { isContained } from "./names.ts";

/** By path, from the archive's folder. */
export type Files = Map<string, Buffer>;

/** A link has a `target`, from the archive's root. A folder has neither that nor `contents`. */
interface Entry {
  path: string;
  contents?: Buffer;
  target?: string;
}

const MAX_UNPACKED_BYTES = 2 ** 30;
const BZIP2_PIECE = 256;

function tarEntries(tar: Buffer): Promise<Entry[]> {
  const entries: Entry[] = [];
  return new Promise((resolve, reject) => {
    const parser = new Parser({ strict: true });
    parser.on("entry", (member) => {
      const { path, type, linkpath = "" } = member;
      const entry: Entry = { path };
      entries.push(entry);
      if (type === "Link") entry.target = linkpath;
      if (type === "SymbolicLink")
        entry.target = posix.isAbsolute(linkpath) ? linkpath : posix.join(posix.dirname(path), linkpath);
      const chunks: Buffer[] = [];
      member.on("end", () => {
        if (/^(?:Old|Contiguous)?File$/.test(type)) entry.contents = Buffer.concat(chunks);
      });
      member.on("data", (chunk: Buffer) => chunks.push(chunk));
    });
    parser.on("error", reject);
    parser.on("end", () => resolve(entries));
    parser.end(tar);
  });
}

function zipEntries(zip: Buffer): Entry[] {
  let room = MAX_UNPACKED_BYTES;
  const filter = ({ originalSize }: { originalSize: number }): boolean => {
    if ((room -= originalSize) < 0) throw new Error("it is too large");
    return true;
  };
  return Object.entries(unzipSync(zip, { filter })).map(([path, bytes]) =>
    path.endsWith("/") ? { path } : { path, contents: Buffer.from(bytes) },
  );
}

/** A piece at a time, since a few bytes may stand for a block of 45 MB. */
function bunzip2(archive: Buffer): Buffer {
  const decoder = new Bzip2Decoder();
  const blocks: Buffer[] = [];
  for (let start = 0, size = 0; !decoder.ended; start += BZIP2_PIECE) {
    if (start >= archive.length) throw new Error("it is cut short");
    const block = Buffer.from(decoder.feed(archive.toString("latin1", start, start + BZIP2_PIECE)), "latin1");
    if ((size += block.length) > MAX_UNPACKED_BYTES) throw new Error("it is too large");
    blocks.push(block);
  }
  return Buffer.concat(blocks);
}

async function entriesOf(archive: Buffer): Promise<Entry[]> {
  const signature = archive.toString("latin1", 0, 2);
  if (signature === "PK") return zipEntries(archive);
  if (signature === "BZ") return tarEntries(bunzip2(archive));
  return tarEntries(gunzipSync(archive, { maxOutputLength: MAX_UNPACKED_BYTES }));
}

function tidy(path: string): string {
  return posix.normalize(path).replace(/\/$/, "");
}

/** The files of a release. A link becomes a copy, and a path or link that leaves the archive's folder is refused. */
export async function unpack(archive: Buffer): Promise<Files> {
  const entries = (await entriesOf(archive)).filter(({ path }) => tidy(path) !== ".");
  // macOS adds a `._` file for the attributes of each file and folder.
  const real = entries.filter(({ path }) => !isContained(path) || !/(?:^|\/)(?:\._|__MACOSX\/)/.test(path));
  const isFlat = real.some(
    ({ path, contents }) => contents && /^(?:Makefile\.PL|Build\.PL|META\.\w+)$/.test(tidy(path)),
  );
  const root = isFlat ? "" : `${tidy(real[0]?.path ?? "").split("/")[0]}/`;
  const inner = (path: string, described = path): string => {
    if (!isContained(path) || !`${tidy(path)}/`.startsWith(root))
      throw new Error(`${JSON.stringify(described)} leaves the archive's folder`);
    return tidy(path).slice(root.length);
  };
  const files: Files = new Map();
  for (const { path, contents } of real) {
    const name = inner(path);
    if (contents) files.set(name, contents);
  }
  const plain = [...files];
  for (const { path, target } of real) {
    if (target === undefined) continue;
    const original = inner(target, `${path} -> ${target}`);
    for (const [name, contents] of plain)
      if (`${name}/`.startsWith(`${original}/`)) files.set(inner(path) + name.slice(original.length), contents);
  }
  return files;
}
