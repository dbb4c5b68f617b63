import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { O_APPEND, O_CREAT, O_EXCL, O_RDWR, O_TRUNC, O_WRONLY, S_IFMT } from "./constants.ts";
import { errno } from "./errno.ts";
import { memoryFiles } from "./memory-files.ts";
import { files as disk } from "./node/files.ts";
import { readWholeFile } from "./whole-file.ts";

const NAMES = ["a", "b", "d", "d/a", "d/e", "d/e/a", "d/../b", "a/x"];
const FLAGS = [O_WRONLY | O_CREAT | O_TRUNC, O_WRONLY | O_CREAT | O_APPEND, O_RDWR, O_RDWR | O_CREAT | O_EXCL];

function write(files, path, flags, text) {
  const channel = files.open(path, flags, 0o666);
  const written = channel?.write(text);
  channel?.close?.();
  return written;
}

const OPERATIONS = [
  (files, path, _other, step) => write(files, path, FLAGS[step % 4], `step ${step}`),
  (files, path) => readWholeFile(files, path),
  (files, path) => files.list(path)?.sort(),
  (files, path) => (files.status(path, true)?.mode ?? 0) & S_IFMT,
  (files, path) => files.makeDirectory(path, 0o777),
  (files, path) => files.removeDirectory(path),
  (files, path) => files.unlink(path),
  (files, path, other) => files.rename(path, other),
  (files, path, other) => files.symlink(other, path),
];

function folderWithFiles() {
  const folder = mkdtempSync(join(tmpdir(), "pl2js-files-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(`${folder}/d`);
  writeFileSync(`${folder}/d/a`, "on disk");
  writeFileSync(`${folder}/b`, "also on disk");
  return folder;
}

test.each([1, 2, 3, 4, 5, 6])(
  "files laid over the disk behave as the disk does, and leave it alone (seed %i)",
  (seed) => {
    const [real, covered] = [folderWithFiles(), folderWithFiles()];
    const overlay = memoryFiles(0, 0, disk);
    let state = seed;
    const pick = (list) => list[(state = (state * 48271) % 2147483647) % list.length];
    for (let step = 0; step < 300; step++) {
      const [operation, name, other] = [pick(OPERATIONS), pick(NAMES), pick(NAMES)];
      const outcome = (files, folder) => {
        errno.number = 0;
        const result = operation(files, `${folder}/${name}`, `${folder}/${other}`, step);
        return { result, failed: !result && errno.number !== 0 };
      };
      expect(outcome(overlay, covered), `${operation} ${name} ${other}`).toEqual(outcome(disk, real));
    }
    expect(readdirSync(covered, { recursive: true }).sort()).toEqual(["b", "d", "d/a"]);
    expect(readWholeFile(disk, `${covered}/d/a`)).toBe("on disk");
  },
);
