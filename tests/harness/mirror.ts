import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { Header } from "tar/header";
import { Bzip2Encoder } from "../../runtime/native/bzip2/encoder.ts";
import { writeFiles } from "./projects.ts";

/** Each member is a file's text, or fields of its header. Paths are written as they are given, however wrong. */
function tarball(members, suffix) {
  const blocks = Object.entries(members).flatMap(([path, member]) => {
    const body = Buffer.from(typeof member === "string" ? member : "");
    const header = Buffer.alloc(512);
    const fields = typeof member === "string" ? {} : member;
    new Header({ path, type: "File", mode: 0o644, size: body.length, mtime: new Date(0), ...fields }).encode(header);
    return [header, body, Buffer.alloc(-body.length & 511)];
  });
  const tar = Buffer.concat([...blocks, Buffer.alloc(1024)]);
  const encoder = new Bzip2Encoder(1);
  if (suffix === "tar.bz2") return Buffer.from(encoder.feed(tar.toString("latin1")) + encoder.flush(true), "latin1");
  // Stored rather than compressed, so that its checksum is the same with every zlib.
  return gzipSync(tar, { level: 0 }).fill(3, 9, 10);
}

/** A release of one module, with a META.json. `files` go in its folder, and `outside` in the archive as they are. */
export function release(
  module,
  version,
  { requires = {}, code = "", files = {}, outside = {}, suffix = "tar.gz" } = {},
) {
  const name = module.replaceAll("::", "-");
  const meta = { name, version, "meta-spec": { version: 2 }, prereqs: { runtime: { requires } } };
  const inner = {
    "META.json": JSON.stringify(meta),
    "Makefile.PL": 'open my $mark, ">", "$ENV{HOME}/makefile-ran";',
    [`lib/${module.replaceAll("::", "/")}.pm`]: `package ${module};\nour $VERSION = '${version}';\n${code}\n1;\n`,
    "t/basic.t": "1;",
    ...files,
  };
  const entries = Object.entries(inner).flatMap(([path, text]) => (text ? [[`${name}-${version}/${path}`, text]] : []));
  const members = { ...Object.fromEntries(entries), ...outside };
  const archive =
    suffix === "zip"
      ? zipSync(Object.fromEntries(Object.entries(members).map(([path, text]) => [path, Buffer.from(text)])))
      : tarball(members, suffix);
  return { module, version, file: `${name}-${version}.${suffix}`, archive };
}

export const AUTHOR_FOLDER = "authors/id/A/AU/AUTHOR";

/** Lays out a mirror, whose index has the last release of each module. */
export function layOutMirror(folder, releases) {
  const latest = new Map(releases.map((entry) => [entry.module, entry]));
  const lines = [...latest.values()].map(
    ({ module, version, file }) => `${module.padEnd(30)} ${version.padStart(8)}  A/AU/AUTHOR/${file}\n`,
  );
  const index = `File:         02packages.details.txt\nColumns:      package name, version, path\nLine-Count:   ${lines.length}\n\n`;
  const sums = releases.map(
    ({ file, archive }) => `  '${file}' => {
    'mtime' => '2020-01-01',
    'sha256' => '${createHash("sha256").update(archive).digest("hex")}',
    'sha256-ungz' => '${"0".repeat(64)}',
    'size' => ${archive.length}
  }`,
  );
  writeFiles(folder, {
    "modules/02packages.details.txt.gz": gzipSync(index + lines.join("")),
    [`${AUTHOR_FOLDER}/CHECKSUMS`]: `0&&<<''; # this PGP-signed message is also valid perl\n\n$cksum = {\n${sums.join(",\n")}\n};\n__END__\n`,
    ...Object.fromEntries(releases.map(({ file, archive }) => [`${AUTHOR_FOLDER}/${file}`, archive])),
  });
  return folder;
}

/** Serves a folder on loopback while `use` runs, and gives it the URL and the requests so far. */
export async function serving(folder, use) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    const path = join(folder, decodeURIComponent(request.url));
    if (existsSync(path)) response.end(readFileSync(path));
    else response.writeHead(404).end();
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  try {
    return await use(`http://127.0.0.1:${server.address().port}`, requests);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}
