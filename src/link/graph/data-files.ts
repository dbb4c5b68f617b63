// The files other than code that a build takes along, each under the path that the built program will ask for.

import { O_ACCMODE, S_IFDIR, S_IFMT, S_IFREG } from "../../../runtime/host/constants.ts";
import { files } from "../../../runtime/host/index.ts";
import { plainPath } from "../../../runtime/host/paths.ts";
import type { FileSystem } from "../../../runtime/host/types.ts";
import { readWholeFile } from "../../../runtime/host/whole-file.ts";
import * as runtime from "../../../runtime/index.ts";
import { moduleName } from "../../../runtime/program/module-files.ts";
import { STANDARD_FOLDER } from "../../../runtime/program/standard-modules.ts";
import { allNodes } from "../compile-time/nodes.ts";
import { searchedFolders } from "./includes.ts";
import type { PerlFile } from "./perl-file.ts";
import { absolutePath, amongModules, portablePath } from "./portable-paths.ts";

export interface DataFile {
  /** Where it is on this machine. */
  origin: string;
  bytes: string;
  /** The Perl file that wants it. */
  reader: string;
}

const NOT_DATA = /\.(?:pm|pod|so|bs)$/;

export class DataFiles {
  readonly taken = new Map<string, DataFile>();
  /** By absolute path: the Perl file that opened each file which the build has read. */
  private readonly opened = new Map<string, string>();
  private shares: string[] | undefined;

  /** `disk` is the file system as it was before the sandbox, whose reads are watched from now on. */
  constructor(
    private readonly disk: FileSystem,
    private readonly excludes: (path: string) => boolean,
  ) {
    const { open } = files;
    files.open = (path, flags, mode) => {
      if (!(flags & O_ACCMODE)) this.opened.set(absolutePath(path), runtime.site.pragmas.file);
      return open(path, flags, mode);
    };
  }

  private kindOf(path: string): number {
    return (this.disk.status(path, true)?.mode ?? 0) & S_IFMT;
  }

  take(origin: string, path: string, reader: string): void {
    if (this.taken.has(path) || this.excludes(path) || this.kindOf(origin) !== S_IFREG) return;
    const bytes = readWholeFile(this.disk, origin);
    if (bytes !== undefined) this.taken.set(path, { origin, bytes, reader });
  }

  private takeTree(origin: string, path: string, reader: string, depth = 0): void {
    if (this.kindOf(origin) !== S_IFDIR) return NOT_DATA.test(origin) ? undefined : this.take(origin, path, reader);
    // Links may make a circle.
    for (const name of depth < 16 ? (this.disk.list(origin) ?? []).sort() : [])
      if (name[0] !== ".") this.takeTree(`${origin}/${name}`, `${path}/${name}`, reader, depth + 1);
  }

  /** What has been read from installed libraries, and after training from the current folder too. `code` are paths. */
  takeOpened(code: string[], libraryFolders: string[], isTrained: boolean, isReader: (path: string) => boolean): void {
    const isCode = new Set(code.map(absolutePath));
    for (const [origin, reader] of [...this.opened]) {
      if (isCode.has(origin) || !isReader(reader) || NOT_DATA.test(origin)) continue;
      const isInstalled = libraryFolders.some((folder) => origin.startsWith(`${folder}/`));
      const isShared = origin.includes("/auto/share/");
      if (isInstalled || isShared) this.take(origin, amongModules(origin), reader);
      // A module under the current folder keeps its path from there, and so do the files beside it.
      if ((isTrained || isInstalled) && !isShared && origin.startsWith(`${absolutePath(".")}/`))
        this.take(origin, portablePath(origin, origin), reader);
    }
  }

  /** Share folders that a module names, and files that it names beside itself. `path` is its own in the built program. */
  takeNamedBy(file: PerlFile, path: string): void {
    if (file.path.startsWith(STANDARD_FOLDER)) return;
    const nodes = allNodes(file.unit.body);
    const strings = new Set(nodes.flatMap((node) => (node.kind === "String" ? node.value : [])));
    if (/\bShare(?:Dir)?\b|auto\/share/.test(file.source)) {
      const own = `${moduleName(file.name).replaceAll("::", "-")}-`;
      for (const share of this.shareFolders()) {
        const name = share.replace(/.*\//, "");
        if (strings.has(name) || strings.has(name.replaceAll("-", "::")) || own.startsWith(`${name}-`))
          this.takeTree(share, amongModules(share), file.name);
      }
    }
    const knowsPlace =
      strings.has(file.path) || nodes.some((node) => node.kind === "Variable" && node.name === "main::INC");
    if (!knowsPlace || !file.name.endsWith(".pm")) return;
    const root = "/..".repeat(file.name.split("/").length);
    for (const name of [...strings].filter((text) => /^[\w./-]{2,200}$/.test(text) && /\w[^/]*\/?$/.test(text))) {
      const places = [`/../${name}`, `/../${file.name.replace(/.*\/|\.pm$/g, "")}/${name}`, `${root}/${name}`];
      for (const [index, place] of places.entries()) {
        const [origin, carried] = [plainPath(absolutePath(file.path) + place), plainPath(path + place)];
        // A folder is taken only from within the module's own.
        if (index < 2 && !name.includes("..") && file.name.includes("/")) this.takeTree(origin, carried, file.name);
        else if (!NOT_DATA.test(name) && /\.\w+$/.test(name)) this.take(origin, carried, file.name);
      }
    }
  }

  private shareFolders(): string[] {
    this.shares ??= searchedFolders()
      .flatMap((folder) => ["dist", "module"].map((kind) => `${absolutePath(folder)}/auto/share/${kind}`))
      .flatMap((folder) => (this.disk.list(folder) ?? []).sort().map((name) => `${folder}/${name}`));
    return this.shares;
  }
}
