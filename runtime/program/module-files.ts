/** What `require` is given for a module: `Foo/Bar.pm` for `Foo::Bar`. */
export function moduleFile(module: string): string {
  return `${module.replaceAll("::", "/")}.pm`;
}

/** Perl finds the C of `Foo::Bar` under `auto/Foo/Bar/` in `@INC`. What stands in for it is `auto/Foo/Bar.pm`. */
export function standInFile(module: string): string {
  return `auto/${moduleFile(module)}`;
}

export function isStandIn(file: string): boolean {
  return file.startsWith("auto/") && file.endsWith(".pm");
}
