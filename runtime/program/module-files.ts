/** What `require` is given for a module: `Foo/Bar.pm` for `Foo::Bar`. */
export function moduleFile(module: string): string {
  return `${module.replaceAll("::", "/")}.pm`;
}

/** The other way round. A file that is no module keeps its name. */
export function moduleName(file: string): string {
  return /^\w[\w/]*\.pm$/.test(file) ? file.slice(0, -3).replaceAll("/", "::") : file;
}

/** Perl finds the C of `Foo::Bar` under `auto/Foo/Bar/` in `@INC`. What stands in for it is `auto/Foo/Bar.pm`. */
export function standInFile(module: string): string {
  return `auto/${moduleFile(module)}`;
}

export function isStandIn(file: string): boolean {
  return file.startsWith("auto/") && file.endsWith(".pm");
}
