import { closeSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { LOCK_FILE } from "../link/loading/project.ts";

function startsAsPerl(path: string): boolean {
  const head = Buffer.alloc(128);
  const descriptor = openSync(path, "r");
  try {
    return /^#!.*\b(perl|pl2js)/.test(head.toString("latin1", 0, readSync(descriptor, head)));
  } finally {
    closeSync(descriptor);
  }
}

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** The scripts and modules in a tree: by extension, or by a `#!` line. Hidden folders and what is installed are passed over. */
export function perlFilesIn(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((left, right) => (left.name < right.name ? -1 : 1));
  const isProject = entries.some(({ name }) => name === LOCK_FILE);
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name.startsWith(".") || entry.name === "node_modules" || (isProject && entry.name === "local")) return [];
    if (entry.isDirectory()) return perlFilesIn(path);
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return [];
    return /\.p[lm]$/.test(entry.name) || (/^[^.]*(\.cgi)?$/.test(entry.name) && startsAsPerl(path)) ? [path] : [];
  });
}

/** Where the files of a tree find each other. */
export function libraryOf(folder: string): string[] {
  return [join(folder, "lib"), folder].filter(isFolder);
}
